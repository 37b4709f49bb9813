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
    public RuleReader Part => (RuleReader)Reader;

    public static RuleHistory In(IReader reader, params int[] states) =>
        new(
            reader,
            states.ToDictionary(state => state, _ => 0.0),
            [.. Enumerable.Repeat(long.MaxValue, reader.AcceptanceSets)]
        );

    public RuleHistory After(string[] letter, double duration)
    {
        Dictionary<int, double> states = [];
        ulong visited = 0;
        foreach (var (state, seconds) in States)
        {
            foreach (Choice choice in Reader.Choices(state, letter))
            {
                states[choice.Next] = Math.Min(
                    states.GetValueOrDefault(choice.Next, double.MaxValue),
                    seconds + (choice.Skips ? duration : 0)
                );
                visited |= choice.Skips || Part.IsGivenUp(state) ? 0 : choice.Marks;
            }
        }

        long Older(long age, int set) => ((visited >> set) & 1) != 0 ? 0 : Math.Min(age, long.MaxValue - 1) + 1;
        return new RuleHistory(Reader, states, [.. Ages.Select(Older)]);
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

    /// <summary>The progress before any transition. This builds the rules' automata.</summary>
    public static RuleProgress Begin(Specification rules, QueryKind kind, CancellationToken cancellation = default)
    {
        bool splits = kind != QueryKind.Safe && Conjunctions.HaveManyGoals(rules.Rules);

        // Monitors tell when safety rules clash. Other rules can clash unseen, so they need their conjunction's.
        Rule[] hard = kind == QueryKind.Safe ? [.. rules.Rules.Where(rule => rule.Priority is null)] : [];
        Rule[] joint =
            hard.Length > 1 && !hard.All(rule => rule.IsSafety(cancellation)) ? [Rule.Conjunction(hard)] : [];
        IEnumerable<RuleReader> Read(Rule whole, int position) =>
            (splits ? Conjunctions.Split(whole) : [whole]).Select(part => new RuleReader(
                part,
                whole,
                kind,
                cancellation
            )
            {
                Position = position,
            });
        return new RuleProgress(
            rules,
            kind,
            [.. rules.Rules.Concat(joint).SelectMany(Read).Select(reader => RuleHistory.In(reader, reader.Starts))]
        );
    }

    /// <summary>The progress after one more transition.</summary>
    /// <param name="labels">The propositions that held on it.</param>
    /// <param name="duration">How long it lasted.</param>
    public RuleProgress After(IEnumerable<string> labels, double duration)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(duration);
        string[] letter = [.. labels];
        return new RuleProgress(Rules, Kind, [.. Histories.Select(history => history.After(letter, duration))]);
    }

    /// <summary>The progress of one rule alone.</summary>
    internal RuleProgress Only(int position) =>
        new(new([Rules.Rules[position]]), Kind, Array.FindAll(Histories, history => history.Part.Position == position));
}
