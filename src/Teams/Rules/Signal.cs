using System.Globalization;
using LtlPlan.Workspace;

namespace LtlPlan.Teams;

/// <summary>A proposition that is given by the times at which it holds, and not by where the robots are.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Flips">The rising times from which it holds, and no longer holds, in turn.</param>
internal sealed record Signal(string Name, double[] Flips)
{
    /// <summary>The spans in which it holds.</summary>
    public IEnumerable<Interval> Periods =>
        Flips.Chunk(2).Select(ends => new Interval(ends[0], ends is [_, var end] ? end : double.PositiveInfinity));

    /// <summary>The time from which it no longer changes.</summary>
    public double Settled => Flips is [.., var last] ? Math.Max(0, last) : 0;

    /// <summary>The signal that holds from the beginning of each of some periods until just before its end.</summary>
    public static Signal Of(string name, IEnumerable<Interval> periods)
    {
        List<double> flips = [];
        foreach (var (from, until) in periods.Where(period => period.Min < period.Max).OrderBy(period => period.Min))
        {
            if (flips is [.., var last] && from <= last)
            {
                flips[^1] = Math.Max(last, until);
            }
            else
            {
                flips.AddRange(from, until);
            }
        }

        return new Signal(name, [.. flips.Where(double.IsFinite)]);
    }

    /// <summary>
    /// The clock that holds in some periods, with both their ends. A grid's step has the letter of the time at which it
    /// arrives, and so is a second early.
    /// </summary>
    public static Signal Clock(bool onGrid, params Interval[] periods) =>
        Of(
            string.Concat(periods.Select(p => string.Create(CultureInfo.InvariantCulture, $"[{p.Min}..{p.Max}s]"))),
            periods.Select(period =>
                onGrid
                    ? new Interval(Math.Max(0, Math.Ceiling(period.Min) - 1), Math.Floor(period.Max))
                    : period with
                    {
                        Min = Math.Max(0, period.Min),
                    }
            )
        );

    /// <summary>Cuts a span wherever one of some signals changes, and adds those that hold to its letter.</summary>
    public static IEnumerable<Phase> Mark(Signal[] signals, double from, Phase span)
    {
        while (from < span.Until)
        {
            double until = signals.Select(signal => signal.NextFlip(from)).Append(span.Until).Min();
            string[] names = [.. signals.Where(signal => signal.HoldsAt(from)).Select(signal => signal.Name)];
            yield return new Phase(until, names is [] ? span.Letter : [.. span.Letter, .. names]);
            from = until;
        }
    }

    public bool HoldsAt(double time) => FlipsBy(time) % 2 == 1;

    /// <summary>The same signal on a clock that starts some seconds later.</summary>
    public Signal From(double seconds) => this with { Flips = Array.ConvertAll(Flips, flip => flip - seconds) };

    private double NextFlip(double time) =>
        FlipsBy(time) is var i && i < Flips.Length ? Flips[i] : double.PositiveInfinity;

    private int FlipsBy(double time) => Array.BinarySearch(Flips, time) is var i && i >= 0 ? i + 1 : ~i;
}
