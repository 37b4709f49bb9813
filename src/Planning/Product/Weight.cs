namespace LtlPlan.Planning;

/// <summary>What a search minimises: the violation at each priority in turn, and then the cost.</summary>
/// <param name="violation">Seconds per priority, most important first; null for none. It is never changed.</param>
/// <param name="cost">The cost.</param>
internal readonly struct Weight(double[]? violation, double cost) : IComparable<Weight>
{
    // Sums of the same terms in another order differ by rounding, which must not decide between two plans.
    private const double Rounding = 1e-11;

    private readonly double[]? violation = violation;

    public static Weight Infinite { get; } = new([double.PositiveInfinity], double.PositiveInfinity);

    public double Cost { get; } = cost;

    public bool IsInfinite => double.IsPositiveInfinity(Cost);

    public bool IsClean => violation is null || !violation.AsSpan().ContainsAnyExcept(0);

    public static Weight operator +(in Weight a, in Weight b) =>
        a.violation is null || b.violation is null ? new(a.violation ?? b.violation, a.Cost + b.Cost) : Sum(a, b);

    public static Weight Min(in Weight a, in Weight b) => b.CompareTo(a) < 0 ? b : a;

    /// <summary>The weight of a transition that <c>rulesLeftOut[i]</c> rules of the i-th priority leave out.</summary>
    public static Weight Of(ITransitionSystem system, int transition, double[]? rulesLeftOut) =>
        new(rulesLeftOut is null ? null : Scaled(rulesLeftOut, system.Duration(transition)), system.Cost(transition));

    public double Violation(int level) => level < violation?.Length ? violation[level] : 0;

    public int CompareTo(Weight other) =>
        violation != other.violation && CompareViolation(other) is not 0 and int order ? order
        : Cost < other.Cost ? -1
        : Cost > other.Cost ? 1
        : 0;

    /// <summary>Whether this is less than another by more than rounding.</summary>
    public bool Beats(in Weight other) =>
        violation != other.violation && CompareViolation(other) is not 0 and int order
            ? order < 0
            : Cost * (1 + Rounding) < other.Cost;

    private static double[] Scaled(double[] counts, double seconds)
    {
        double[] scaled = new double[counts.Length];
        for (int level = 0; level < scaled.Length; level++)
        {
            scaled[level] = counts[level] * seconds;
        }

        return scaled;
    }

    private static Weight Sum(in Weight a, in Weight b)
    {
        if (a.IsInfinite || b.IsInfinite)
        {
            return Infinite;
        }

        double[] sum = new double[a.violation!.Length];
        for (int level = 0; level < sum.Length; level++)
        {
            sum[level] = a.violation[level] + b.Violation(level);
        }

        return new Weight(sum, a.Cost + b.Cost);
    }

    private int CompareViolation(in Weight other)
    {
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
}
