namespace LtlPlan.Workspace;

/// <summary>One axis of a grid: a range, cut into 2^<paramref name="Bits"/> equal cells.</summary>
public readonly record struct Axis(double Lower, double Upper, int Bits)
{
    /// <summary>The number of cells.</summary>
    public int Count => 1 << Bits;

    /// <summary>The size of one cell.</summary>
    public double Step => (Upper - Lower) / Count;

    internal Interval Range => new(Lower, Upper);

    /// <summary>The cell that holds a coordinate, or the nearest one.</summary>
    internal int Nearest(double value) => (int)Math.Clamp((value - Lower) / Step, 0, Count - 1);

    internal Interval Cell(int index) => Cells(new CellRange(index, index));

    internal Interval Cells(CellRange cells) => new(Lower + (cells.First * Step), Lower + ((cells.Last + 1) * Step));
}

/// <summary>Some neighbouring cells along an axis, with both ends. Last is below First for none.</summary>
internal readonly record struct CellRange(int First, int Last)
{
    public static CellRange None => new(int.MaxValue, -1);

    public bool IsEmpty => First > Last;

    public CellRange Join(CellRange other) => new(Math.Min(First, other.First), Math.Max(Last, other.Last));

    public CellRange Clip(CellRange other) => new(Math.Max(First, other.First), Math.Min(Last, other.Last));
}
