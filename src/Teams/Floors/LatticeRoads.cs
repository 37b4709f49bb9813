using LtlPlan.Abstraction;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Workspace;
using Joiner = LtlPlan.Missions.Joiner;

namespace LtlPlan.Teams;

/// <summary>A wheeled robot's lattice, with the starts and small regions joined to it as for one robot.</summary>
internal sealed class LatticeRoads : Roads
{
    /// <summary>The seconds to which the moment of entering or leaving a region is found.</summary>
    public const double Resolution = 1e-4;

    // A road near the border of a region is looked at this many metres apart.
    private const double Stride = 0.02;

    // A turn is followed in steps of this many radians.
    private const double Turn = 0.1;

    // Footprints that are further apart than this many metres cannot count as touching.
    private const double Slack = 2 * Sweep.Tolerance;

    private readonly Dictionary<int, (ConvexShape, Box)> covered = [];
    private readonly MissionRegion[] regions;
    private readonly MissionSpace space;
    private readonly double surcharge;
    private readonly List<int> vertices = [];
    private readonly List<Point2> points = [];
    private readonly Dictionary<int, Change[]> changes = [];
    private readonly Dictionary<string, int> positions;
    private int[] places = [];

    /// <param name="missions">Each robot's floor and start.</param>
    /// <param name="regions">All regions, in the order of the letters' propositions.</param>
    /// <param name="named">Those that the rules name, which need places.</param>
    /// <param name="letters">Numbers the sets of regions.</param>
    /// <param name="refined">Whether to add poses that suit the starts and those regions exactly.</param>
    /// <param name="cancellation">Stops the work.</param>
    public LatticeRoads(
        Mission[] missions,
        MissionRegion[] regions,
        MissionRegion[] named,
        Alphabet letters,
        bool refined,
        CancellationToken cancellation
    )
        : base(missions[0], letters)
    {
        (this.regions, positions) = (regions, regions.Index().ToDictionary(r => r.Item.Name, r => r.Index));

        // Whatever its reading, a region can hold only on a road that touches it.
        MissionRegion[] touching = Array.ConvertAll(regions, region => region with { When = Reading.Touching });
        space = new MissionSpace(
            new Floor(Mission.Robot.LatticeOn(Mission.Map), Mission.Map),
            Mission,
            touching,
            letters
        );
        surcharge = ((WheeledRobot)Mission.Robot).ReversePenalty - 1;
        Starts = Array.ConvertAll(Join(missions, named, refined, cancellation), PlaceOf);
        Flood(cancellation);
    }

    public override State StateOf(int place) => space.StateOf(vertices[place]).ToWorld(Mission.Map.Origin);

    public override Trajectory PathOf(int source, int road) => DriveOf(source, road).ToWorld(Mission.Map.Origin);

    public override double LengthOf(int source, int road) => DriveOf(source, road).Length;

    public override double Surcharge(in Road road) => surcharge == 0 ? 0 : surcharge * space.Reversing(road.Motion);

    public override double? FacingAt(int place) =>
        Mission.Robot.TurnsAtOnce ? RegionsOf(LetterAt(place)).Select(region => region.Heading).Max() : null;

    public override Change[] ChangesOn(int source, int road) =>
        this[road].Touched == Alphabet.Empty ? []
        : changes.TryGetValue(road, out Change[]? known) ? known
        : changes[road] = Follow(source, road);

    /// <summary>A box round what <see cref="Covered"/> gives, which takes no work.</summary>
    public Box Around(int place, int road) =>
        Box.Around(points[place]).Grown(Mission.Robot.Body.Reach + Slack + (road < 0 ? 0 : this[road].Length));

    /// <summary>What a robot covers while it stands at a place, or with a road, while it drives that.</summary>
    public (ConvexShape Shape, Box Box) Covered(int place, int road)
    {
        int key = road < 0 ? ~place : road;
        if (!covered.TryGetValue(key, out var known))
        {
            ConvexShape hull = Hull(Mission.Robot.Body, road < 0 ? new Manoeuvre(StateOf(place)) : PathOf(place, road));
            covered[key] = known = (hull, hull.Bounds);
        }

        return known;
    }

    /// <summary>A convex shape around all that a body sweeps, with room for the exact check's tolerance.</summary>
    private static ConvexShape Hull(Body body, Trajectory path)
    {
        int strides = 1 + (int)(path.Bounds.YawRate * path.Duration / Turn);
        double[] times =
        [
            .. Enumerable.Range(0, strides + 1).Select(i => path.Duration * i / strides),
            .. path.Corners,
        ];
        return new ConvexShape(
            times
                .Select(path.PoseAt)
                .SelectMany(pose => body.Parts.SelectMany(part => part.Vertices).Select(pose.Place)),
            body.Parts.Max(part => part.Radius)
                + path.Bounds.Deviation(body.Lever, path.Duration / strides)
                + (Sweep.Tolerance / 2)
        );
    }

    private Drive DriveOf(int source, int road) =>
        space.DriveOf(vertices[source], this[road].Motion, vertices[this[road].Target]).Lasting(this[road].Seconds);

    /// <summary>Joins the regions and the starts to the lattice, and returns the starts' vertices.</summary>
    private int[] Join(Mission[] missions, MissionRegion[] named, bool refined, CancellationToken cancellation)
    {
        var joiner = new Joiner(space);
        Array.ForEach([.. named.Where(region => region.Heading is null)], joiner.Serve);
        int[] poses = [.. named.Where(region => region.Heading is not null).Select(joiner.AddPose)];
        if (refined)
        {
            var refiner = new Refiner(space, space.Floor.Lattice, joiner, cancellation);
            Array.ForEach(missions, own => refiner.Refine(own, ReferenceEquals(own, Mission) ? named : []));
        }

        int[] starts = Array.ConvertAll(missions, own => joiner.Add(own.LocalStart, entered: true));
        if (Mission.Robot is CarRobot && poses is not [])
        {
            new Shunter(space, joiner, Mission, poses, starts, cancellation).JoinUp();
        }

        return starts;
    }

    /// <summary>A road is driven at the least speed of the slow zones that it meets.</summary>
    private double SecondsOf(int source, in Link link, int sure)
    {
        double speed = Speed;
        foreach (MissionRegion zone in RegionsOf(link.Letter).Where(region => region.MaxSpeed < Speed))
        {
            bool meets =
                Letters[sure].Contains(zone.Name)
                || zone.Shape.IsTouchedBy(
                    new Sweep(
                        Body.Round(0),
                        space.DriveOf(source, link.Transition, link.Target).ToWorld(Mission.Map.Origin)
                    )
                );
            speed = meets ? Math.Min(speed, zone.MaxSpeed!.Value) : speed;
        }

        return link.Duration
            * (space.StateOf(source).Position == space.StateOf(link.Target).Position ? 1 : Speed / speed);
    }

    private IEnumerable<MissionRegion> RegionsOf(int letter) =>
        Letters[letter].Select(name => regions[positions[name]]);

    private void Flood(CancellationToken cancellation)
    {
        List<int> standing = [.. vertices.Select(vertex => Standing(vertex, Letters.NumberOf(positions.Values)))];
        Dictionary<(int, int), int> sure = [];
        bool slows = Array.Exists(regions, region => region.MaxSpeed < Speed);
        for (int place = 0; place < vertices.Count; place++)
        {
            cancellation.ThrowIfCancellationRequested();
            AddPlace(standing[place]);
            points.Add(StateOf(place).Position);
            foreach (Link link in space.Leaving(vertices[place]))
            {
                int target = PlaceOf(link.Target);
                if (target == standing.Count)
                {
                    standing.Add(Standing(link.Target, link.Letter));
                }

                var both = (link.Letter, standing[target]);
                int letter = sure.TryGetValue(both, out int known) ? known : sure[both] = Sure(both);
                double seconds =
                    slows && link.Letter != Alphabet.Empty ? SecondsOf(vertices[place], link, letter) : link.Duration;
                AddRoad(new Road(target, link.Transition, letter, link.Letter, link.Cost, seconds));
            }
        }
    }

    private int Sure((int Touched, int Arriving) road) =>
        Among(road.Touched, region => region.When == Reading.Touching || Letters[road.Arriving].Contains(region.Name));

    private int PlaceOf(int vertex)
    {
        ref int place = ref Growing.At(ref places, vertex);
        if (place == 0)
        {
            vertices.Add(vertex);
            place = vertices.Count;
        }

        return place - 1;
    }

    private int Standing(int vertex, int near) =>
        near == Alphabet.Empty ? near : LetterOf(space.StateOf(vertex).ToWorld(Mission.Map.Origin), near, stands: true);

    /// <summary>
    /// Which of some regions hold at one instant. A robot that turns in no time faces a pose only at a place.
    /// </summary>
    private int LetterOf(State at, int near, bool stands = false)
    {
        Sweep body = Joiner.Standing(Mission.Robot.Body, at.Position, at.Heading);
        return Among(near, region =>
            region.When == Reading.Arriving
                ? region.Shape.Contains(at.X, at.Y)
                    && (
                        region.Heading is null
                        || (Mission.Robot.TurnsAtOnce ? stands : region.IsFacedBy(Mission.Robot, at.Heading))
                    )
                : region.Shape.IsTouchedBy(body) && (region.When == Reading.Touching || IsWithin(region, body))
        );
    }

    private static bool IsWithin(MissionRegion region, Sweep sweep) => !region.Shape.Complement().IsTouchedBy(sweep);

    private int Among(int letter, Func<MissionRegion, bool> holds) =>
        Letters.NumberOf(Letters[letter].Select(name => positions[name]).Where(i => holds(regions[i])));

    /// <summary>
    /// Walks along a road, and halves each stride in which the letter changes. A region that is touched only between
    /// two looks counts for their whole stride.
    /// </summary>
    private Change[] Follow(int source, int road)
    {
        var (path, body, near) = (PathOf(source, road), Mission.Robot.Body, this[road].Touched);
        if (Among(near, region => region.Heading is null && IsWithin(region, new Sweep(body, path))) == near)
        {
            return [];
        }

        double reach = this[road].Length + (path.Bounds.YawRate * path.Duration * body.Lever);
        int strides = 1 + (int)(reach / Stride);
        List<Change> found = [];
        var last = new Change(0, LetterAt(source));
        for (int i = 1; i <= strides; i++)
        {
            double time = i == strides ? path.Duration : path.Duration * i / strides;
            var next = new Change(
                time,
                i == strides ? LetterAt(this[road].Target) : LetterOf(path.StateAt(time), near)
            );
            var sweep = new Sweep(body, path.Slice(last.Time, time));
            string[] seen = [.. Letters[last.Letter].Union(Letters[next.Letter])];
            int grazed = Among(near, r =>
                seen.Contains(r.Name) || (r.When == Reading.Touching && r.Shape.IsTouchedBy(sweep))
            );
            found.AddRange(
                Letters[grazed].Length > seen.Length
                    ? [new Change(last.Time + (Resolution / 2), grazed), next]
                    : Between(last, next, path, near)
            );
            last = next;
        }

        return [.. found];
    }

    private IEnumerable<Change> Between(Change from, Change to, Trajectory path, int near)
    {
        if (from.Letter == to.Letter || to.Time - from.Time <= Resolution)
        {
            return from.Letter == to.Letter ? [] : [to];
        }

        double time = (from.Time + to.Time) / 2;
        var middle = new Change(time, LetterOf(path.StateAt(time), near));
        return [.. Between(from, middle, path, near), .. Between(middle, to, path, near)];
    }
}
