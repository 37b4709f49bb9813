using LtlPlan.Automata;

namespace LtlPlan.Planning;

/// <summary>The three kinds of question.</summary>
public enum QueryKind
{
    /// <summary>A path to a goal vertex whose word is no bad prefix.</summary>
    Safe,

    /// <summary>A path whose word satisfies the rules as a finite trace.</summary>
    Finish,

    /// <summary>A path and a cycle whose infinite word satisfies the rules.</summary>
    Repeat,
}

/// <summary>Where the past may have left one rule.</summary>
/// <param name="Reader">The rule.</param>
/// <param name="States">
/// Each state that it can be in, with the least duration that it must have left out for that.
/// </param>
/// <param name="Ages">
/// Per acceptance set, how many transitions ago it was last visited; <see cref="long.MaxValue"/> for never.
/// </param>
internal sealed record RuleHistory(RuleReader Reader, IReadOnlyDictionary<int, double> States, long[] Ages);

/// <summary>
/// What the transitions executed so far have done for the rules. A search that starts from it does not redo what is
/// done. It never changes, and its size does not grow with the past.
/// </summary>
public sealed class RuleProgress
{
    private RuleProgress(Specification rules, QueryKind kind, RuleHistory[] histories) =>
        (Rules, Kind, Histories) = (rules, kind, histories);

    /// <summary>The rules.</summary>
    public Specification Rules { get; }

    /// <summary>The kind of question that the rules are read for.</summary>
    public QueryKind Kind { get; }

    internal IReadOnlyList<RuleHistory> Histories { get; }

    internal RuleHistory[] Hard => [.. Histories.Where(history => !history.Reader.IsSoft)];

    /// <summary>The progress before any transition. This builds the rules' automata.</summary>
    public static RuleProgress Begin(Specification rules, QueryKind kind, CancellationToken cancellation = default)
    {
        JointStates.RequireCount(rules.Rules.Count);
        return new RuleProgress(
            rules,
            kind,
            [
                .. from rule in rules.Rules
                let reader = new RuleReader(rule, kind, cancellation)
                select new RuleHistory(
                    reader,
                    reader.Starts.ToDictionary(state => state, _ => 0.0),
                    [.. Enumerable.Repeat(long.MaxValue, reader.AcceptanceSets)]
                ),
            ]
        );
    }

    /// <summary>The progress after one more transition.</summary>
    /// <param name="labels">The propositions that held on it.</param>
    /// <param name="duration">How long it lasted.</param>
    public RuleProgress After(IEnumerable<string> labels, double duration)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(duration);
        HashSet<string> holding = [.. labels];
        return new RuleProgress(Rules, Kind, [.. Histories.Select(history => Advance(history, holding, duration))]);
    }

    private static RuleHistory Advance(RuleHistory history, HashSet<string> holding, double duration)
    {
        ulong letter = history
            .Reader.Rule.Propositions.Index()
            .Aggregate(0UL, (all, p) => holding.Contains(p.Item) ? all | (1UL << p.Index) : all);
        Dictionary<int, double> states = [];
        ulong visited = 0;
        foreach (var (state, seconds) in history.States)
        {
            foreach (RuleChoice choice in history.Reader.Choices(state, letter))
            {
                states[choice.Next] = Math.Min(
                    states.GetValueOrDefault(choice.Next, double.MaxValue),
                    seconds + (choice.Skips ? duration : 0)
                );
                visited |= choice.Skips || history.Reader.IsGivenUp(state) ? 0 : choice.Marks;
            }
        }

        long Older(long age, int set) => ((visited >> set) & 1) != 0 ? 0 : Math.Min(age, long.MaxValue - 1) + 1;
        return new RuleHistory(history.Reader, states, [.. history.Ages.Select(Older)]);
    }
}
