using LtlPlan.Labeling;
using LtlPlan.Workspace;

namespace LtlPlan.Properties.Labeling;

/// <summary>A labeler such as a user might write. By default it is right.</summary>
internal sealed class RowByRow(CsrMatrix swept, Func<int, int[], CellSet, bool>? label = null) : ILabeler
{
    public string Name => "row by row";

    public void Label(IReadOnlyList<CellSet> occupied, Labels labels)
    {
        for (int p = 0; p < occupied.Count; p++)
        {
            Span<ulong> plane = labels.Plane(p);
            plane.Clear();
            for (int row = 0; row < swept.RowCount; row++)
            {
                int[] cells = swept.Row(row).ToArray();
                bool holds = label?.Invoke(row, cells, occupied[p]) ?? cells.Any(occupied[p].Contains);
                plane[row / 64] |= holds ? 1UL << (row % 64) : 0;
            }
        }
    }

    public void Dispose() { }
}
