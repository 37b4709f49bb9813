namespace LtlPlan.Missions;

/// <summary>Tells what a rule waits for during a plan, by looking ahead to what lets it get on.</summary>
/// <param name="Letters">The names that hold on each step of the path and the cycle.</param>
/// <param name="PathLength">The number of steps before the cycle.</param>
internal sealed record Awaiting(IReadOnlyList<IEnumerable<string>> Letters, int PathLength)
{
    /// <summary>After each step, the condition that a rule waits for, or null for none.</summary>
    /// <param name="names">The rule's propositions.</param>
    /// <param name="isOwing">Whether it still asks for something to happen after a step.</param>
    /// <param name="getsOn">Whether it makes progress from one step to the next.</param>
    public string?[] Of(IReadOnlyCollection<string> names, Func<int, bool> isOwing, Func<int, int, bool> getsOn)
    {
        // The end of a lap looks ahead into the next one.
        int count = Letters.Count;
        int[] order = [.. Enumerable.Range(0, count), .. Enumerable.Range(PathLength, count - PathLength)];
        string?[] awaited = new string?[order.Length];
        for (int i = order.Length - 2; i >= 0; i--)
        {
            var (step, next) = (order[i], order[i + 1]);
            string[] begun = [.. Letters[next].Except(Letters[step]).Where(names.Contains)],
                ended = [.. Letters[step].Except(Letters[next]).Where(names.Contains)];

            // A rule with seconds sees a region from the instant of entering, which may end the step before.
            awaited[i] =
                !isOwing(step) ? null
                : begun is not [] && (getsOn(step, next) || (i > 0 && getsOn(order[i - 1], step)))
                    ? string.Join(" & ", begun)
                : isOwing(next) ? awaited[i + 1]
                : ended is not [] ? string.Join(" & ", ended.Select(name => $"!{name}"))
                : "time to pass";
        }

        return awaited[..count];
    }
}
