using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Planning;

/// <summary>The space of one query: the labelled roadmap, and the transitions that were steered to join it.</summary>
/// <remarks>
/// A place is a vertex of the roadmap or an added state. Place p is vertex 2p, and vertex 2p + 1 when the transition
/// that leads there reaches the goal; nothing leaves the latter. Costs include the goal's, and are discounted.
/// </remarks>
internal sealed class QueryGraph(LabeledRoadmap labeled, double discount) : Space(new Alphabet(labeled.Propositions))
{
    private readonly Roadmap roadmap = labeled.Roadmap;
    private readonly int firstPlace = labeled.VertexCount,
        firstJoin = labeled.Roadmap.Transitions.Length;
    private readonly double[] discounts =
    [
        .. Enumerable.Range(0, labeled.Roadmap.Settings!.Layers + 2).Select(k => Math.Pow(discount, k)),
    ];
    private readonly List<State> places = [];
    private readonly List<(Trajectory Trajectory, bool FromRoadmap)> joins = [];
    private readonly Dictionary<int, List<Link>> joined = [];
    private readonly Dictionary<int, Link[]> leaving = [];
    private readonly double[] placeCosts = new double[labeled.VertexCount];
    private readonly ulong[] letter = new ulong[labeled.LetterWords];
    private Goal goal = Goal.Minimising(_ => 0);

    public RoadmapSettings Horizon => roadmap.Settings!;

    public int Start => 2 * firstPlace;

    /// <summary>Whether every letter is made exact as it is read.</summary>
    public bool Exact { get; private set; }

    /// <summary>
    /// The vertex that the first transition is meant to reach, and what it costs to begin any other way.
    /// </summary>
    public (int? Vertex, double Cost) Intention { get; set; }

    public (TimeSpan Rasterise, TimeSpan Label) Times => labeled.Times;

    public static int VertexOf(int roadmapVertex) => 2 * roadmapVertex;

    public static bool IsAtGoal(int vertex) => (vertex & 1) != 0;

    /// <summary>Lays the roadmap in a frame, with a start that is not joined to it yet.</summary>
    public void Reset(Situation asked, Frame frame, bool exact)
    {
        labeled.Relabel(asked.Scene, frame);
        (goal, Exact) = (asked.Goal, exact);
        places.Clear();
        joins.Clear();
        joined.Clear();
        leaving.Clear();
        Array.Fill(placeCosts, double.NaN);
        places.Add(asked.Start);
    }

    public void MakeExact()
    {
        Exact = true;
        leaving.Clear();
    }

    /// <summary>
    /// Adds a transition, with its exact letter, to a vertex or else to a new one. Returns that vertex.
    /// </summary>
    public int Add(int source, Trajectory trajectory, int? target = null, bool fromRoadmap = false)
    {
        State end = trajectory.End;
        if (target is null)
        {
            target = Start + (2 * places.Count);
            places.Add(end);
        }

        bool reaches = goal.MayBeReached(trajectory.Start, end) && goal.IsReachedBy(trajectory);
        double cost =
            Discount(trajectory.StartTime - labeled.Frame.Time)
            * (roadmap.Robot.Cost.Cost(trajectory) + goal.CostAt(end));
        cost += source == Start && target != Intention.Vertex ? Intention.Cost : 0;
        int vertex = target.Value | (reaches ? 1 : 0);
        labeled.LetterOf(trajectory, letter);
        joined.TryAdd(source, []);
        joined[source]
            .Add(new Link(firstJoin + joins.Count, vertex, Alphabet.Number(letter), cost, trajectory.Duration));
        joins.Add((trajectory, fromRoadmap));
        leaving.Remove(source);
        return vertex;
    }

    public State StateOf(int vertex) => vertex < Start ? labeled.StateOf(vertex / 2) : places[(vertex - Start) / 2];

    public Trajectory TrajectoryOf(int transition) =>
        transition < firstJoin ? labeled.TrajectoryOf(transition) : joins[transition - firstJoin].Trajectory;

    public bool IsFromRoadmap(int transition) => transition < firstJoin || joins[transition - firstJoin].FromRoadmap;

    public override ReadOnlySpan<Link> Leaving(int vertex)
    {
        ReadOnlySpan<int> own = vertex < Start && !IsAtGoal(vertex) ? roadmap.Outgoing(vertex / 2) : [];
        List<Link>? added = joined.GetValueOrDefault(vertex);
        Link[]? links = null;
        if ((own is [] && added is null) || leaving.TryGetValue(vertex, out links))
        {
            return links;
        }

        links = new Link[own.Length + (added?.Count ?? 0)];
        for (int i = 0; i < own.Length; i++)
        {
            links[i] = LinkOf(own[i]);
        }

        added?.CopyTo(links, own.Length);
        return leaving[vertex] = links;
    }

    /// <summary>A transition's letter as it is now known.</summary>
    public int LetterOf(in Link link) => link.Transition < firstJoin ? Read(link.Transition) : link.Letter;

    public override bool Correct(int source, in Link link)
    {
        if (
            link.Transition < firstJoin
            && labeled.Correct(link.Transition)
            && leaving.TryGetValue(source, out Link[]? links)
        )
        {
            links[Array.IndexOf(links, link)] = link with { Letter = LetterOf(link) };
        }

        return LetterOf(link) != link.Letter;
    }

    private int Read(int transition)
    {
        if (Exact)
        {
            labeled.RefinedLetter(transition, letter);
        }
        else
        {
            labeled.Letter(transition, letter);
        }

        return Alphabet.Number(letter);
    }

    private Link LinkOf(int transition)
    {
        ref readonly Transition t = ref roadmap.Transitions[transition];
        State end = labeled.StateOf(t.Target);
        bool reaches =
            goal.MayBeReached(labeled.StateOf(t.Source), end) && goal.IsReachedBy(labeled.TrajectoryOf(transition));
        if (double.IsNaN(placeCosts[t.Target]))
        {
            placeCosts[t.Target] = goal.CostAt(end);
        }

        double cost = Discount(roadmap.Vertices[t.Target].Time - Horizon.Duration) * (t.Cost + placeCosts[t.Target]);
        return new Link(transition, VertexOf(t.Target) | (reaches ? 1 : 0), Read(transition), cost, Horizon.Duration);
    }

    private double Discount(double elapsed) => discounts[(int)((elapsed / Horizon.Duration) + 0.5)];
}
