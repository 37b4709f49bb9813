using System.Diagnostics;

namespace LtlPlan.MissionBenchmarks;

/// <summary>Times work in a warm process.</summary>
internal static class Timing
{
    // The runtime takes about this long to compile what is run often with all it has.
    private static readonly TimeSpan WarmUpTime = TimeSpan.FromSeconds(8);

    public static void WarmUp(Action<int> work)
    {
        long began = Stopwatch.GetTimestamp();
        for (int round = 0; Stopwatch.GetElapsedTime(began) < WarmUpTime; round++)
        {
            work(round);
        }
    }

    public static (T Result, double Milliseconds) Time<T>(Func<T> work)
    {
        long began = Stopwatch.GetTimestamp();
        return (work(), Stopwatch.GetElapsedTime(began).TotalMilliseconds);
    }

    public static double Median(this IEnumerable<double> values) =>
        values.Order().ToArray() is var all ? all[all.Length / 2] : 0;
}
