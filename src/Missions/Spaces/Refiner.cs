using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// Refines a query's roadmap: adds poses that suit the start and the regions exactly, wherever the roadmap's vertices
/// happen to lie, and gives them <see cref="Rails"/>.
/// </summary>
internal sealed class Refiner(MissionSpace space, Lattice lattice, Joiner joiner, CancellationToken cancellation)
{
    private const int MaxLettersPerRegion = 8;

    private readonly OccupancyMap map = lattice.Sites.Map;
    private readonly Rails rails = new(space, lattice, joiner, cancellation);
    private readonly HashSet<int> served = [];

    private bool IsRound => lattice.Headings is [_];

    /// <summary>Adds the poses, and returns the new vertex of the start.</summary>
    /// <param name="mission">The mission.</param>
    /// <param name="regions">The regions that its rules use.</param>
    public int Refine(Mission mission, MissionRegion[] regions)
    {
        Point2 start = map.Origin.Origin.Locate(mission.Start);
        double[] own = mission.Heading is { } given
            ? [given - map.Origin.Heading]
            : [.. Quarters(0), .. StartHeadings.Middles(mission).Select(heading => heading - map.Origin.Heading)];
        IEnumerable<double> lanes = regions
            .Where(region =>
                region.When == Reading.Inside
                && (IsRound || mission.Heading is null)
                && region.Shape.Contains(mission.Start.X, mission.Start.Y)
            )
            .SelectMany(region => Quarters(Axis(region)));
        double[] headings = [.. own.Union(lanes)];
        foreach (double heading in headings)
        {
            rails.Lay(new State(start.X, start.Y, heading), double.PositiveInfinity, snug: false);
        }

        foreach (MissionRegion region in regions)
        {
            if (region.Heading is { } heading)
            {
                rails.Lay(
                    new State(region.Middle.X, region.Middle.Y, heading).ToLocal(map.Origin),
                    double.PositiveInfinity,
                    snug: false
                );
            }
            else
            {
                Serve(region, own);
            }
        }

        return joiner.Start(mission.Start, mission.Heading, headings);
    }

    private static double[] Quarters(double first) =>
        [.. Enumerable.Range(0, 4).Select(i => first + (i * Math.PI / 2))];

    /// <summary>The direction of a region's longest edge, in the map's frame.</summary>
    private double Axis(MissionRegion region)
    {
        var (x, y) = region
            .Shape.OutlinesAt(0)
            .SelectMany(outline => outline.Rings)
            .SelectMany(ring => ring.Zip(ring.Skip(1).Concat(ring.Take(1)), (from, to) => to - from))
            .DefaultIfEmpty(new Point2(1, 0))
            .MaxBy(edge => edge.Length);
        return Math.Atan2(y, x) - map.Origin.Heading;
    }

    /// <summary>
    /// Tries poses all over a region. For each letter that the robot has while standing at some of them, which tells
    /// the overlaps with other regions apart, it takes the middle one of the headings that fit most often.
    /// </summary>
    private void Serve(MissionRegion region, double[] startHeadings)
    {
        double reach = lattice.Body.Reach,
            axis = Axis(region);
        Box box = map.InOwnFrame(region.Shape.Extent.Plane.Grown(region.When == Reading.Touching ? reach : 0));
        if (box.X.IsEmpty || box.Y.IsEmpty)
        {
            return;
        }

        int across = IsRound ? 63 : 23;
        double[] headings = IsRound
            ? [axis]
            : [.. Quarters(axis).Union(Quarters(0)).Union(Quarters(Math.PI / 4)).Union(startHeadings.TakeLast(2))];
        IEnumerable<double> Along(Interval range) =>
            Enumerable.Range(0, across).Select(i => double.Lerp(range.Min, range.Max, (i + 0.5) / across));
        var letters =
            from heading in headings
            from x in Along(box.X)
            from y in Along(box.Y)
            let pose = new State(x, y, heading)
            group pose by space.LetterOf(new Manoeuvre(pose), pose.Position) ?? Alphabet.Empty into alike
            where space.Alphabet[alike.Key].Contains(region.Name) && !served.Contains(alike.Key)
            select alike;

        double diagonal = double.Hypot(box.X.Max - box.X.Min, box.Y.Max - box.Y.Min),
            length = (3 * reach) + lattice.JoinRadius + (region.When == Reading.Inside ? diagonal : 0);
        foreach (var alike in letters.Take(MaxLettersPerRegion))
        {
            served.Add(alike.Key);
            foreach (var poses in alike.GroupBy(pose => pose.Heading).OrderByDescending(g => g.Count()).Take(2))
            {
                var middle = new Point2(poses.Average(pose => pose.X), poses.Average(pose => pose.Y));
                rails.Lay(
                    poses.MinBy(pose => (pose.Position - middle).Length),
                    length,
                    snug: region.When == Reading.Inside
                );
            }
        }

        cancellation.ThrowIfCancellationRequested();
    }
}
