using LtlPlan.Planning;

namespace LtlPlan.Teams;

/// <summary>
/// A clause that robots could harm on their way, with its script. Its states here are sets of its automaton's, so that
/// a word leads to one.
/// </summary>
internal sealed class Watched(Clause clause, Script script)
{
    /// <summary>The empty set, which a word leads to that has broken the clause.</summary>
    public const int Dead = 0;

    // A letter that goes on for ever is read until it changes nothing, or this often.
    private const int MaxRepeats = 1 << 14;

    private readonly List<int[]> sets =
    [
        [],
    ];
    private readonly Dictionary<(int, int), bool> onScript = [];

    public Clause Clause => clause;

    public Script Script => script;

    /// <summary>The state before the path.</summary>
    public int First => Number(clause.History.States.Keys);

    /// <summary>A state that the script's laps begin in once they have become alike.</summary>
    public int FirstOfLap => Number([script.From(0).Read(clause)!.States[^1].Number]);

    /// <summary>The state after a letter has held for some seconds.</summary>
    public int After(int state, string[] letter, double seconds)
    {
        int steps = clause.CountsSteps ? (int)Math.Min(seconds, MaxRepeats) : 1;
        for (int before = -1; steps > 0 && state != before; steps--)
        {
            (before, state) = (
                state,
                Number(sets[state].SelectMany(own => clause.History.Reader.Choices(own, letter)).Select(c => c.Next))
            );
        }

        return state;
    }

    /// <summary>The state after some phases, up to a time.</summary>
    public int After(int state, List<Phase> phases, double until)
    {
        string[]? last = null;
        foreach (var (names, seconds) in JointWord.Cut(phases, until, inSteps: false))
        {
            string[] letter = [.. clause.Rule.Propositions.Where(names.Contains)];
            state =
                clause.CountsSteps || last is null || !last.SequenceEqual(letter)
                    ? After(state, letter, seconds)
                    : state;
            last = letter;
        }

        return state;
    }

    /// <summary>Whether the rest of the script, from a position on, satisfies the clause from a state.</summary>
    public bool IsOnScript(int state, int position) =>
        onScript.TryGetValue((state, position), out bool known)
            ? known
            : onScript[(state, position)] = state != Dead && script.From(position).Satisfies(clause, sets[state]);

    private int Number(IEnumerable<int> states)
    {
        int[] set = [.. states.Distinct().Order()];
        int known = sets.FindIndex(other => other.AsSpan().SequenceEqual(set));
        sets.AddRange(known < 0 ? [set] : []);
        return known < 0 ? sets.Count - 1 : known;
    }
}
