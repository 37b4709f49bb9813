using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// The ground of one query on a map: a floor's transitions, labelled where the search arrives, and the few vertices
/// and transitions that are joined to it for the query. A transition's number is its motion's, or for a join below 0.
/// </summary>
internal sealed class MissionSpace : Ground
{
    private readonly Lattice lattice;
    private readonly MissionRegion[] regions;
    private readonly int[] everyRegion;
    private readonly Contacts contacts;
    private readonly Blocks blocks;
    private readonly JumpPoints? jumps;
    private readonly List<State> added = [];
    private readonly List<Drive> joins = [];
    private readonly HashSet<int> joined = [],
        shortcuts = [];

    // The transitions of the vertices that are near a region, an added obstacle or a join.
    private readonly Dictionary<int, Link[]> labelled = [];
    private Link[] plain = new Link[32],
        gathered = [];

    /// <param name="floor">The lattice on the mission's map.</param>
    /// <param name="mission">The mission.</param>
    /// <param name="regions">The regions in the order of the alphabet's propositions.</param>
    /// <param name="alphabet">Numbers the letters.</param>
    public MissionSpace(Floor floor, Mission mission, MissionRegion[] regions, Alphabet alphabet)
        : base(alphabet)
    {
        (Floor, lattice, this.regions, everyRegion) = (
            floor,
            floor.Lattice,
            regions,
            [.. Enumerable.Range(0, regions.Length)]
        );
        (contacts, blocks) = (
            new Contacts(mission, regions, alphabet),
            new Blocks(lattice, regions, mission.Obstacles)
        );
        jumps = mission.Robot is GridRobot { Neighbours: 8 } ? new JumpPoints(floor, blocks) : null;
    }

    public Floor Floor { get; }

    /// <summary>For a start without a heading, the vertices there at which the robot fits.</summary>
    public Dictionary<int, int[]> OpenHeadings { get; } = [];

    public override int VertexCount => lattice.VertexCount + added.Count;

    public override bool HasLetters => true;

    public override double ReachFrom(int vertex) => joined.Contains(vertex) ? double.PositiveInfinity : lattice.Reach;

    public override int[] RegionsNear(int vertex) =>
        vertex >= lattice.VertexCount || joined.Contains(vertex) ? everyRegion : Near(vertex) ?? [];

    public override double Reversing(int transition) =>
        transition < 0 ? joins[~transition].Reversing
        : transition < lattice.Primitives.Count && lattice.Primitives[transition] is { Reverses: true } motion
            ? motion.Length
        : 0;

    public override int[] Stances(int vertex) => OpenHeadings.GetValueOrDefault(vertex) ?? [vertex];

    public override (int First, int Count) VerticesAt(int place) =>
        !lattice.TurnsOnTheSpot ? (place, 1)
        : place < lattice.Sites.Count ? (lattice.Vertex(place, 0), lattice.Headings.Length)
        : (lattice.VertexCount + place - lattice.Sites.Count, 1);

    public override ReadOnlySpan<Link> Leaving(int vertex)
    {
        int[]? near = vertex < lattice.VertexCount ? Near(vertex) : [];
        if (near is null)
        {
            int count = Floor.Write(vertex, ref plain);
            return plain.AsSpan(0, count);
        }

        return labelled.TryGetValue(vertex, out Link[]? links) ? links : labelled[vertex] = Label(vertex, near);
    }

    public override ReadOnlySpan<Link> Jumps(int before, int vertex) =>
        jumps is not null && CellOf(vertex) is var (x, y) && blocks[x, y] is null && before != vertex
            ? jumps.From(before, vertex)
            : Leaving(vertex);

    public override IEnumerable<Link> Unpack(int source, Link link) =>
        link.Transition == JumpPoints.Jump ? jumps!.Steps(source, link.Target) : [link];

    /// <summary>
    /// Tests a transition against the map, the obstacles and all regions by exact geometry. Cells never miss a contact,
    /// so this should find no fault; if it does, the transition is mended or removed.
    /// </summary>
    public override bool Correct(int source, in Link link)
    {
        var (wrong, exact) = (
            link,
            LetterOf(DriveOf(source, link.Transition, link.Target), StateOf(link.Target).Position)
        );
        if (exact == link.Letter)
        {
            return false;
        }

        Link[] rest = [.. Leaving(source).ToArray().Where(other => other != wrong)];
        Replace(source, exact is { } letter ? [.. rest, link with { Letter = letter }] : rest);
        Distances = null;
        return true;
    }

    public override int PlaceOf(int vertex) =>
        !lattice.TurnsOnTheSpot ? vertex
        : vertex < lattice.VertexCount ? lattice.SiteOf(vertex)
        : vertex - lattice.VertexCount + lattice.Sites.Count;

    public override ReadOnlySpan<Link> LeavingPlace(int place)
    {
        var (first, headings) = VerticesAt(place);
        if (first >= lattice.VertexCount)
        {
            return Leaving(first);
        }

        if (Near(first) is null)
        {
            int surveyed = Floor.Survey(first, headings, ref plain);
            return plain.AsSpan(0, surveyed);
        }

        int count = 0;
        for (int vertex = first; vertex < first + headings; vertex++)
        {
            foreach (Link link in Leaving(vertex))
            {
                Growing.At(ref gathered, count++) = link;
            }
        }

        return gathered.AsSpan(0, count);
    }

    /// <summary>The length of the straight line to a box round a region, or on a grid, of the shortest steps.</summary>
    public override Func<int, double> BoundTo(string proposition)
    {
        var (_, shape, when) = Array.Find(regions, region => region.Name == proposition)!;
        var (across, along) = Floor.Map.InOwnFrame(
            shape.Extent.Plane.Grown(when == Reading.Arriving ? 0 : lattice.Body.Reach + Sweep.Tolerance)
        );
        if (lattice.IsGrid && when == Reading.Arriving)
        {
            static Interval Centres(Interval range) =>
                new(Math.Ceiling(range.Min - 0.501) + 0.5, Math.Floor(range.Max - 0.499) + 0.5);
            (across, along) = (Centres(across), Centres(along));
        }

        static double Gap(Interval range, double at) =>
            double.MaxNative(0, double.MaxNative(range.Min - at, at - range.Max));
        return vertex =>
        {
            var (x, y) = PositionOf(vertex);
            var (dx, dy) = (Gap(across, x), Gap(along, y));
            return lattice.IsGrid
                ? dx + dy - (jumps is null ? 0 : (2 - JumpPoints.Diagonal) * double.MinNative(dx, dy))
                : Math.Sqrt((dx * dx) + (dy * dy));
        };
    }

    /// <summary>A vertex's state in the map's frame.</summary>
    public override State StateOf(int vertex) =>
        vertex < lattice.VertexCount ? lattice.StateOf(vertex) : added[vertex - lattice.VertexCount];

    /// <summary>A transition's trajectory in the map's frame.</summary>
    public override Drive DriveOf(int source, int transition, int target) =>
        transition < 0 ? joins[~transition] : lattice.Steer(StateOf(source), StateOf(target))!;

    /// <summary>Adds a vertex without transitions.</summary>
    public int AddVertex(in State state)
    {
        labelled[lattice.VertexCount + added.Count] = [];
        added.Add(state);
        return lattice.VertexCount + added.Count - 1;
    }

    /// <summary>Adds a transition, unless there is no trajectory or it meets an obstacle.</summary>
    public bool AddJoin(int source, int target, Drive? drive) =>
        AddJoin(source, target, drive, LetterOf(drive, StateOf(target).Position));

    /// <summary>The same for a caller that has already asked <see cref="LetterOf"/> about the trajectory.</summary>
    public bool AddJoin(int source, int target, Drive? drive, int? letter)
    {
        if (drive is null || letter is null)
        {
            return false;
        }

        Replace(
            source,
            [.. Leaving(source), new Link(~joins.Count, target, letter.Value, Lattice.Cost(drive), drive.Duration)]
        );
        joins.Add(drive);
        joined.Add(source);
        return true;
    }

    /// <summary>A link with another trajectory, which no search will see and whose ends need be no vertices.</summary>
    public Link Shortcut(in Link link, Drive drive)
    {
        shortcuts.Add(~joins.Count);
        joins.Add(drive);
        return link with { Transition = ~(joins.Count - 1), Duration = drive.Duration };
    }

    public bool IsShortcut(int transition) => shortcuts.Contains(transition);

    /// <summary>The exact letter of a trajectory to a point. Null if there is none, or it meets an obstacle.</summary>
    public int? LetterOf(Drive? drive, Point2 end) =>
        drive is null || contacts.HitsMap(drive) ? null : contacts.LetterOf(drive, end, everyRegion);

    /// <summary>The same for a trajectory that is known to be clear of the map's own obstacles.</summary>
    public int? RegionsOn(Drive drive) => contacts.LetterOf(drive, drive.End.Position, everyRegion);

    private Point2 PositionOf(int vertex) =>
        vertex < lattice.VertexCount
            ? lattice.Sites.Centre(CellOf(vertex))
            : added[vertex - lattice.VertexCount].Position;

    private Cell CellOf(int vertex) => lattice.Sites.CellOf(lattice.SiteOf(vertex));

    private int[]? Near(int vertex) => blocks.Around(CellOf(vertex));

    private void Replace(int vertex, Link[] links)
    {
        labelled[vertex] = links;
        if (vertex < lattice.VertexCount)
        {
            blocks.Mark(CellOf(vertex));
        }
    }

    private Link[] Label(int vertex, int[] near)
    {
        var (links, count) = (new Link[Floor.Write(vertex, ref plain)], 0);
        int? common = links is [] ? null : contacts.LetterAround(PositionOf(vertex), lattice.Reach, near);
        foreach (ref readonly Link link in plain.AsSpan(0, links.Length))
        {
            if (
                (
                    common
                    ?? contacts.LetterOf(DriveOf(vertex, link.Transition, link.Target), PositionOf(link.Target), near)
                ) is
                { } letter
            )
            {
                links[count++] = link with { Letter = letter };
            }
        }

        Array.Resize(ref links, count);
        return links;
    }
}
