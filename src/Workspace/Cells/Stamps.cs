namespace LtlPlan.Workspace;

/// <summary>
/// Marks a steering function whose motion depends only on two headings and on the gap between two positions.
/// </summary>
internal interface IShiftInvariant;

/// <summary>
/// Sweeps motions in a planar grid, where most are shifted copies of a few. A copy that is shifted by whole words of
/// cells has the same masks in other words, so each shape is swept once. One serves one thread.
/// </summary>
internal sealed class Stamps(Grid grid, Body body)
{
    // Positions within this many metres are the same. Swept cells have a far wider margin.
    private const double Rounding = PlaneScan.Slack / 100;

    private const int MaxStamps = 1 << 16;

    private readonly Sweeper sweeper = new(grid, body);
    private readonly WordShape wordShape = new(grid);
    private readonly Dictionary<Shape, (int X, int Y, ulong Mask)[]> stamps = [];

    /// <summary>
    /// Adds to an empty set the swept cells of a motion that depends only on its headings and on the gap between its
    /// ends.
    /// </summary>
    public void Sweep(Point2 from, double first, Point2 to, double last, Func<Motion> motion, SparseCells cells)
    {
        int column = grid.X.Nearest(from.X) & -wordShape.Width,
            row = grid.Y.Nearest(from.Y) & -wordShape.Height;
        long Along(double x) => (long)Math.Round((x - grid.X.Cell(column).Min) / Rounding);
        long Across(double y) => (long)Math.Round((y - grid.Y.Cell(row).Min) / Rounding);
        var shape = new Shape(Along(from.X), Across(from.Y), first, Along(to.X), Across(to.Y), last);
        if (stamps.TryGetValue(shape, out var stamp))
        {
            foreach (var (x, y, mask) in stamp)
            {
                if ((uint)(column + x) < (uint)grid.X.Count && (uint)(row + y) < (uint)grid.Y.Count)
                {
                    cells.Add(wordShape.WordAt(column + x, row + y), mask);
                }
            }

            return;
        }

        sweeper.Sweep(motion(), cells);
        List<(int X, int Y, ulong Mask)> words = [];
        foreach (int word in cells.UsedWords)
        {
            int x = grid.Coordinate(0, word << 6),
                y = grid.Coordinate(1, word << 6);

            // The grid's edge may have cut cells off this sweep that a copy has.
            if (
                x == 0
                || y == 0
                || x + wordShape.Width >= grid.X.Count
                || y + wordShape.Height >= grid.Y.Count
                || stamps.Count == MaxStamps
            )
            {
                return;
            }

            words.Add((x - column, y - row, cells[word]));
        }

        stamps[shape] = [.. words];
    }

    /// <summary>A motion's ends, as seen from the word that it starts in.</summary>
    private readonly record struct Shape(long X0, long Y0, double Heading0, long X1, long Y1, double Heading1);
}
