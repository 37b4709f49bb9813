using System.Runtime.CompilerServices;

namespace LtlPlan.Planning;

/// <summary>The clocks of a product: how a transition changes their <see cref="Zone"/>, and what that weighs.</summary>
internal sealed class Clocks
{
    // A trace of a cost, by which a plan in which waiting moves the rules on is worse than one in which driving does.
    private const double IdleStepCost = 1e-7;

    private readonly RuleProduct rules;
    private readonly double[] lower,
        upper;

    /// <param name="rules">The rules.</param>
    /// <param name="calendar">How time passes.</param>
    /// <param name="lenient">Whether hard rules may be late too, which is then the only violation.</param>
    public Clocks(RuleProduct rules, Calendar calendar, bool lenient)
    {
        (this.rules, Calendar, IsLenient) = (rules, calendar, lenient);
        Size = 1 + rules.Readers.SelectMany(rule => rule.Clocks).Select(c => c.Clock).Append(Zone.Time).Max();
        (lower, upper) = (new double[Size], new double[Size]);
        (lower[Zone.Time], upper[Zone.Time]) = (calendar.Horizon + Zone.Rounding, double.PositiveInfinity);
        lower.AsSpan(2).Fill(double.NegativeInfinity);
        upper.AsSpan(2).Fill(double.NegativeInfinity);
        foreach (IReader rule in rules.Readers)
        {
            foreach (var (clock, least, most) in rule.Clocks)
            {
                lower[clock] = Math.Max(lower[clock], least);
                upper[clock] = Math.Max(upper[clock], most >= 0 && MayBeLate(rule) ? double.PositiveInfinity : most);
            }
        }
    }

    public Calendar Calendar { get; }

    public bool IsLenient { get; }

    /// <summary>Whether the cost of a path is just its duration, which is enough to tell if there is one.</summary>
    public bool Hurries { get; init; }

    public int Size { get; }

    /// <summary>The time after which nothing opens, closes or falls due for having waited.</summary>
    public double Horizon => lower[Zone.Time];

    public Zone On(Span<double> bounds) => new(bounds, Size, Calendar.WaitsWholeSeconds);

    /// <summary>The bounds of the zone at a start.</summary>
    public double[] At(Start start)
    {
        double[] values = new double[Size],
            bounds = new double[Size * Size];
        start.Clocks.AsSpan(0, Math.Min(Size, start.Clocks.Length)).CopyTo(values);
        values[Zone.Time] = Calendar.Now;
        On(bounds).Set(values);
        return bounds;
    }

    public bool Covers(Span<double> mine, ReadOnlySpan<double> other, ulong live, double grain) =>
        On(mine).Covers(other, live | 1 | (1UL << Zone.Time), lower, upper, grain);

    /// <summary>
    /// Whether a link may be taken by an arrow. Idling breaks no rule, since its length is not yet known.
    /// </summary>
    public bool Allows(in Link link, int state, Arrow arrow) =>
        !link.IsIdle || (arrow.Breach is null && (arrow.Next == state || !Calendar.IdlesStutter));

    /// <summary>Takes a transition within a period, and adds its weight. False if the clocks cannot allow it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Take(Zone zone, in Link link, Arrow arrow, Period period, bool moves, ref Weight weight)
    {
        double before = zone.Least(Zone.Time);
        if (!Take(zone, link, arrow, period, out Guard[] late))
        {
            return false;
        }

        double seconds = zone.Least(Zone.Time) - before,
            cost = Hurries ? seconds : link.Cost + (Calendar.WaitCost * Math.Max(0, seconds - link.Duration));
        weight = weight.After(cost + (link.IsIdle && moves ? IdleStepCost : 0), link.Duration, arrow.Breach);
        foreach (Guard guard in late)
        {
            weight += IsLenient ? new Weight([guard.Bound], 0) : rules.Levels.LeavingOut(guard.Rule, guard.Bound);
        }

        return true;
    }

    /// <summary>The same without the weight. Each missed deadline is given with its lateness as its bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Take(Zone zone, in Link link, Arrow arrow, Period period, out Guard[] late)
    {
        var (guards, early, resets, _) = arrow.Timing ?? Timing.None;
        bool fits = zone.AtLeast(Zone.Time, period.From);
        foreach (Guard guard in guards)
        {
            fits = fits && (guard.Test != Test.Elapsed || zone.AtLeast(guard.Clock, guard.Bound));
        }

        zone.Reset(early);
        zone.Elapse(link.Duration, link.IsIdle ? double.PositiveInfinity : link.Duration);
        fits = fits && zone.AtMost(Zone.Time, period.Until + link.Duration);
        foreach (Guard guard in guards)
        {
            fits = fits && (guard.Test != Test.AtLeast || zone.AtLeast(guard.Clock, guard.Bound));
        }

        late = [];
        foreach (Guard guard in guards)
        {
            double excess = guard.Test == Test.Met && !Binds(guard) ? zone.Least(guard.Clock) - guard.Bound : 0;
            late = excess > Zone.Rounding ? [.. late, guard with { Bound = excess }] : late;
            fits = fits && (!IsUpper(guard) || zone.AtMost(guard.Clock, guard.Bound + Math.Max(0, excess)));
        }

        zone.Reset(resets);
        return fits;
    }

    /// <summary>Whether a guard bounds its clock from above: a missed deadline does so by its least lateness.</summary>
    public bool IsUpper(Guard guard) =>
        guard.Test is Test.AtMost or Test.Met || (guard.Test == Test.Pending && Binds(guard));

    public IReader RuleOf(Guard guard) => rules.Readers[guard.Rule];

    private bool Binds(Guard guard) => !MayBeLate(RuleOf(guard));

    private bool MayBeLate(IReader rule) => IsLenient || rule.Priority is not null;
}
