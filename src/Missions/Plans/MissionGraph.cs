using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// What one query searches: the open roadmap, and the few vertices and transitions that are added for the query.
/// </summary>
internal sealed class MissionGraph : ITransitionSystem
{
    private readonly OpenRoadmap open;
    private readonly Lattice lattice;
    private readonly MissionRegion[] regions;
    private readonly Frame frame;
    private readonly (int Transition, int Target, double Cost, ulong Letter)[] edges;
    private readonly List<(Drive Drive, int Target, ulong Letter)> joins = [];
    private readonly List<State> added = [];

    // Per vertex, the regions that it is an arrival in.
    private readonly List<ulong> arrivals;

    // The transitions of the vertices where they are not just the open roadmap's.
    private readonly Dictionary<int, int[]> changed = [];

    public MissionGraph(OpenRoadmap open, Lattice lattice, MissionRegion[] regions)
    {
        (this.open, this.lattice, this.regions, frame, edges) = (
            open,
            lattice,
            regions,
            lattice.Sites.Map.Origin,
            open.Edges
        );
        Propositions = [.. regions.Select(region => region.Name)];
        arrivals = new List<ulong>(open.Roadmap.Vertices.Length + 64);
        foreach (ref readonly State vertex in open.Roadmap.Vertices)
        {
            arrivals.Add(Arrivals(vertex.Position));
        }
    }

    public IReadOnlyList<string> Propositions { get; }

    public int VertexCount => arrivals.Count;

    public ReadOnlySpan<int> Outgoing(int vertex) =>
        changed.TryGetValue(vertex, out int[]? own) ? own : open.Outgoing(vertex);

    public int Target(int transition) => transition < edges.Length ? edges[transition].Target : Join(transition).Target;

    public double Cost(int transition) =>
        transition < edges.Length ? edges[transition].Cost : lattice.Cost(Join(transition).Drive);

    public double Duration(int transition) =>
        transition < edges.Length
            ? open.Roadmap.Transitions[edges[transition].Transition].Duration
            : Join(transition).Drive.Duration;

    public ulong Letter(int transition) =>
        (transition < edges.Length ? edges[transition].Letter : Join(transition).Letter) | arrivals[Target(transition)];

    /// <summary>
    /// A transition that exact geometry finds in contact with an obstacle is removed. Joins are exact from the start.
    /// </summary>
    public bool Correct(int transition)
    {
        if (transition >= edges.Length)
        {
            return false;
        }

        if (LetterOf(DriveOf(transition)) is { } letter)
        {
            return edges[transition].Letter != (edges[transition].Letter = letter);
        }

        int source = open.Roadmap.Transitions[edges[transition].Transition].Source;
        changed[source] = [.. Outgoing(source).ToArray().Except([transition])];
        return true;
    }

    /// <summary>A vertex's state in the map's frame.</summary>
    public State StateOf(int vertex) =>
        vertex < open.Roadmap.Vertices.Length
            ? open.Roadmap.Vertices[vertex]
            : added[vertex - open.Roadmap.Vertices.Length];

    /// <summary>A transition's trajectory in the map's frame.</summary>
    public Drive DriveOf(int transition) =>
        transition < edges.Length
            ? (Drive)open.Roadmap.TrajectoryOf(edges[transition].Transition)
            : Join(transition).Drive;

    /// <summary>Adds a vertex without transitions.</summary>
    public int AddVertex(in State state)
    {
        added.Add(state);
        changed[VertexCount] = [];
        arrivals.Add(Arrivals(state.Position));
        return VertexCount - 1;
    }

    /// <summary>Adds a transition, unless there is no trajectory or it meets an obstacle.</summary>
    public bool AddJoin(int source, int target, Drive? drive) => AddJoin(source, target, drive, LetterOf(drive));

    /// <summary>The same for a caller that has already asked <see cref="LetterOf"/> about the trajectory.</summary>
    public bool AddJoin(int source, int target, Drive? drive, ulong? letter)
    {
        if (drive is null || letter is null)
        {
            return false;
        }

        changed[source] = [.. Outgoing(source), edges.Length + joins.Count];
        joins.Add((drive, target, letter.Value));
        return true;
    }

    /// <summary>
    /// The exact letter, but for arrivals, of a trajectory in the map's frame. Null if there is none, or it meets an
    /// obstacle.
    /// </summary>
    public ulong? LetterOf(Drive? drive) => drive is null ? null : open.LetterOf(drive.ToWorld(frame));

    /// <summary>The exact letter of standing in a state, or null if that meets an obstacle.</summary>
    public ulong? StandingLetter(in State state) => LetterOf(new Manoeuvre(state)) | Arrivals(state.Position);

    private (Drive Drive, int Target, ulong Letter) Join(int transition) => joins[transition - edges.Length];

    private ulong Arrivals(Point2 local)
    {
        var (x, y) = frame.Origin.Place(local);
        ulong letter = 0;
        for (int i = 0; i < regions.Length; i++)
        {
            var (_, shape, when) = regions[i];
            Box box = shape.Extent.Plane;
            letter |=
                when == Reading.Arriving && box.X.Contains(x) && box.Y.Contains(y) && shape.Contains(x, y)
                    ? 1UL << i
                    : 0;
        }

        return letter;
    }
}
