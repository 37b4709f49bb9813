using LtlPlan.Automata;
using LtlPlan.Planning;

namespace LtlPlan.Driving;

/// <summary>What one rule still asks for after each transition of a drive, as its finite automaton shows.</summary>
internal sealed class Obligations
{
    private readonly FiniteAutomaton automaton;

    // The state after each transition, and null up to the first that the rule reads.
    private readonly List<int?> states = [];
    private readonly Dictionary<int, string> awaited = [];

    public Obligations(Rule rule, IReadOnlyList<HorizonStep> steps)
    {
        TickReader? timed =
            TickFormula.IsNeededBy(rule) && steps is [{ Ticks: (not null, var seconds) }, ..]
                ? new(rule, seconds)
                : null;
        automaton = (timed?.Ticked ?? rule).ToFinite();
        int? state = null;
        foreach (HorizonStep step in steps)
        {
            int before = state ?? automaton.Initial;
            states.Add(
                state = step.Broken.Contains(rule.Name)
                    ? state
                    : timed?.After(automaton, before, step.Ticks.Letter ?? []) ?? Step(automaton, before, step)
            );
        }
    }

    /// <summary>The state after a transition's labels: -1 once no continuation can be accepted.</summary>
    public static int Step(DeterministicAutomaton automaton, int state, HorizonStep step) =>
        automaton.Step(state, [.. automaton.Propositions.Select(step.Labels.Contains)]);

    /// <summary>Whether the drive would leave the rule unsatisfied if it ended after a transition.</summary>
    public bool IsPending(int step) => states[step] is { } state && !automaton.IsAccepting(state);

    /// <summary>The condition that the rule waits for after a transition, or null if it is not pending.</summary>
    public string? Awaited(int step) =>
        !IsPending(step) ? null
        : awaited.TryGetValue(states[step]!.Value, out string? known) ? known
        : awaited[states[step]!.Value] = TickFormula.Plain(FirstCondition(states[step]!.Value));

    /// <summary>The first guard that asks for anything, on a shortest way to an accepting state.</summary>
    private string FirstCondition(int from)
    {
        HashSet<int> seen = [from];
        var open = new Queue<(int State, string? Condition)>(from < 0 ? [] : [(from, null)]);
        while (open.TryDequeue(out var at))
        {
            if (automaton.IsAccepting(at.State))
            {
                return at.Condition ?? "time to pass";
            }

            foreach (Edge edge in automaton.Edges(at.State).Where(edge => seen.Add(edge.Target)))
            {
                open.Enqueue((edge.Target, at.Condition ?? (edge.Guard == "true" ? null : edge.Guard)));
            }
        }

        return "the drive to go on";
    }
}
