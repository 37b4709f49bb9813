using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// Takes the zigzags out of a round robot's plan. Steps in two directions cost the same in any order, so a search
/// returns any order. This finds the one with the fewest turns that leaves the plan's word as it is.
/// </summary>
internal sealed class Straightener(MissionGraph graph)
{
    // The work for a stretch grows with the square of its steps.
    private const int MaxSteps = 256;

    public IEnumerable<SystemStep> Straighten(IReadOnlyList<SystemStep> steps, int start)
    {
        for (int first = 0, end; first < steps.Count; first = end)
        {
            int Source(int step) => step == 0 ? start : steps[step - 1].Target;
            List<Point2> moves = [];
            for (end = first; end < Math.Min(steps.Count, first + MaxSteps); end++)
            {
                Point2 move = Move(Source(end), steps[end].Target);
                if (
                    end > first
                    && (
                        !steps[first].Breaks.SequenceEqual(steps[end].Breaks)
                        || moves.Append(move).Distinct().Count() > 2
                        || graph.Letter(steps[end].Transition) != graph.Letter(steps[first].Transition)
                    )
                )
                {
                    break;
                }

                moves.Add(move);
            }

            int[]? better = Reorder(Source(first), moves, graph.Letter(steps[first].Transition));
            for (int i = first; i < end; i++)
            {
                yield return better is null
                    ? steps[i]
                    : steps[i] with
                    {
                        Transition = better[i - first],
                        Target = graph.Target(better[i - first]),
                    };
            }
        }
    }

    private Point2 Move(int source, int target)
    {
        var (x, y) = graph.StateOf(target).Position - graph.StateOf(source).Position;
        return new Point2(Math.Round(x, 9), Math.Round(y, 9));
    }

    /// <summary>
    /// The transitions that make the same moves with the fewest turns, if they all pass the exact check.
    /// </summary>
    private int[]? Reorder(int start, List<Point2> moves, ulong letter)
    {
        if (moves.CountBy(move => move).ToArray() is not [var one, var other])
        {
            return null;
        }

        List<Way> ways = [new Way(start, 0, default, 0, -1, null)];
        for (int made = 1; made <= moves.Count; made++)
        {
            ways =
            [
                .. from way in ways
                from transition in graph.Outgoing(way.Vertex).ToArray()
                let move = Move(way.Vertex, graph.Target(transition))
                let ones = way.Ones + (move == one.Key ? 1 : 0)
                where
                    (move == one.Key || move == other.Key)
                    && ones <= one.Value
                    && made - ones <= other.Value
                    && graph.Letter(transition) == letter
                group new Way(
                    graph.Target(transition),
                    ones,
                    move,
                    way.Turns + (move == way.Last ? 0 : 1),
                    transition,
                    way
                ) by (ones, move) into alike
                select alike.MinBy(way => way.Turns),
            ];
        }

        Stack<int> found = [];
        for (Way? way = ways.MinBy(way => way.Turns); way?.Before is not null; way = way.Before)
        {
            found.Push(way.Transition);
        }

        return found.Count == 0 || found.Any(graph.Correct) ? null : [.. found];
    }

    private sealed record Way(int Vertex, int Ones, Point2 Last, int Turns, int Transition, Way? Before);
}
