using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// Joins to the roadmap what lies between its vertices: the start, and regions that are too small to hold one.
/// </summary>
internal sealed class Joiner(MissionSpace space)
{
    // Poses that differ by less than this, in metres and radians, are the same but for rounding.
    private const double Same = 1e-7;

    private readonly Lattice lattice = space.Floor.Lattice;
    private readonly Sites sites = space.Floor.Lattice.Sites;
    private readonly List<int> added = [];
    private readonly HashSet<int> reached = [];

    /// <summary>
    /// How many joins lead to, and come from, sites where every heading fits. Only those count, since a row of sites
    /// along a wall may lead nowhere.
    /// </summary>
    public (int To, int From) OpenJoins { get; private set; }

    /// <summary>The sweep of a body that stands still in the world.</summary>
    public static Sweep Standing(Body body, Point2 at, double heading = 0) =>
        new(body, new Manoeuvre(new State(at.X, at.Y, heading)));

    /// <summary>
    /// Gives a region that no site serves a vertex at its middle, and two on cells where the robot has room.
    /// </summary>
    public void Serve(MissionRegion region)
    {
        Region shape = region.Shape;
        Body disc = Body.Round(region.When == Reading.Arriving ? 0 : sites.InnerRadius);
        Box box = shape.Extent.Plane.Grown(disc.Reach);
        if (!double.IsFinite(box.X.Max - box.X.Min + box.Y.Max - box.Y.Min))
        {
            return;
        }

        bool Serves(Point2 world) =>
            region.When switch
            {
                Reading.Arriving => shape.Contains(world.X, world.Y),
                Reading.Touching => shape.IsTouchedBy(Standing(disc, world)),
                _ => !shape.Complement().IsTouchedBy(Standing(disc, world)),
            };

        Pose origin = sites.Map.Origin.Origin;
        Box local = sites.Map.InOwnFrame(box);
        IEnumerable<Cell> cells =
            from y in Cells(local.Y, sites.Map.Height)
            from x in Cells(local.X, sites.Map.Width)
            where sites.Room[x, y]
            select new Cell(x, y);

        // A transition that stays inside needs both its ends there.
        if (
            cells
                .Where(c => sites[c.X, c.Y] >= 0 && Serves(sites.Map.CentreOf(c.X, c.Y)))
                .Skip(region.When == Reading.Inside ? 1 : 0)
                .Any()
        )
        {
            return;
        }

        Point2[] serving = [.. cells.Where(c => Serves(sites.Map.CentreOf(c.X, c.Y))).Select(sites.Centre)];
        IEnumerable<Point2> middles = shape
            .OutlinesAt(0)
            .Where(outline => outline.Rings is [{ Count: >= 3 }, ..])
            .SelectMany(outline => Polygons.Points(Polygons.FromOutline(outline.Rings[0]).InteriorPoint))
            .Prepend(new Point2(box.X.Min + box.X.Max, box.Y.Min + box.Y.Max) * 0.5)
            .Where(point => shape.Contains(point.X, point.Y))
            .Take(1)
            .Select(origin.Locate);
        Point2[] spread = serving is [] ? [] : [serving[serving.Length / 4], serving[3 * serving.Length / 4]];
        foreach (Point2 point in middles.Concat(spread))
        {
            foreach (double heading in lattice.Headings)
            {
                Add(new State(point.X, point.Y, heading), entered: true);
            }
        }
    }

    /// <summary>Whether a join leads to a vertex from a site at which every heading fits.</summary>
    public bool IsEntered(int vertex) => reached.Contains(vertex);

    /// <summary>The vertex of a pose. A robot that turns on the spot gets there at any heading, and turns.</summary>
    public int AddPose(MissionRegion region)
    {
        State pose = new State(region.Middle.X, region.Middle.Y, region.Heading!.Value).ToLocal(sites.Map.Origin);
        foreach (double heading in lattice.TurnsOnTheSpot ? lattice.Headings : [])
        {
            Add(pose with { Heading = heading }, entered: true);
        }

        return Add(pose, entered: true);
    }

    /// <summary>
    /// The vertex of the start. Without a heading it is one that has the transitions of each of the roadmap's headings,
    /// and of some further ones in the map's frame.
    /// </summary>
    public int Start(Point2 position, double? heading, params double[] further)
    {
        State local = new State(position.X, position.Y, heading ?? 0).ToLocal(sites.Map.Origin);
        if (lattice.IsGrid && sites[(int)local.X, (int)local.Y] is >= 0 and int site)
        {
            return site;
        }

        if (heading is not null || lattice.Headings is [_])
        {
            return Add(local, entered: false);
        }

        int start = space.AddVertex(local);
        List<int> stances = [];
        foreach (double any in lattice.Headings.Union(further))
        {
            int turned = Add(local with { Heading = any }, entered: false);
            stances.AddRange(
                space.LetterOf(new Manoeuvre(space.StateOf(turned)), local.Position) is null ? [] : [turned]
            );
            foreach (var (transition, target, letter, _, _) in space.Leaving(turned).ToArray())
            {
                space.AddJoin(start, target, space.DriveOf(turned, transition, target), letter);
            }
        }

        space.OpenHeadings[start] = [.. stances];
        return start;
    }

    /// <summary>A new vertex without transitions, to which later ones may be joined.</summary>
    public int AddAlone(State state)
    {
        added.Add(space.AddVertex(state));
        return added[^1];
    }

    /// <summary>The vertex with a state, which is added and joined to its neighbours if there is none.</summary>
    public int Add(State state, bool entered)
    {
        int[] close =
        [
            .. sites
                .Near(state.Position, sites.Spacing)
                .Union(sites.Near(state.Position, lattice.JoinRadius, Stride())),
        ];
        IEnumerable<int> VerticesAt(int site) =>
            lattice.Headings.Select(
                (_, heading) => space.Floor.Fits(site, heading) ? lattice.Vertex(site, heading) : -1
            );
        int[][] vertices = Array.ConvertAll(close, site => VerticesAt(site).ToArray());
        HashSet<int> open = [.. vertices.Where(all => !all.Contains(-1)).SelectMany(all => all)];
        int[] near =
        [
            .. vertices.SelectMany(all => all).Where(vertex => vertex >= 0),
            .. added.Where(vertex => (space.StateOf(vertex).Position - state.Position).Length <= lattice.JoinRadius),
        ];
        foreach (int vertex in near)
        {
            State other = space.StateOf(vertex);
            if (
                (other.Position - state.Position).Length < Same
                && (lattice.Headings is [_] || Math.Abs(Lattice.Turn(other.Heading, state.Heading)) < Same)
            )
            {
                return vertex;
            }
        }

        int own = space.AddVertex(state);
        foreach (int vertex in near)
        {
            bool leaves = space.AddJoin(own, vertex, lattice.Join(state, space.StateOf(vertex))),
                enters = entered && space.AddJoin(vertex, own, lattice.Join(space.StateOf(vertex), state));
            if (open.Contains(vertex))
            {
                OpenJoins = (OpenJoins.To + (leaves ? 1 : 0), OpenJoins.From + (enters ? 1 : 0));
                reached.UnionWith(enters ? [own] : []);
            }
        }

        added.AddRange(entered ? [own] : []);
        return own;
    }

    private IEnumerable<int> Cells(Interval range, int count)
    {
        int first = (int)Math.Clamp(range.Min / sites.Map.Resolution, 0, count);
        return Enumerable.Range(first, (int)Math.Clamp((range.Max / sites.Map.Resolution) + 1, first, count) - first);
    }

    /// <summary>
    /// The cells between the sites that are tried, which leaves a few hundred within the radius of a join.
    /// </summary>
    private int Stride()
    {
        int cells = (int)Math.Clamp(lattice.JoinRadius / sites.Map.Resolution / 8, 1, OccupancyMap.MaxSide);
        return cells <= Sites.FineStep ? cells : Math.Max(1, cells / sites.Step) * sites.Step;
    }
}
