using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Workspace;

namespace LtlPlan.Planning;

/// <summary>
/// The word of all that has been driven: the rules' states after its whole letters, and the letter that has been begun.
/// Letters have one length and are counted from the first motion, so they do not depend on when queries are made.
/// </summary>
internal sealed class DrivenWord
{
    /// <summary>Times that differ by less than this many seconds are the same but for rounding.</summary>
    public const double Instant = 1e-6;

    // The product and its letters are forgotten at this number, so that a long run does not grow without end.
    private const int MaxRemembered = 4096;

    // A replanning query has no time for more ways to take one letter.
    private const int MaxArrows = 64;

    private readonly IReader[] readers;

    // For each letter that has been numbered, whether it has a proposition that the hard rules never allow.
    private readonly List<bool> forbidden = [];
    private (RuleProduct Rules, int Outranks)? remembered;
    private OpenLetter? open;

    public DrivenWord(Specification rules, Body body, double letterSeconds)
        : this(rules, body, letterSeconds, [.. rules.Rules.Select(rule => ReaderOf(rule, letterSeconds))]) { }

    private DrivenWord(Specification rules, Body body, double letterSeconds, IReader[] readers)
    {
        static IEnumerable<string> NamesIn(Rule rule) =>
            TickFormula.IsNeededBy(rule)
                ? TickFormula.AtomsOf(rule.Formula!).Where(atom => atom.Comparison is null).Select(atom => atom.Name)
                : rule.Propositions;
        (Rules, Body, LetterSeconds, this.readers) = (rules, body, letterSeconds, readers);
        Names = [.. rules.Rules.SelectMany(NamesIn).Distinct()];
        Ticks = new TickBits([.. rules.Rules.Where(TickFormula.IsNeededBy)]);
        Alphabet = new Alphabet([.. Names, .. Ticks.Names]);
        ReadingOrder = [.. Names.Select((name, p) => (p, IsForbidden(name))).OrderBy(each => !each.Item2)];
        Reset();
    }

    public Specification Rules { get; }

    public Body Body { get; }

    public double LetterSeconds { get; }

    /// <summary>The propositions that the rules need of a scene.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Their positions. Those that the hard rules never allow come first, as they settle a letter.</summary>
    public (int Proposition, bool IsForbidden)[] ReadingOrder { get; }

    public TickBits Ticks { get; }

    public Alphabet Alphabet { get; private set; }

    /// <summary>The state of each rule's monitor after the last whole letter.</summary>
    public int[] States { get; private set; } = [];

    /// <summary>The hard rules that the motion which was last recorded has broken.</summary>
    public string[] JustBroken { get; private set; } = [];

    /// <summary>The seconds until the next letter is whole.</summary>
    public double SecondsLeft => LetterSeconds - (open?.Motion.Duration ?? 0);

    private RuleProduct Current => remembered?.Rules ?? Product(int.MaxValue, 0);

    /// <summary>An empty word for the same rules.</summary>
    public DrivenWord Anew() => new(Rules, Body, LetterSeconds, readers);

    public string NameOf(int rule) => Rules.Rules[rule].Name;

    /// <summary>A transition with its letter, the rules' states after it, and the rules that it breaks.</summary>
    public HorizonStep StepOf(Trajectory trajectory, int letter, int[] states, IEnumerable<int> broken) =>
        new(
            trajectory,
            [.. Alphabet[letter].Where(name => !TickBits.IsTick(name))],
            [.. states],
            [.. broken.Select(NameOf)],
            false
        )
        {
            Ticks = (Alphabet[letter], LetterSeconds),
        };

    /// <summary>Whether a letter has a proposition that the hard rules never allow.</summary>
    public bool IsForbidden(int letter) => forbidden[letter];

    public ExactLetters LettersIn(Scene scene) => new(this, open, scene);

    public int Number(ReadOnlySpan<ulong> bits)
    {
        int letter = Alphabet.Number(bits);
        while (forbidden.Count <= letter)
        {
            forbidden.Add(HasForbidden(Alphabet[forbidden.Count]));
        }

        return letter;
    }

    /// <summary>
    /// The product of the rules, where those from a priority on are only a cost. It may renew the alphabet.
    /// </summary>
    public RuleProduct Product(int outranks, double price)
    {
        if (
            remembered is not { } kept
            || kept.Outranks != outranks
            || kept.Rules.Count + forbidden.Count > MaxRemembered
        )
        {
            Alphabet = new Alphabet(Alphabet.Propositions);
            forbidden.Clear();
            var rules = new RuleProduct(readers, Alphabet, Effort.Unlimited(default), new(readers, outranks, price))
            {
                MaxArrows = MaxArrows,
            };
            remembered = kept = (rules, outranks);
        }

        return kept.Rules;
    }

    /// <summary>
    /// Names the hard rules that the last motion broke or that no motion at all can keep, or gives null.
    /// </summary>
    public string? Hopeless() =>
        JustBroken is [var broken, ..] ? $"the motion that was driven has broken the rule '{broken}'"
        : Rules.Rules.Where((rule, r) => rule.Priority is null && States[r] < 0).FirstOrDefault() is { } alone
            ? $"the rule '{alone.Name}' is unsatisfiable"
        : Current.Clash(States)?.Members.Select(NameOf) is { } names
            ? $"the rules {Diagnosis.Listed(names)} are unsatisfiable together"
        : null;

    public void Reset() => Resume([.. readers.Select(InitialOf)]);

    /// <summary>Goes on from the end of a letter after which the rules are in these states.</summary>
    public void Resume(IReadOnlyList<int> states) => (States, open, JustBroken) = ([.. states], null, []);

    /// <summary>A trajectory's parts, one for each letter, of which the first has some seconds left.</summary>
    public IEnumerable<Trajectory> Cut(Trajectory trajectory, double left)
    {
        double from = 0;
        for (; left < trajectory.Duration - Instant; (from, left) = (left, left + LetterSeconds))
        {
            yield return trajectory.Slice(from, left);
        }

        yield return from == 0 ? trajectory : trajectory.Slice(from, trajectory.Duration);
    }

    /// <summary>
    /// Adds motion that was driven in a scene, after some plan. Returns the letters that it completes, and if it
    /// <paramref name="ends"/> the drive, also the one that it leaves unfinished.
    /// </summary>
    public List<HorizonStep> Record(Trajectory driven, Scene scene, IReadOnlyList<HorizonStep> plan, bool ends)
    {
        JustBroken = [];
        List<HorizonStep> steps = [];
        foreach (Trajectory part in Cut(driven, SecondsLeft))
        {
            if (!ends && part.Duration < SecondsLeft - Instant)
            {
                open = LettersIn(scene).After(part);
            }
            else
            {
                steps.Add(Close(part, scene, plan));
            }
        }

        return steps;
    }

    /// <summary>Adds motion that ends the letter, however long that then is.</summary>
    /// <remarks>
    /// A soft rule leaves the letter out if it must, or if the plan chose so and was right about the labels. A hard
    /// rule that the letter breaks begins anew.
    /// </remarks>
    private HorizonStep Close(Trajectory driven, Scene scene, IReadOnlyList<HorizonStep> plan)
    {
        RuleProduct rules = Current;
        int letter = LettersIn(scene).Of(driven, continues: true, whole: true);
        string[] labels = Alphabet[letter];
        HorizonStep? planned = plan.LastOrDefault(step => step.Trajectory.StartTime <= driven.StartTime + Instant);
        bool IsLeftOut(Rule rule) =>
            planned is not null
            && planned.Broken.Contains(rule.Name)
            && rule.Propositions.All(name => labels.Contains(name) == planned.Labels.Contains(name));
        Choice Taken(Rule rule, int r) =>
            rules.Choices(r, States[r], letter) is [_, ..] choices
                ? choices[IsLeftOut(rule) ? ^1 : 0]
                : new Choice(InitialOf(readers[r]), Skips: true);

        Choice[] taken = [.. Rules.Rules.Select(Taken)];
        int[] broken = [.. Enumerable.Range(0, taken.Length).Where(r => taken[r].Skips)];
        Trajectory whole = open is null ? driven : new Chain(open.Motion, driven);
        (States, open) = (Array.ConvertAll(taken, choice => choice.Next), null);
        JustBroken = [.. JustBroken, .. broken.Where(r => readers[r].Priority is null).Select(NameOf)];
        return StepOf(whole, letter, States, broken) with { FromRoadmap = planned?.FromRoadmap ?? false };
    }

    private static IReader ReaderOf(Rule rule, double letterSeconds) =>
        TickFormula.IsNeededBy(rule)
            ? new TickReader(rule, letterSeconds)
            : new RuleReader(rule, rule, QueryKind.Safe, default);

    private static int InitialOf(IReader reader) =>
        (reader is TickReader timed ? timed.Ticked.ToMonitor() : ((RuleReader)reader).Automaton).Initial;

    private bool HasForbidden(string[] letter) =>
        Array.Exists(ReadingOrder, each => each.IsForbidden && letter.Contains(Names[each.Proposition]));

    private bool IsForbidden(string name) =>
        readers.Any(reader =>
            reader is RuleReader { IsSoft: false, Automaton: { StateCount: 1, Initial: 0, Propositions: [var only] } }
            && only == name
            && reader.Choices(0, [name]) is []
        );
}
