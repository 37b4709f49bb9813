using LtlPlan.Automata;
using LtlPlan.Planning;

namespace LtlPlan.Driving;

/// <summary>Runs a deterministic automaton on letters that are given as names.</summary>
internal static class Words
{
    /// <summary>The state after the labels of some steps: -1 once no continuation can be accepted.</summary>
    public static int Run(DeterministicAutomaton automaton, IEnumerable<HorizonStep> steps) =>
        steps.Aggregate(automaton.Initial, (state, step) =>
            automaton.Step(state, [.. automaton.Propositions.Select(step.Labels.Contains)])
        );
}
