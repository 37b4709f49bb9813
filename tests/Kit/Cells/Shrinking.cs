namespace LtlPlan.Testing;

/// <summary>Makes a failing labeling case small by leaving out ever shorter runs of its parts.</summary>
internal static class Shrinking
{
    // Each trial makes a new labeler, which may be slow.
    private const int MaxTrials = 2000;

    public static LabelingCase Smallest(LabelingCase problem, Func<LabelingCase, bool> fails)
    {
        int trials = 0;
        bool Accept(LabelingCase smaller)
        {
            bool accepted = trials++ < MaxTrials && fails(smaller);
            problem = accepted ? smaller : problem;
            return accepted;
        }

        Reduce([.. problem.Occupied], sets => Accept(problem with { Occupied = sets }));
        Reduce([.. problem.Rows], sets => Accept(problem with { Rows = sets }));
        ReduceCells(problem.Rows, sets => Accept(problem with { Rows = sets }));
        ReduceCells(problem.Occupied, sets => Accept(problem with { Occupied = sets }));
        int last = problem.Rows.Concat(problem.Occupied).SelectMany(cells => cells).DefaultIfEmpty().Max();
        Accept(problem with { Columns = last + 1 });
        return problem;
    }

    /// <summary>Leaves out cells, and keeps each set in its place.</summary>
    private static void ReduceCells(IReadOnlyList<int[]> sets, Func<int[][], bool> accept) =>
        Reduce(
            [.. sets.SelectMany((cells, set) => cells.Select(cell => (Set: set, Cell: cell)))],
            kept =>
            {
                ILookup<int, int> cells = kept.ToLookup(entry => entry.Set, entry => entry.Cell);
                return accept([.. sets.Select((_, set) => cells[set].ToArray())]);
            }
        );

    private static void Reduce<T>(T[] parts, Func<T[], bool> accept)
    {
        for (int run = parts.Length; run > 0; run /= 2)
        {
            for (int end = parts.Length; end > 0; end -= run)
            {
                T[] kept = [.. parts[..Math.Max(0, end - run)], .. parts[end..]];
                parts = accept(kept) ? kept : parts;
            }
        }
    }
}
