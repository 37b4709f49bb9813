using LtlPlan.Workspace;

namespace LtlPlan.Labeling.Gpu;

/// <summary>
/// Holds a labeler to the CPU's on its first query, and on random cells in case that query is an easy one.
/// </summary>
internal sealed class CheckedLabeler(ILabeler inner, TiledMatrix matrix) : ILabeler
{
    private bool trusted;

    public string Name => inner.Name;

    public void Label(IReadOnlyList<CellSet> occupied, Labels labels)
    {
        if (trusted)
        {
            inner.Label(occupied, labels);
            return;
        }

        // About half of the rows meet the first set, and a few the second.
        var random = new Random(1);
        double perRow = Math.Max(1, (double)matrix.EntryCount / Math.Max(1, matrix.RowCount));
        CellSet Scattered(double share) =>
            new(
                matrix.ColumnCount,
                Enumerable
                    .Range(0, (int)Math.Ceiling(share * matrix.ColumnCount / perRow))
                    .Select(_ => random.Next(matrix.ColumnCount))
            );
        Compare([Scattered(0.7), Scattered(0.05)], new Labels(matrix.RowCount, 2));
        Compare(occupied, labels);
        trusted = true;
    }

    public void Dispose() => inner.Dispose();

    private void Compare(IReadOnlyList<CellSet> occupied, Labels labels)
    {
        using var cpu = new CpuLabeler(matrix);
        var expected = new Labels(matrix.RowCount, occupied.Count);
        cpu.Label(occupied, expected);
        inner.Label(occupied, labels);
        for (int p = 0; p < occupied.Count; p++)
        {
            if (!labels.Plane(p).SequenceEqual(expected.Plane(p)))
            {
                int wrong = Enumerable.Range(0, matrix.RowCount).Count(t => labels[t, p] != expected[t, p]);
                throw new DeviceException(
                    $"{Name} disagrees with the CPU labeler on {wrong} of {matrix.RowCount} transitions, "
                        + "so its labels cannot be trusted"
                );
            }
        }
    }
}
