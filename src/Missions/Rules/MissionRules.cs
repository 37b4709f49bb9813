using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Planning;

namespace LtlPlan.Missions;

/// <summary>
/// A mission's rules as the readers that a search runs, and what those need to be told of a transition.
/// </summary>
internal sealed class MissionRules
{
    /// <summary>The signal by which rules read how fast the robot drives.</summary>
    public const string Speed = "speed";

    /// <summary>A wheeled plan keeps its rules when it is sampled this many seconds apart.</summary>
    public const double SamplePeriod = 0.02;

    private readonly Mission mission;
    private readonly CancellationToken cancellation;
    private readonly Formula[] stateAtoms;
    private int nextClock = Zone.Time + 1;

    public MissionRules(Mission mission, CancellationToken cancellation)
    {
        (this.mission, this.cancellation, Ledger) = (mission, cancellation, new Ledger(mission));
        Formula[] parts = [.. mission.Rules.Rules.SelectMany(PartsOf)];
        Formula[] atoms =
        [
            .. parts.Where(part => part.Operator is Operator.Proposition or Operator.Comparison).Distinct(),
        ];
        stateAtoms = Array.FindAll(atoms, Ledger.Knows);
        SpeedLimits = Array.FindAll(atoms, IsOnSpeed);
        CountsSteps = mission.Rules.Rules.Any(rule => rule.Formula is null) || !parts.All(TimedFormula.IsPlain);
        Beginning = RuleProgress.Begin(mission.Rules, mission.Kind, Read, mission.StartTime, cancellation);
    }

    public RuleProgress Beginning { get; }

    public Ledger Ledger { get; }

    /// <summary>The comparisons of the speed with a number.</summary>
    public Formula[] SpeedLimits { get; }

    /// <summary>Whether a rule can tell a transition from two that are like it.</summary>
    public bool CountsSteps { get; }

    public List<Fact> Facts { get; } = [];

    public bool HasClocks => Beginning.Histories.Any(history => history.Reader.Clocks.Count > 0);

    /// <summary>A rule's subformulas, or the propositions of its automaton.</summary>
    public static IEnumerable<Formula> PartsOf(Rule rule) =>
        rule.Formula is { } formula ? FormulaShape.Parts(formula) : rule.Propositions.Select(Formula.Proposition);

    public static bool ComparesSpeed(Comparison sides) =>
        (sides.Left, sides.Right)
            is
                ({ Kind: QuantityKind.Signal, Name: Speed }, { Kind: QuantityKind.Number })
                or
                ({ Kind: QuantityKind.Number }, { Kind: QuantityKind.Signal, Name: Speed });

    /// <summary>The Booleans and comparisons of counters that hold in a state of the ledger.</summary>
    public IEnumerable<string> Holding(int state) =>
        stateAtoms.Where(atom => Ledger.Holds(atom, state)).Select(atom => atom.Name);

    private bool IsOnSpeed(Formula part) => part.Comparison is not null && !Ledger.Knows(part);

    private bool IsOnMotion(Rule rule) => PartsOf(rule).Any(part => part.FirstSecond is not null || IsOnSpeed(part));

    /// <summary>
    /// A rule with seconds or a speed is read on the motion. A hard one is read conjunct by conjunct, so that those of
    /// them that count transitions can be read on the word.
    /// </summary>
    private IEnumerable<RulePart> Read(Rule rule, Rule whole)
    {
        Formula[] conjuncts =
            rule.Priority is null && IsOnMotion(rule) ? [.. FormulaShape.Conjuncts(rule.Formula!)] : [];
        string prefix = Conjunctions.HasName(rule) ? $"{rule.Name}: " : "";
        foreach (
            Rule part in conjuncts.Length > 1
                ? conjuncts.Select(c => new Rule(prefix + c, c, null, rule.Body.Limits))
                : [rule]
        )
        {
            RulePart reader =
                IsOnMotion(part) || (IsOnMotion(whole) && PartsOf(part).All(TimedFormula.IsPlain))
                    ? ReadMotion(part, whole)
                    : new RuleReader(part, whole, mission.Kind, cancellation);
            Formula[] read = Array.FindAll(stateAtoms, atom => part.Propositions.Contains(atom.Name));
            yield return read is [] ? reader : new StatefulReader(reader, Ledger, Ledger.Number(mission.State), read);
        }
    }

    private TimedReader ReadMotion(Rule part, Rule whole)
    {
        var formula = new TimedFormula(part, nextClock, mission.Robot is WheeledRobot ? SamplePeriod : 0);
        bool IsSteady(string name) =>
            stateAtoms.Any(atom => atom.Name == name) || mission.Actions.Any(action => action.Name == name);
        var reader = new TimedReader(part, whole, mission.Kind, formula, mission.Actions, IsSteady);
        nextClock = formula.NextClock;
        Facts.AddRange([.. reader.Facts.Except(Facts)]);
        return reader;
    }
}
