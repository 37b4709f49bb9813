using LtlPlan.Automata;
using Word = System.Collections.Generic.IReadOnlyList<System.Collections.Generic.IReadOnlySet<string>>;

namespace LtlPlan.Testing;

/// <summary>Runs automata on words by plain search, through their public edges alone.</summary>
public static class Runs
{
    /// <summary>A letter as the bits that an automaton with these propositions reads.</summary>
    public static ulong Encode(IReadOnlyList<string> propositions, IReadOnlySet<string> letter) =>
        propositions.Select((name, bit) => letter.Contains(name) ? 1UL << bit : 0).Aggregate(0UL, (a, b) => a | b);

    /// <summary>The state of a monitor or finite automaton after a word; -1 where it has no run.</summary>
    public static int StateAfter(DeterministicAutomaton automaton, Word word) =>
        word.Aggregate(automaton.Initial, (state, letter) =>
            automaton.Step(state, Encode(automaton.Propositions, letter))
        );

    /// <summary>Whether an automaton has an accepting run on the prefix followed by the cycle for ever.</summary>
    public static bool AcceptsLasso(Automaton automaton, Word prefix, Word cycle)
    {
        ulong[] letters = [.. prefix.Concat(cycle).Select(letter => Encode(automaton.Propositions, letter))];
        int sets = (automaton as GeneralizedBuchiAutomaton)?.AcceptanceSets ?? 1;

        IEnumerable<((int State, int Step) To, ulong Marks)> Moves((int State, int Step) at) =>
            from edge in automaton.Edges(at.State)
            where edge.Holds(letters[at.Step])
            let next = at.Step + 1 < letters.Length ? at.Step + 1 : prefix.Count
            select ((edge.Target, next), automaton.IsAccepting(at.State) ? 1UL : edge.Marks);

        if (automaton.Initial < 0)
        {
            return false;
        }

        // Drop the positions that cannot go on to see every acceptance set, until none is left to drop.
        var moves = Reach([(State: automaton.Initial, Step: 0)], at => Moves(at).Select(move => move.To))
            .ToDictionary(at => at, at => Moves(at).ToArray());
        var before = moves
            .SelectMany(from => from.Value, (from, move) => (move.To, from.Key))
            .ToLookup(pair => pair.To, pair => pair.Key);
        var alive = moves.Keys.ToHashSet();
        for (int count = -1; count != alive.Count;)
        {
            count = alive.Count;
            foreach (int set in Enumerable.Range(0, sets))
            {
                var marked = alive.Where(at =>
                    moves[at].Any(move => (move.Marks >> set & 1) == 1 && alive.Contains(move.To))
                );
                alive = Reach(marked, at => before[at].Where(alive.Contains));
            }
        }

        return alive.Count > 0;
    }

    private static HashSet<T> Reach<T>(IEnumerable<T> starts, Func<T, IEnumerable<T>> next)
    {
        var seen = starts.ToHashSet();
        var open = new Stack<T>(seen);
        while (open.TryPop(out T? at))
        {
            foreach (T other in next(at).Where(seen.Add))
            {
                open.Push(other);
            }
        }

        return seen;
    }
}
