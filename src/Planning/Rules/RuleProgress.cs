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

/// <summary>Where the past may have left one rule, or one conjunct of it.</summary>
/// <param name="Reader">The rule.</param>
/// <param name="States">
/// Each state that it can be in, with the least duration that it must have left out for that.
/// </param>
/// <param name="Ages">
/// Per acceptance set, how many transitions ago it was last visited; <see cref="long.MaxValue"/> for never.
/// </param>
internal sealed record RuleHistory(IReader Reader, IReadOnlyDictionary<int, double> States, long[] Ages)
{
    /// <summary>The reader of a history that belongs to a <see cref="RuleProgress"/>.</summary>
    public RulePart Part => (RulePart)Reader;

    /// <summary>The same as <see cref="States"/>, told apart by the clocks where the rule has any.</summary>
    public IReadOnlyList<Recall> Recalls
    {
        get => field ??= [.. States.Select(state => new Recall(state.Key, state.Value, []))];
        private init;
    }

    public static RuleHistory In(IReader reader, params int[] states) =>
        new(
            reader,
            states.ToDictionary(state => state, _ => 0.0),
            [.. Enumerable.Repeat(long.MaxValue, reader.AcceptanceSets)]
        );

    public RuleHistory After(string[] letter, double duration, double now = 0)
    {
        Dictionary<int, double> states = [];
        List<Recall> recalls = [];
        ulong visited = 0;
        foreach (Recall past in Recalls)
        {
            foreach (Choice choice in Reader.Choices(past.State, letter))
            {
                if (past.After(Reader, choice, now, duration) is not { } next)
                {
                    continue;
                }

                visited |= choice.Skips || Part.IsGivenUp(past.State) ? 0 : choice.Marks;
                if (!states.TryAdd(next.State, next.Seconds))
                {
                    states[next.State] = Math.Min(states[next.State], next.Seconds);
                    recalls.RemoveAll(other => next.Covers(other, Reader));
                    recalls.AddRange(recalls.Exists(other => other.Covers(next, Reader)) ? [] : [next]);
                }
                else
                {
                    recalls.Add(next);
                }
            }
        }

        long Older(long age, int set) => ((visited >> set) & 1) != 0 ? 0 : Math.Min(age, long.MaxValue - 1) + 1;
        return new RuleHistory(Reader, states, [.. Ages.Select(Older)]) { Recalls = recalls };
    }
}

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

    /// <summary>In the order of the rules: one for each, or for each conjunct where there are many goals.</summary>
    internal RuleHistory[] Histories { get; }

    /// <summary>The time, which rules with clocks read.</summary>
    internal double Now { get; private init; }

    /// <summary>The progress before any transition. This builds the rules' automata.</summary>
    public static RuleProgress Begin(Specification rules, QueryKind kind, CancellationToken cancellation = default) =>
        Begin(rules, kind, (part, whole) => [new RuleReader(part, whole, kind, cancellation)], 0, cancellation);

    /// <summary>The same at a time, for a caller that makes the readers of each part of a rule.</summary>
    internal static RuleProgress Begin(
        Specification rules,
        QueryKind kind,
        Func<Rule, Rule, IEnumerable<RulePart>> read,
        double now,
        CancellationToken cancellation
    )
    {
        bool splits = kind != QueryKind.Safe && Conjunctions.HaveManyGoals(rules.Rules);

        // Monitors tell when safety rules clash. Other rules can clash unseen, so they need their conjunction's.
        Rule[] hard = kind == QueryKind.Safe ? [.. rules.Rules.Where(rule => rule.Priority is null)] : [];
        Rule[] joint =
            hard.Length > 1 && !hard.All(rule => rule.IsSafety(cancellation)) ? [Rule.Conjunction(hard)] : [];
        List<RuleHistory> histories = [];
        foreach (var (position, whole) in rules.Rules.Concat(joint).Index())
        {
            foreach (RulePart reader in (splits ? Conjunctions.Split(whole) : [whole]).SelectMany(p => read(p, whole)))
            {
                reader.Position = position;
                histories.Add(RuleHistory.In(reader, reader.Starts));
            }
        }

        return new RuleProgress(rules, kind, [.. histories]) { Now = now };
    }

    /// <summary>The progress after one more transition.</summary>
    /// <param name="labels">The propositions that held on it.</param>
    /// <param name="duration">How long it lasted.</param>
    public RuleProgress After(IEnumerable<string> labels, double duration)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(duration);
        string[] letter = [.. labels];
        return new RuleProgress(Rules, Kind, [.. Histories.Select(history => history.After(letter, duration, Now))])
        {
            Now = Now + duration,
        };
    }

    /// <summary>The progress of one rule alone.</summary>
    internal RuleProgress Only(int position) =>
        new(new([Rules.Rules[position]]), Kind, Array.FindAll(Histories, history => history.Part.Position == position));
}
