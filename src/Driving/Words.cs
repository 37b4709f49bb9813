using LtlPlan.Automata;

namespace LtlPlan.Driving;

/// <summary>Runs a rule's monitor on letters that are given as names.</summary>
internal static class Words
{
    /// <summary>The monitor's next state: -1 after a bad prefix.</summary>
    public static int Step(Rule rule, int state, IReadOnlyList<string> labels)
    {
        SafetyMonitor monitor = rule.ToMonitor();
        return monitor.Step(state, [.. monitor.Propositions.Select(labels.Contains)]);
    }
}
