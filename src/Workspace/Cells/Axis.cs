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

    internal Interval Cell(int index) => new(Lower + (index * Step), Lower + ((index + 1) * Step));
}
