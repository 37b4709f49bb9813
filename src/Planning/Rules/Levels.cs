namespace LtlPlan.Planning;

/// <summary>
/// Where in a <see cref="Weight"/> each soft rule counts. Within a priority, the number of rules that are given up
/// comes before the seconds that are left out.
/// </summary>
internal sealed class Levels
{
    private readonly int[] leavingOut,
        givingUp;
    private readonly double[] prices;
    private readonly Dictionary<string, Breach> breaches = [];

    /// <param name="readers">The rules.</param>
    /// <param name="waivedFrom">From this priority on, leaving a letter out is only a cost.</param>
    /// <param name="price">That cost at the last priority; each priority above adds as much again.</param>
    public Levels(IReader[] readers, int waivedFrom = int.MaxValue, double price = 0)
    {
        (leavingOut, givingUp, prices) = (new int[readers.Length], new int[readers.Length], new double[readers.Length]);
        var priorities = Enumerable
            .Range(0, readers.Length)
            .Where(rule => readers[rule].Priority is not null)
            .GroupBy(rule => readers[rule].Priority.GetValueOrDefault())
            .OrderBy(rules => rules.Key)
            .ToArray();
        for (int rank = 0; rank < priorities.Length; rank++)
        {
            bool waived = priorities[rank].Key >= waivedFrom;
            int first = Count;
            Count +=
                waived ? 0
                : priorities[rank].Any(rule => readers[rule] is RulePart { MayBeGivenUp: true }) ? 2
                : 1;
            foreach (int rule in priorities[rank])
            {
                (givingUp[rule], leavingOut[rule]) = (first, waived ? -1 : Count - 1);
                prices[rule] = waived ? price * (priorities.Length - rank) : 0;
            }
        }
    }

    /// <summary>The length of a violation.</summary>
    public int Count { get; }

    public Weight LeavingOut(int rule, double seconds) => At(leavingOut[rule], seconds);

    public Weight GivingUp(int rule) => At(givingUp[rule], 1);

    /// <summary>The breach of some rules in rising order, or null for none.</summary>
    public Breach? BreachOf(List<int> rules)
    {
        if (rules.Count == 0)
        {
            return null;
        }

        string key = string.Join(' ', rules);
        if (!breaches.TryGetValue(key, out Breach? breach))
        {
            double[] counts = new double[Count];
            foreach (int rule in rules.Where(rule => leavingOut[rule] >= 0))
            {
                counts[leavingOut[rule]]++;
            }

            breach = new Breach([.. rules], counts.Sum() > 0 ? counts : null, rules.Sum(rule => prices[rule]));
            breaches[key] = breach;
        }

        return breach;
    }

    private Weight At(int level, double amount) =>
        amount == 0 ? default : new([.. Enumerable.Range(0, Count).Select(l => l == level ? amount : 0)], 0);
}
