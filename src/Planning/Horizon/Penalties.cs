namespace LtlPlan.Planning;

/// <summary>What a path is judged by: first its violation of soft rules, then its cost.</summary>
internal readonly record struct Score(UInt128 Violation, double Cost) : IComparable<Score>
{
    public static Score operator +(Score a, Score b) => new(a.Violation + b.Violation, a.Cost + b.Cost);

    public bool Beats(in Score other) => Violation == other.Violation ? Cost < other.Cost : Violation < other.Violation;

    public int CompareTo(Score other) =>
        Beats(other) ? -1
        : other.Beats(this) ? 1
        : 0;
}

/// <summary>
/// The score of leaving a transition out of soft rules' words. Transitions are equally long, so a violation is a count;
/// the counts of all priorities are the digits of one number, with priority 1 the most significant.
/// </summary>
internal sealed class Penalties
{
    private readonly Score[] scores;

    /// <param name="priorities">Each rule's priority; null for a hard one.</param>
    /// <param name="steps">The most transitions that a path can have.</param>
    /// <param name="waivedFrom">From this priority on, a violation is only a cost.</param>
    /// <param name="waivedCost">That cost at the last priority; each priority above adds as much again.</param>
    public Penalties(IReadOnlyList<int?> priorities, int steps, int waivedFrom, double waivedCost)
    {
        scores = new Score[priorities.Count];
        UInt128 weight = 1;
        double cost = 0;
        foreach (
            var level in priorities
                .Index()
                .Where(p => p.Item is not null)
                .GroupBy(p => p.Item)
                .OrderByDescending(g => g.Key)
        )
        {
            bool waived = level.Key >= waivedFrom;
            cost += waivedCost;
            foreach (var (rule, _) in level)
            {
                scores[rule] = waived ? new Score(0, cost) : new Score(weight, 0);
            }

            uint digits = waived ? 1 : (uint)((level.Count() * steps) + 1);
            weight =
                weight <= UInt128.MaxValue / digits
                    ? weight * digits
                    : throw new InputException(
                        "the rules have too many different priorities for this horizon; give some the same one"
                    );
        }
    }

    public Score Of(ulong skipped)
    {
        Score sum = default;
        for (; skipped != 0; skipped &= skipped - 1)
        {
            sum += scores[System.Numerics.BitOperations.TrailingZeroCount(skipped)];
        }

        return sum;
    }
}
