using LtlPlan.Planning;

namespace LtlPlan.Missions;

/// <summary>Tells what a rule waits for during a plan, by looking ahead to what lets it get on.</summary>
/// <param name="Dues">How the rules fare.</param>
/// <param name="Steps">The path and the cycle, as they were searched.</param>
/// <param name="PathLength">The number of steps before the cycle.</param>
internal sealed record Awaiting(Dues Dues, MissionStep[] Steps, int PathLength)
{
    /// <summary>After each step, the condition that a rule waits for, or null for none.</summary>
    public string?[] Of(int rule, IReadOnlyCollection<string> names)
    {
        // The end of a lap looks ahead into the next one.
        int[] order = [.. Enumerable.Range(0, Steps.Length), .. Enumerable.Range(PathLength, Steps.Length - PathLength)];
        string?[] awaited = new string?[order.Length];
        for (int i = order.Length - 2; i >= 0; i--)
        {
            var (step, next) = (order[i], order[i + 1]);
            string[] begun = [.. Steps[next].Labels.Except(Steps[step].Labels).Where(names.Contains)],
                ended = [.. Steps[step].Labels.Except(Steps[next].Labels).Where(names.Contains)];

            // A rule with seconds sees a region from the instant of entering, which may end the step before.
            bool getsOn = Dues.GetsOn(step, next, rule) || (i > 0 && Dues.GetsOn(order[i - 1], step, rule));
            awaited[i] =
                !Dues.IsOwing(step, rule) ? null
                : begun is not [] && getsOn ? string.Join(" & ", begun)
                : Dues.IsOwing(next, rule) ? awaited[i + 1]
                : ended is not [] ? string.Join(" & ", ended.Select(name => $"!{name}"))
                : "time to pass";
        }

        return awaited[..Steps.Length];
    }
}
