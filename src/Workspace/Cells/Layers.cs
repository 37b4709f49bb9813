namespace LtlPlan.Workspace;

/// <summary>
/// Where the planar layers of a grid lie in its index. An axis that the grid lacks has one endless layer.
/// </summary>
internal sealed class Layers(Grid grid)
{
    private readonly int[] spreadZ = grid.Z is null ? [0] : grid.Spread(2);
    private readonly int[] spreadTime = grid.Time is null ? [0] : grid.Spread(grid.Axes.Count - 1);

    /// <summary>The layers along an axis whose closed cells meet an interval.</summary>
    public static CellRange Meeting(Axis? axis, Interval range)
    {
        range = range.Grown(PlaneScan.Slack);
        return axis is not { } a ? new(0, 0)
            : range.Meets(a.Range) ? new(a.Nearest(range.Min), a.Nearest(range.Max))
            : CellRange.None;
    }

    /// <summary>What a layer adds to the index of a cell in the first layer.</summary>
    public int Offset(int z, int time) => spreadZ[z] | spreadTime[time];
}
