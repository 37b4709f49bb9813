using System.Numerics;
using System.Runtime.CompilerServices;

namespace LtlPlan.Planning;

/// <summary>
/// All values that the clocks can have after some path, over every choice of how long to wait along it. It is Dill's
/// matrix of bounds on the differences of clocks, in which clock 0 is always zero. With no clock but the time, it is a
/// safe interval.
/// </summary>
/// <param name="bounds">At i * size + j, the most that clock i is ahead of clock j.</param>
/// <param name="size">The number of clocks.</param>
/// <param name="wholeSeconds">Whether a clock's values lie whole seconds apart.</param>
internal readonly ref struct Zone(Span<double> bounds, int size, bool wholeSeconds)
{
    /// <summary>The clock that tells the time.</summary>
    public const int Time = 1;

    /// <summary>Times that differ by less than this many seconds are the same but for rounding.</summary>
    public const double Rounding = 1e-7;

    public Span<double> Bounds { get; } = bounds;

    public double Least(int clock) => -Bounds[clock];

    /// <summary>Makes this the one point at which the clocks have some values.</summary>
    public void Set(double[] values)
    {
        for (int i = 0; i < Bounds.Length; i++)
        {
            Bounds[i] = values[i / size] - values[i % size];
        }
    }

    /// <summary>Keeps the values at which a clock is at most a bound. False if there are none.</summary>
    public bool AtMost(int clock, double bound) =>
        Constrain(clock, 0, wholeSeconds ? Least(clock) + Math.Floor(bound - Least(clock) + Rounding) : bound);

    /// <summary>Keeps the values at which a clock is at least a bound. False if there are none.</summary>
    public bool AtLeast(int clock, double bound) =>
        Constrain(0, clock, -(wholeSeconds ? Least(clock) + Math.Ceiling(bound - Least(clock) - Rounding) : bound));

    /// <summary>Lets a time pass that lies between two durations.</summary>
    public void Elapse(double least, double most)
    {
        for (int clock = 1; clock < size; clock++)
        {
            Bounds[clock] -= least;
            Bounds[clock * size] += most;
        }
    }

    public void Reset(ulong clocks)
    {
        for (; clocks != 0; clocks &= clocks - 1)
        {
            int clock = BitOperations.TrailingZeroCount(clocks);
            for (int other = 0; other < size; other++)
            {
                (Bounds[(clock * size) + other], Bounds[(other * size) + clock]) = (
                    Bounds[other],
                    Bounds[other * size]
                );
            }

            Bounds[clock * (size + 1)] = 0;
        }
    }

    /// <summary>
    /// Whether all that can follow another zone can follow this one, given the greatest bounds that guards ask each
    /// clock to reach and not to pass (Herbreteau, Srivathsan and Walukiewicz). Only the live clocks count, and being
    /// able to be later by less than a grain does not.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Covers(ReadOnlySpan<double> other, ulong live, double[] lower, double[] upper, double grain)
    {
        for (ulong xs = live; xs != 0; xs &= xs - 1)
        {
            int x = BitOperations.TrailingZeroCount(xs);
            for (ulong ys = -other[x] <= upper[x] + Rounding ? live : 0; ys != 0; ys &= ys - 1)
            {
                int y = BitOperations.TrailingZeroCount(ys);
                double mine = Bounds[(y * size) + x];
                if (mine + Rounding + (x == 0 ? grain : 0) < other[(y * size) + x] && mine - lower[y] < other[x])
                {
                    return false;
                }
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Constrain(int ahead, int behind, double most)
    {
        if (most >= Bounds[(ahead * size) + behind])
        {
            return true;
        }

        double least = -Bounds[(behind * size) + ahead];
        if (most < least - Rounding)
        {
            return false;
        }

        for (int i = 0; i < size; i++)
        {
            double through = Bounds[(i * size) + ahead] + Math.Max(most, least);
            for (int j = 0; j < size; j++)
            {
                Bounds[(i * size) + j] = double.MinNative(
                    Bounds[(i * size) + j],
                    through + Bounds[(behind * size) + j]
                );
            }
        }

        return true;
    }
}
