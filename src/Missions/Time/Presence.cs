using LtlPlan.Planning;

namespace LtlPlan.Missions;

/// <summary>When something holds on a transition, by the time at which that transition begins.</summary>
/// <param name="Sure">The periods in which it does, in rising order.</param>
/// <param name="Maybe">Periods that hold those, and outside which it does not.</param>
internal readonly record struct Presence(Period[] Sure, Period[] Maybe)
{
    /// <summary>Seconds to which periods are found, and by which they are kept apart from their opposites.</summary>
    public const double Precision = 1e-3;

    public static Presence Yes { get; } = new(Period.Always, Period.Always);

    public static Presence No { get; } = new([], []);

    public static Presence Of(bool holds) => holds ? Yes : No;

    public static Presence operator !(Presence a) => new(Outside(a.Maybe), Outside(a.Sure));

    public static Presence operator &(Presence a, Presence b) => new(Common(a.Sure, b.Sure), Common(a.Maybe, b.Maybe));

    /// <summary>For what holds at an instant, when it holds some seconds into a transition.</summary>
    public Presence After(double seconds) => new(Moved(Sure, seconds, seconds), Moved(Maybe, seconds, seconds));

    /// <summary>For what holds at an instant, when it holds throughout some seconds, and at any of them.</summary>
    public Presence Over(double seconds) => new(Moved(Sure, 0, seconds), Moved(Maybe, seconds, 0));

    public static Period[] Union(IEnumerable<Period> periods)
    {
        List<Period> all = [];
        foreach (Period period in periods.Where(period => period.From <= period.Until).OrderBy(period => period.From))
        {
            if (all is [.., var last] && period.From <= last.Until + Zone.Rounding)
            {
                all[^1] = last with { Until = Math.Max(last.Until, period.Until) };
            }
            else
            {
                all.Add(period);
            }
        }

        return all is [var only] && only == Period.Always[0] ? Period.Always : [.. all];
    }

    public static Period[] Outside(Period[] periods) =>
        periods is [] ? Period.Always
        : periods == Period.Always ? []
        : Union(
            periods
                .Select(p => p.Until + Precision)
                .Prepend(double.NegativeInfinity)
                .Zip(periods.Select(p => p.From - Precision).Append(double.PositiveInfinity), (a, b) =>
                    new Period(a, b)
                )
                .Where(p => p.From < double.PositiveInfinity && p.Until > double.NegativeInfinity)
        );

    public static Period[] Common(Period[] a, Period[] b) =>
        a == Period.Always || b is [] ? b
        : b == Period.Always || a is [] ? a
        : Union(from x in a from y in b select new Period(Math.Max(x.From, y.From), Math.Min(x.Until, y.Until)));

    /// <summary>The periods with their beginnings and their ends so many seconds earlier.</summary>
    public static Period[] Moved(Period[] periods, double from, double until) =>
        periods is [] || periods == Period.Always
            ? periods
            : Union(periods.Select(p => new Period(p.From - from, p.Until - until)));
}
