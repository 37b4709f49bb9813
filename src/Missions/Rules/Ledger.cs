using LtlPlan.Ltl.Syntax;
using LtlPlan.Planning;

namespace LtlPlan.Missions;

/// <summary>
/// A mission's variables, as an automaton over the names of its actions. A state is a set of values, and a letter has
/// no choice where its action is not possible.
/// </summary>
internal sealed class Ledger : IReader
{
    private const int MaxStates = 100_000;

    private readonly MissionVariable[] variables;
    private readonly Dictionary<string, int> slots;
    private readonly Dictionary<string, (Formula? Condition, (int Slot, Formula Value)[] Sets)> actions;
    private readonly Tuples states;

    public Ledger(Mission mission)
    {
        variables = [.. mission.State];
        slots = variables.Index().ToDictionary(variable => variable.Item.Name, variable => variable.Index);
        states = new Tuples(variables.Length);
        actions = mission.Actions.ToDictionary(
            action => action.Name,
            action =>
                (
                    action.Condition,
                    action.Sets.Select(set => (slots[set.Key], ValueOf(set.Key, set.Value, mission.State))).ToArray()
                )
        );
    }

    public int? Priority => null;

    public int AcceptanceSets => 0;

    /// <summary>Reads what an action sets a variable to. A counter's value is the left side of a comparison.</summary>
    public static Formula ValueOf(string name, string text, IReadOnlyList<MissionVariable> state)
    {
        MissionVariable variable = state.FirstOrDefault(one => one.Name == name)
            ?? throw new InputException($"{YamlNode.Quoted(name)} is set, but 'state' has no such variable");
        var fault = new InputException(
            $"{YamlNode.Quoted(name)} cannot be set to {YamlNode.Quoted(text)}; give "
                + (
                    variable.Max is null
                        ? "true, false or a formula over the state"
                        : "a number, or arithmetic on counters"
                )
        );
        Formula value;
        try
        {
            value = Formula.Parse(variable.Max is null ? text : $"{{{text} == 0}}", state.Select(one => one.Name));
        }
        catch (InputException)
        {
            throw fault;
        }

        return IsCondition(value, state, []) && (variable.Max is null || value.Comparison is not null)
            ? value
            : throw fault;
    }

    /// <summary>Whether a formula is about one instant, and reads only Booleans, counters and some regions.</summary>
    public static bool IsCondition(
        Formula formula,
        IReadOnlyList<MissionVariable> state,
        IEnumerable<string> regions
    ) =>
        FormulaShape
            .Parts(formula)
            .All(part =>
                part.Comparison is { } comparison ? ComparesCounters(comparison, state)
                : part.Operator == Operator.Proposition
                    ? regions.Contains(part.Name) || state.Any(v => v.Name == part.Name && v.Max is null)
                : part.Operator <= Operator.Xor
            );

    public static bool ComparesCounters(Comparison comparison, IReadOnlyList<MissionVariable> state) =>
        comparison.Right.Kind != QuantityKind.Text
        && comparison.Signals.All(name => state.Any(v => v.Name == name && v.Max is not null));

    /// <summary>A condition's value, or null where it hangs on an atom whose value is null.</summary>
    public static bool? Evaluate(Formula formula, Func<Formula, bool?> atom)
    {
        IEnumerable<bool?> parts = formula.Operands.Select(part => Evaluate(part, atom));
        return formula.Operator switch
        {
            Operator.True or Operator.False => formula.Operator == Operator.True,
            Operator.Not => !parts.First(),
            Operator.And => parts.Aggregate((a, b) => a & b),
            Operator.Or => parts.Aggregate((a, b) => a | b),
            Operator.Implies => parts.Aggregate((a, b) => !a | b),
            Operator.Equivalent => parts.Aggregate((a, b) => !(a ^ b)),
            Operator.Xor => parts.Aggregate((a, b) => a ^ b),
            _ => atom(formula),
        };
    }

    public int Number(IEnumerable<MissionVariable> values) => Number([.. values.Select(variable => variable.Value)]);

    public MissionVariable[] ValuesIn(int state) =>
        [.. variables.Select((variable, i) => variable with { Value = states[state][i] })];

    /// <summary>Whether a proposition is a Boolean or a comparison of counters.</summary>
    public bool Knows(Formula atom) =>
        atom.Comparison is { } comparison ? ComparesCounters(comparison, variables) : slots.ContainsKey(atom.Name);

    /// <summary>The value of such a proposition in a state.</summary>
    public bool Holds(Formula atom, int state) =>
        atom.Comparison is { } sides
            ? sides.HoldsFor(Math.Sign(Value(sides.Left, state).CompareTo(Value(sides.Right, state))))
            : states[state][slots[atom.Name]] != 0;

    /// <summary>
    /// The state after a letter's action, whatever its condition; -1 if a counter would leave its range.
    /// </summary>
    public int After(int state, IEnumerable<string> letter)
    {
        int[] values = states[state].ToArray();
        foreach (var (slot, set) in letter.Where(actions.ContainsKey).SelectMany(name => actions[name].Sets))
        {
            double value =
                variables[slot].Max is not null ? Value(set.Comparison!.Left, state)
                : Evaluate(set, atom => Holds(atom, state)) == true ? 1
                : 0;
            if (!(value >= 0 && value <= (variables[slot].Max ?? 1) && double.IsInteger(value)))
            {
                return -1;
            }

            values[slot] = (int)value;
        }

        return Number(values);
    }

    public bool Accepts(int state) => true;

    public bool Reads(string proposition) => actions.ContainsKey(proposition);

    public Choice[] Choices(int state, string[] letter)
    {
        bool IsPossible(string name) =>
            actions[name].Condition is not { } condition
            || Evaluate(condition, atom => Knows(atom) ? Holds(atom, state) : letter.Contains(atom.Name)) == true;
        return letter.Where(Reads).All(IsPossible) && After(state, letter) is >= 0 and int next
            ? [new Choice(next)]
            : [];
    }

    private int Number(int[] values) =>
        states.Number(values) is < MaxStates and int state
            ? state
            : throw new LimitException($"the mission's state has more than the limit of {MaxStates} sets of values");

    private double Value(Quantity quantity, int state) =>
        quantity
            .Compile(Microsoft.FSharp.Core.FuncConvert.FromFunc((string name) => slots[name]))
            .Invoke(Array.ConvertAll(states[state].ToArray(), value => (double)value));
}
