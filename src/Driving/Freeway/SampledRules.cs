using LtlPlan.Automata;

namespace LtlPlan.Driving;

/// <summary>Runs the trace monitor, and not the planner's ticks, on an audit's samples.</summary>
internal sealed class SampledRules
{
    private readonly Specification rules;
    private readonly RuleMonitor? monitor;

    public SampledRules(IEnumerable<Rule> rules)
    {
        this.rules = new Specification(rules);
        monitor = this.rules.Rules.Count > 0 ? new RuleMonitor(this.rules, false, default) : null;
    }

    /// <summary>How many of the rules the samples so far violate.</summary>
    public int Violated => monitor?.Verdicts.Count(verdict => verdict == Verdict.Violated) ?? 0;

    /// <summary>Reads a transition's samples but the last, with which the next one begins.</summary>
    public void Read(Finding[] samples)
    {
        IReadOnlyList<string> signals = rules.Signals;
        foreach (var (now, next) in samples.Zip(samples.Skip(1)).TakeWhile(_ => monitor is not null))
        {
            double Value(string signal) =>
                signal switch
                {
                    "speed" => now.State.Speed,
                    "acceleration" => (next.State.Speed - now.State.Speed) / (next.State.Time - now.State.Time),
                    _ => now.Labels.Contains(signal) ? 1 : 0,
                };
            monitor!.Step(Math.Round(now.State.Time, 6), [.. signals.Select(Value)]);
        }
    }
}
