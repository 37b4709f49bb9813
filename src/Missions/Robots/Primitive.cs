using System.Numerics;
using System.Runtime.CompilerServices;
using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>Cells side by side in one row, counted from the cell in which a motion begins.</summary>
internal readonly record struct Run(int X, int Y, int Length);

/// <summary>
/// One motion of a lattice, with the cells that it sweeps. These are one row of the paper's matrix M, and shifted to a
/// site they are the row of the transition there.
/// </summary>
internal sealed class Primitive
{
    private readonly Lattice lattice;

    public Primitive(int number, Move move, Lattice lattice)
    {
        (Number, Move, this.lattice) = (number, move, lattice);
        Drive drive = DriveFrom(default);
        (Length, Cost, Duration) = (drive.Length, Lattice.Cost(drive), drive.Duration);
        Reverses = drive.Reversing > 0;
    }

    public int Number { get; }

    public Move Move { get; }

    public double Length { get; }

    public double Cost { get; }

    public double Duration { get; }

    public bool Reverses { get; }

    /// <summary>The same line driven backwards, if the lattice has it.</summary>
    public Primitive? Backwards { get; set; }

    /// <summary>
    /// Every cell that the body meets and perhaps a few beside them, row by row; none for a motion that is larger than
    /// the map.
    /// </summary>
    public Run[] Swept => field ??= Sweep();

    private Drive DriveFrom(Cell cell)
    {
        State start = lattice.StateAt(cell, Move.From);
        return lattice.Steer(start, lattice.StateAt(new(cell.X + Move.X, cell.Y + Move.Y), Move.To))
            ?? new Manoeuvre(start);
    }

    private Run[] Sweep()
    {
        OccupancyMap map = lattice.Sites.Map;
        Box box = new Sweep(lattice.Body, DriveFrom(default)).Extent.Plane.Grown(map.Resolution);
        var (across, along) = ((box.X.Max - box.X.Min) / map.Resolution, (box.Y.Max - box.Y.Min) / map.Resolution);
        if (across > map.Width + 4 || along > map.Height + 4)
        {
            return [];
        }

        Axis Covering(double cells)
        {
            int bits = Math.Clamp(BitOperations.Log2((uint)cells + 1) + 1, 3, Grid.MaxBits / 2);
            return new Axis(0, (1 << bits) * map.Resolution, bits);
        }

        var grid = new Grid(Covering(across), Covering(along));
        var start = new Cell(
            (int)Math.Ceiling(-box.X.Min / map.Resolution),
            (int)Math.Ceiling(-box.Y.Min / map.Resolution)
        );
        var cells = new SparseCells(grid.CellCount);
        new Sweeper(grid, lattice.Body).Sweep(DriveFrom(start), cells);
        return RunsOf(cells, grid.Spread(0), grid.Spread(1), start);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Run[] RunsOf(SparseCells cells, int[] columns, int[] rows, Cell start)
    {
        var (runs, count) = (new Run[rows.Length], 0);
        for (int y = 0; y < rows.Length; y++)
        {
            for (int x = 0, length = 0; x <= columns.Length; x++)
            {
                int cell = x < columns.Length ? columns[x] | rows[y] : -1;
                if (cell >= 0 && ((cells[cell >> 6] >> cell) & 1) != 0)
                {
                    length++;
                }
                else if (length > 0)
                {
                    Planning.Growing.At(ref runs, count++) = new Run(x - length - start.X, y - start.Y, length);
                    length = 0;
                }
            }
        }

        Array.Resize(ref runs, count);
        return runs;
    }
}
