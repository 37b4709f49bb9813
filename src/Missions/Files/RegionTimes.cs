using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>Reads when a region exists, and how it moves.</summary>
internal static class RegionTimes
{
    public static Region During(Region shape, YamlNode during, string what)
    {
        Region Part(YamlNode item) =>
            item.AsNumbers($"a period of {what}", ["from", "until"]) is [>= 0 and var from, var until] && from <= until
                ? shape.During(from, until)
                : throw item.Error($"a period of {what} must begin at 0 or later, and not end before it begins");
        return during.AsItems("'during'") switch
        {
            [] => throw during.Error($"'during' has no period, so {what} would never exist"),
            [{ Text: not null }, ..] => Part(during),
            var periods => Region.Union(periods.Select(Part)),
        };
    }

    /// <summary>Shapes that go from offset to offset in straight lines, and stand at the first and the last.</summary>
    public static Region Moving(ConvexShape[] parts, YamlNode moves, string what)
    {
        List<double[]> keys = [];
        foreach (YamlNode item in moves.AsItems("'moves'"))
        {
            double[] key = item.AsNumbers($"a move of {what}", ["time", "x", "y"]);
            keys.Add(
                keys is [.., var last] && key[0] <= last[0]
                    ? throw item.Error($"the times at which {what} moves must rise")
                    : key
            );
        }

        IEnumerable<Region> Track(ConvexShape part)
        {
            Keyframe[] frames = [.. keys.Select(key => new Keyframe(key[0], part.At(new Pose(key[1], key[2], 0))))];
            return
            [
                Region.Of(frames[0].Shape).During(double.NegativeInfinity, frames[0].Time),
                Region.Moving(frames),
                Region.Of(frames[^1].Shape).During(frames[^1].Time, double.PositiveInfinity),
            ];
        }

        return keys is []
            ? throw moves.Error($"'moves' of {what} needs rows of [time, x, y]")
            : Region.Union(parts.SelectMany(Track));
    }
}
