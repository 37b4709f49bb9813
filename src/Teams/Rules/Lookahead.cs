using LtlPlan.Ltl.Syntax;
using LtlPlan.Workspace;

namespace LtlPlan.Teams;

/// <summary>
/// A dwell such as <c>G[0..10s] shelf</c>, or a response such as <c>F[0..60s] dock</c>, inside a rule.
/// </summary>
/// <param name="Name">The proposition that stands for it.</param>
/// <param name="Condition">What it asks for.</param>
/// <param name="Seconds">How far it looks.</param>
/// <param name="IsDwell">Whether it asks for all of that time, and not for any of it.</param>
internal sealed record Lookahead(string Name, Formula Condition, double Seconds, bool IsDwell)
{
    public bool IsMetBy(HashSet<string> letter) => Shapes.ValueOf(Condition, name => letter.Contains(name)) == true;

    /// <summary>When it holds on a word.</summary>
    /// <param name="word">The word, from the time 0 on.</param>
    /// <param name="isWhole">Whether nothing follows, so that a dwell which the end cuts short counts.</param>
    public Signal On(IEnumerable<Stretch> word, bool isWhole)
    {
        double end = 0;
        List<Interval> met = [];
        foreach (var (letter, seconds) in word)
        {
            met.AddRange(IsMetBy(letter) ? [new Interval(end, end + seconds)] : []);
            end += seconds;
        }

        return Signal.Of(
            Name,
            Signal
                .Of(Name, met)
                .Periods.Select(period =>
                    !IsDwell ? period with { Min = period.Min - Seconds }
                    : isWhole && period.Max == end ? period
                    : period with { Max = period.Max - Seconds }
                )
        );
    }
}
