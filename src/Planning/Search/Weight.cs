using System.Runtime.CompilerServices;

namespace LtlPlan.Planning;

/// <summary>
/// What a search minimises: the violation at each of the <see cref="Levels"/> in turn, then the cost.
/// </summary>
/// <param name="violation">Most important first; null for none. It is never changed.</param>
/// <param name="cost">The cost.</param>
internal readonly struct Weight(double[]? violation, double cost) : IComparable<Weight>
{
    // Sums of the same terms in another order differ by rounding, which must not decide between two plans.
    private const double Rounding = 1e-11;

    private readonly double[]? violation = violation;

    /// <summary>More than any other weight. It has no violation to add up or compare.</summary>
    public static Weight Infinite => new(null, double.PositiveInfinity);

    public double Cost { get; } = cost;

    public bool IsInfinite => Cost == double.PositiveInfinity;

    public bool IsClean => violation is null || IsZero(violation);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Weight operator +(in Weight a, in Weight b) =>
        a.violation is null || b.violation is null ? new(a.violation ?? b.violation, a.Cost + b.Cost) : Sum(a, b);

    public static Weight Min(in Weight a, in Weight b) => b.Beats(a) ? b : a;

    /// <summary>This weight, and that of a transition on which there may be a breach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Weight After(double cost, double seconds, Breach? breach) =>
        breach is null ? new(violation, Cost + cost) : Breached(cost, seconds, breach);

    /// <summary>The same violation, with another cost.</summary>
    public Weight Costing(double cost) => new(violation, cost);

    public double Violation(int level) => level < violation?.Length ? violation[level] : 0;

    public int CompareTo(Weight other) =>
        CompareViolation(other) is not 0 and int order ? order : Cost.CompareTo(other.Cost);

    /// <summary>Whether this is less than another by more than rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Beats(in Weight other) =>
        violation != other.violation && CompareViolation(other) is not 0 and int order
            ? order < 0
            : Cost * (1 + Rounding) < other.Cost;

    /// <summary>The order of the violations alone.</summary>
    public int CompareViolation(in Weight other)
    {
        if (IsInfinite || other.IsInfinite)
        {
            return IsInfinite.CompareTo(other.IsInfinite);
        }

        for (int level = 0; level < Math.Max(violation?.Length ?? 0, other.violation?.Length ?? 0); level++)
        {
            double mine = Violation(level),
                theirs = other.Violation(level);
            if (mine * (1 + Rounding) < theirs || theirs * (1 + Rounding) < mine)
            {
                return mine < theirs ? -1 : 1;
            }
        }

        return 0;
    }

    private static bool IsZero(double[] amounts) => !amounts.AsSpan().ContainsAnyExcept(0);

    private static Weight Sum(in Weight a, in Weight b) => a.Plus(b.violation!, 1, b.Cost);

    private Weight Breached(double cost, double seconds, Breach breach) =>
        breach.Counts is { } counts ? Plus(counts, seconds, cost + breach.Price) : Costing(Cost + cost + breach.Price);

    private Weight Plus(double[] amounts, double factor, double cost)
    {
        double[] sum = new double[amounts.Length];
        for (int level = 0; level < sum.Length; level++)
        {
            sum[level] = Violation(level) + (amounts[level] * factor);
        }

        return new Weight(sum, Cost + cost);
    }
}
