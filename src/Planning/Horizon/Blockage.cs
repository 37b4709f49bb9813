using LtlPlan.Abstraction;

namespace LtlPlan.Planning;

/// <summary>The transitions at which the hard rules stopped a replanning query.</summary>
internal sealed class Blockage(Situation asked, Func<int, Trajectory> trajectoryOf)
{
    private const int SampleSize = 40;

    private readonly List<(int State, int Letter, int Transition)> blocked = [];

    /// <summary>Why a search has found no plan, given whether it got past its start.</summary>
    public static string Cause(bool hasLeftStart) =>
        hasLeftStart ? "every path ends where a crash cannot be avoided" : "every first transition breaks a hard rule";

    /// <summary>Notes a transition if the rules forbid its letter in a state, and tells whether they do.</summary>
    public bool Note(int state, int letter, int transition)
    {
        bool forbidden = asked.Rules.Step(state, letter) is [];
        if (forbidden)
        {
            blocked.Add((state, letter, transition));
        }

        return forbidden;
    }

    /// <summary>An even sample, which begins with the first that was noted.</summary>
    public BlockedTransition[] Sample()
    {
        int count = Math.Min(SampleSize, blocked.Count);
        Dictionary<(int, int), string> rules = [];
        return
        [
            .. from i in Enumerable.Range(0, count)
            let at = blocked[(int)((long)i * blocked.Count / count)]
            let key = (at.State, at.Letter)
            select new BlockedTransition(
                trajectoryOf(at.Transition),
                rules.GetValueOrDefault(key) ?? (rules[key] = Culprit(key))
            ),
        ];
    }

    public HorizonResult NoPlan(string cause)
    {
        string stops = string.Join(
            ", ",
            blocked
                .CountBy(at => (at.State, at.Letter))
                .AggregateBy(kind => Culprit(kind.Key), 0, (sum, kind) => sum + kind.Value)
                .OrderByDescending(rule => rule.Value)
                .Select(rule => $"{rule.Value} by '{rule.Key}'")
        );
        return new HorizonResult
        {
            Reason =
                $"{cause}{(stops is "" ? "" : $" (transitions stopped: {stops})")}, on this roadmap at this resolution",
            Blocked = Sample(),
        };
    }

    private string Culprit((int State, int Letter) at) => asked.Word.NameOf(asked.Rules.Culprit(at.State, at.Letter));
}
