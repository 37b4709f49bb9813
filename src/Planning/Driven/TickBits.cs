using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Workspace;

namespace LtlPlan.Planning;

/// <summary>
/// The part of a letter that rules with seconds or comparisons read: which of its ticks exist, and for each, whether
/// each atom holds at some instant and whether it fails at some. The bits of a letter's parts add up to those of the
/// whole.
/// </summary>
internal sealed class TickBits
{
    public const int PerLetter = 20;

    // An instant lasts this many seconds, over which acceleration is measured.
    private const double Blink = 1e-4;

    private readonly Formula[] atoms;

    public TickBits(Rule[] rules)
    {
        atoms = [.. rules.SelectMany(rule => TickFormula.AtomsOf(rule.Formula!)).Distinct()];
        Names =
        [
            .. from tick in Enumerable.Range(0, rules is [] ? 0 : PerLetter)
            from witness in atoms
                .SelectMany(a => new[] { TickFormula.Witness(a, true), TickFormula.Witness(a, false) })
                .Prepend("")
            select $"\n{(char)('a' + tick)}{witness}",
        ];
    }

    /// <summary>What comparisons may read of a motion.</summary>
    public static IReadOnlyList<string> Signals { get; } = ["speed", "acceleration"];

    /// <summary>
    /// The names of the bits, in order: a line break, which no rule's name has, a character for the tick, and the
    /// witness. That is empty for the tick itself.
    /// </summary>
    public string[] Names { get; }

    public static bool IsTick(string name) => name.StartsWith('\n');

    public static (int Tick, string Witness) Parse(string name) => (name[1] - 'a', name[2..]);

    /// <summary>Refuses the names that are neither among some nor signals.</summary>
    public static void RequireKnown(Specification rules, IEnumerable<string> names) =>
        rules.RequireSignals(names.Concat(Signals));

    /// <summary>Refuses comparisons of anything but numbers and the motion's signals.</summary>
    public static void RequireOfMotion(Specification rules)
    {
        static bool IsOfMotion(Quantity side) =>
            side.Kind != QuantityKind.Text
            && (side.Kind != QuantityKind.Signal || Signals.Contains(side.Name))
            && side.Operands.All(IsOfMotion);
        foreach (Rule rule in rules.Rules.Where(TickFormula.IsNeededBy))
        {
            if (
                TickFormula
                    .AtomsOf(rule.Formula!)
                    .FirstOrDefault(a => a.Comparison is { } c && !(IsOfMotion(c.Left) && IsOfMotion(c.Right))) is
                { } atom
            )
            {
                throw new InputException(
                    $"the rule '{rule.Name}' has the comparison '{atom}', "
                        + "but a planner compares only numbers, speed and acceleration"
                );
            }
        }
    }

    /// <summary>
    /// Sets the bits, after those of the word's propositions, of a motion that begins some seconds into a letter.
    /// </summary>
    public void Read(Trajectory motion, double begins, DrivenWord word, Scene scene, Span<ulong> bits)
    {
        if (Names is [])
        {
            return;
        }

        var whole = new Sweep(word.Body, motion);
        Proposition?[] meanings =
        [
            .. atoms.Select(atom =>
                atom.Comparison is null
                    ? scene[atom.Name].Given(region => region.IsTouchedBy(whole) ? null : false)
                    : null
            ),
        ];
        bool isNear = meanings.Any(meaning => meaning?.Contacts.Any() ?? false);
        double length = word.LetterSeconds / PerLetter;
        int first = (int)((begins + DrivenWord.Instant) / length),
            last = Math.Clamp((int)((begins + motion.Duration - DrivenWord.Instant) / length), first, PerLetter - 1);
        for (int tick = first; tick <= last; tick++)
        {
            int at = word.Names.Count + (tick * (1 + (2 * atoms.Length)));
            bits[at >> 6] |= 1UL << at;
            foreach (Glimpse glimpse in Glimpse.Of(motion, (tick * length) - begins, ((tick + 1) * length) - begins))
            {
                Sweep sweep = isNear ? new Sweep(word.Body, glimpse) : whole;
                for (int a = 0; a < atoms.Length; a++)
                {
                    bool holds = meanings[a]?.HoldsOn(glimpse, sweep) ?? Holds(atoms[a].Comparison!, glimpse);
                    int bit = at + 1 + (2 * a) + (holds ? 0 : 1);
                    bits[bit >> 6] |= 1UL << bit;
                }
            }
        }
    }

    private static bool Holds(Comparison comparison, Glimpse glimpse) =>
        (Value(comparison.Left, glimpse), Value(comparison.Right, glimpse)) is var (left, right)
        && comparison.Relation switch
        {
            Relation.Less => left < right,
            Relation.LessOrEqual => left <= right,
            Relation.Equal => left == right,
            Relation.NotEqual => left != right,
            Relation.GreaterOrEqual => left >= right,
            _ => left > right,
        };

    private static double Value(Quantity quantity, Glimpse glimpse)
    {
        double Operand(int index) => Value(quantity.Operands[index], glimpse);
        return quantity.Kind switch
        {
            QuantityKind.Signal => quantity.Name == Signals[0] ? glimpse.Speed : glimpse.Acceleration,
            QuantityKind.Negate => -Operand(0),
            QuantityKind.Abs => Math.Abs(Operand(0)),
            QuantityKind.Sqrt => Math.Sqrt(Operand(0)),
            QuantityKind.Add => Operand(0) + Operand(1),
            QuantityKind.Subtract => Operand(0) - Operand(1),
            QuantityKind.Multiply => Operand(0) * Operand(1),
            QuantityKind.Divide => Operand(0) / Operand(1),
            QuantityKind.Min => Math.Min(Operand(0), Operand(1)),
            QuantityKind.Max => Math.Max(Operand(0), Operand(1)),
            _ => quantity.Number,
        };
    }

    /// <summary>A short part of a motion, with the speed and acceleration at one instant of it.</summary>
    private sealed class Glimpse(Trajectory whole, double begin, double end, double speed, double acceleration)
        : Trajectory
    {
        public double Speed => speed;

        public double Acceleration => acceleration;

        public override double StartTime => whole.StartTime + begin;

        public override double Duration => end - begin;

        public override MotionBounds Bounds => whole.Bounds;

        public override IReadOnlyList<double> Corners =>
            [.. whole.Corners.Where(c => begin < c && c < end).Select(c => c - begin)];

        public override MotionSummary Summary => MotionSummary.None.With(speed, acceleration);

        /// <summary>A tick's first, middle and last instant, and all of it, so that no contact is missed.</summary>
        public static Glimpse[] Of(Trajectory motion, double begin, double end)
        {
            (begin, end) = (Math.Clamp(begin, 0, motion.Duration), Math.Clamp(end, 0, motion.Duration));
            double blink = Math.Min(Blink, (end - begin) / 2);
            Glimpse At(double time, double toward)
            {
                double speed = motion.StateAt(time).Speed;
                return new(
                    motion,
                    time,
                    time,
                    speed,
                    blink > 0 ? (motion.StateAt(time + toward).Speed - speed) / toward : 0
                );
            }

            Glimpse middle = At((begin + end) / 2, blink);
            return
            [
                At(begin, blink),
                middle,
                At(end, -blink),
                new(motion, begin, end, middle.Speed, middle.Acceleration),
            ];
        }

        public override State StateAt(double elapsed) => whole.StateAt(begin + elapsed);

        public override Pose PoseAt(double elapsed) => whole.PoseAt(begin + elapsed);

        public override void ControlsAt(double elapsed, Span<double> controls) =>
            whole.ControlsAt(begin + elapsed, controls);
    }
}
