using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Teams;

/// <summary>
/// Takes time out of one rule, so that an automaton can read it. A window that counts from the start becomes a clock:
/// <c>F[a..b] p</c> is <c>F(clock &amp; p)</c>, where the clock holds from a to b. A region that comes and goes gets a
/// clock too, and a window further inside becomes a <see cref="Lookahead"/>. On a grid, an automaton can count instead.
/// </summary>
/// <param name="team">The team.</param>
/// <param name="atoms">What its propositions mean.</param>
/// <param name="rule">The rule.</param>
/// <param name="isOutline">
/// Whether dwells and responses are left out of the formula, for sharing and routing to see to. Otherwise the formula
/// means just what the rule does.
/// </param>
internal sealed class Unbinder(Team team, Atoms atoms, Rule rule, bool isOutline)
{
    /// <summary>The latest time that a rule or a region may give. A plan's laps are written out until then.</summary>
    public const double MaxSeconds = 100_000;

    private readonly Dictionary<string, Signal> clocks = [];
    private readonly List<Lookahead> lookaheads = [];

    private enum Asked
    {
        AtStart,
        Once,
        Anyhow,
    }

    public Signal[] Clocks => [.. clocks.Values];

    public Lookahead[] Lookaheads => [.. lookaheads.DistinctBy(each => each.Name)];

    /// <summary>Only where the exact search may run is it worth an automaton that counts out a deadline.</summary>
    private bool CountsFromStart => team.OnGrid && !isOutline && team.Robots.Count <= ExactSearch.MaxRobots;

    /// <summary>The rule without time. What a team cannot serve is an error.</summary>
    public Rule Unbind()
    {
        if (rule.Formula is not { } formula)
        {
            return !team.OnGrid
                    ? throw Refusal("is an automaton, which may count steps, but only grid robots have steps in common")
                : rule.Propositions.Any(name => atoms.ClockOf(name) is not null)
                    ? throw Refusal("is an automaton, and so cannot read a region that comes and goes")
                : rule;
        }

        Formula plain = Read(formula, positive: true, Asked.AtStart);
        return plain.Equals(formula) ? rule : Conjunctions.Part(rule, plain).With(rule.Name, rule.Priority);
    }

    private static Formula Both(Formula one, Formula other) => Formula.Apply(Operator.And, one, other);

    /// <param name="formula">A part of the rule.</param>
    /// <param name="positive">
    /// Whether it stands under an even number of negations; null if it stands under both.
    /// </param>
    /// <param name="asked">When it must hold.</param>
    private Formula Read(Formula formula, bool? positive, Asked asked)
    {
        bool? SignOf(int i) =>
            formula.Operator is Operator.Equivalent or Operator.Xor ? null
            : formula.Operator is Operator.Not or Operator.Implies && i == 0 ? !positive
            : positive;

        Asked inner =
            formula.Operator <= Operator.Xor ? asked
            : formula.Operator is Operator.Eventually && positive == true && asked != Asked.Anyhow ? Asked.Once
            : Asked.Anyhow;
        Formula[] operands = [.. formula.Operands.Select((part, i) => Read(part, SignOf(i), inner))];
        bool inSteps = formula.Operator is not Operator.Yesterday && Shapes.IsBounded(formula);
        return formula.Operator is Operator.Comparison
                ? throw Refusal(
                    $"has {YamlNode.Quoted(formula.Name)}, but a team's rules compare no numbers; to limit speed, give a region a 'max_speed'"
                )
            : !team.OnGrid && (inSteps || formula.Operator is Operator.Next or Operator.WeakNext or Operator.Yesterday)
                ? throw Refusal(
                    $"counts steps in {Quoted(formula)}, but only grid robots have steps in common{(inSteps ? "; give the bound in seconds" : "")}"
                )
            : formula.Operator is Operator.Proposition ? Named(formula)
            : inSteps || formula.FirstSecond is not null ? Windowed(formula, operands, positive, asked)
            : operands.SequenceEqual(formula.Operands) ? formula
            : Formula.Apply(formula.Operator, operands);
    }

    private Formula Named(Formula name) => atoms.ClockOf(name.Name) is { } clock ? Both(name, Use(clock)) : name;

    private Formula Windowed(Formula formula, Formula[] operands, bool? positive, Asked asked)
    {
        bool fromStart = asked == Asked.AtStart && formula.Operator <= Operator.Until;
        Interval window = formula.FirstSecond is { } first
            ? new Interval((double)first, (double?)formula.LastSecond ?? double.PositiveInfinity)
            : new Interval(formula.FirstStep, formula.LastStep ?? double.PositiveInfinity).Shifted(fromStart ? 1 : 0);
        double reach = double.IsFinite(window.Max) ? window.Max : window.Min;
        bool looksAhead =
            formula.Operator is Operator.Eventually or Operator.Always
            && (positive, window.Min) == (true, 0)
            && double.IsFinite(window.Max)
            && Shapes.IsVisit(formula.Operands[0])
            && operands[0].Equals(formula.Operands[0]);
        return reach > MaxSeconds
                ? throw Refusal($"has {Quoted(formula)}, which is past a team's limit of {MaxSeconds} s")
            : fromStart && !(CountsFromStart && reach <= Limits.Default.MaxBound)
                ? Clocked(formula.Operator, operands, window)
            : !fromStart && looksAhead && (isOutline || !team.OnGrid) ? LookingAhead(formula, window.Max)
            : looksAhead && asked == Asked.Once && formula.Operator is Operator.Always
                ? InFull(Counted(formula, operands, window))
            : team.OnGrid ? Counted(formula, operands, window.Shifted(fromStart ? -1 : 0))
            : throw Refusal(
                $"has {Quoted(formula)} inside another operator, where a wheeled team serves only dwells such as "
                    + "G[0..10s] shelf and responses such as F[0..60s] dock"
            );
    }

    private Formula Clocked(Operator kind, Formula[] operands, Interval window)
    {
        Formula clock = Use(Signal.Clock(team.OnGrid, window));
        return Formula.Apply(
            kind,
            [
                .. operands[..^1],
                Formula.Apply(kind is Operator.Always ? Operator.Implies : Operator.And, clock, operands[^1]),
            ]
        );
    }

    private Formula LookingAhead(Formula formula, double seconds)
    {
        var ahead = new Lookahead($"{formula}", formula.Operands[0], seconds, formula.Operator is Operator.Always);
        Formula outline = ahead.IsDwell ? ahead.Condition : Formula.Apply(Operator.Eventually, ahead.Condition);
        lookaheads.Add(ahead);
        return isOutline ? outline : Both(outline, Formula.Proposition(ahead.Name));
    }

    private Formula Counted(Formula formula, Formula[] operands, Interval window)
    {
        int first = (int)Math.Max(0, Math.Ceiling(window.Min));
        int? last = double.IsFinite(window.Max) ? (int)Math.Floor(window.Max) : null;
        return formula.FirstSecond is not null && (last ?? first) > Limits.Default.MaxBound
                ? throw Refusal($"has {Quoted(formula)}, which is past the limit of {Limits.Default.MaxBound} steps")
            : last < first ? Formula.Constant(formula.Operator is Operator.Always or Operator.Historically)
            : operands is [var only] ? Formula.Bounded(formula.Operator, first, last, only)
            : Formula.Bounded(formula.Operator, first, last, operands[0], operands[1]);
    }

    /// <summary>On a finite word, a dwell would also hold if the plan ended during it, which nobody means.</summary>
    private static Formula InFull(Formula dwell) =>
        Both(
            dwell,
            Formula.Bounded(Operator.Eventually, dwell.LastStep ?? 0, dwell.LastStep ?? 0, Formula.Constant(true))
        );

    private Formula Use(Signal clock) => Formula.Proposition((clocks[clock.Name] = clock).Name);

    private static string Quoted(Formula part) => YamlNode.Quoted($"{part}");

    private InputException Refusal(string why) => new($"rule {YamlNode.Quoted(rule.Name)} {why}");
}
