namespace LtlPlan.Workspace;

/// <summary>A node in a tree of regions, whose extent lets whole branches be skipped.</summary>
internal sealed class UnionRegion(Region[] parts)
    : Region(parts.Aggregate(Extent.None, (all, part) => all.Join(part.Extent)))
{
    private const int Branches = 8;

    /// <summary>Groups neighbours in the list, which are mostly neighbours in space and time too.</summary>
    public static Region Balanced(Region[] parts) =>
        parts.Length switch
        {
            1 => parts[0],
            <= Branches => new UnionRegion(parts),
            _ => Balanced([.. parts.Chunk(Branches).Select(Balanced)]),
        };

    internal override void Rasterise(Rasteriser rasteriser)
    {
        foreach (Region part in parts)
        {
            if (part.Extent.Meets(rasteriser.View))
            {
                part.Rasterise(rasteriser);
            }
        }
    }

    internal override bool Nears(ReadOnlySpan<Point2> ends, double distance, in Extent at)
    {
        foreach (Region part in parts)
        {
            if (part.Extent.Meets(at) && part.Nears(ends, distance, at))
            {
                return true;
            }
        }

        return false;
    }

    internal override Region Limit(Interval heights, Interval time) =>
        Balanced([.. parts.Where(part => part.Extent.Time.Meets(time)).Select(part => part.Limit(heights, time))]);

    internal override IEnumerable<Prism> Prisms() => parts.SelectMany(part => part.Prisms());

    private protected override bool Meets(Sweep sweep)
    {
        foreach (Region part in parts)
        {
            if (part.IsTouchedBy(sweep))
            {
                return true;
            }
        }

        return false;
    }

    private protected override IEnumerable<Outline> Outlines(double time) =>
        parts.SelectMany(part => part.OutlinesAt(time));
}
