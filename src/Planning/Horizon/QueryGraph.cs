using System.Runtime.InteropServices;
using LtlPlan.Abstraction;

namespace LtlPlan.Planning;

/// <summary>The graph of one query: the labelled roadmap, and the transitions that were steered to join it.</summary>
/// <remarks>
/// A place is a vertex of the roadmap or an added state. Place p is vertex 2p, and vertex 2p + 1 when the transition
/// that leads there reaches the goal; nothing leaves the latter. Costs include the goal's, and are discounted.
/// </remarks>
internal sealed class QueryGraph(LabeledRoadmap labeled, double discount) : ITransitionSystem
{
    private readonly Roadmap roadmap = labeled.Roadmap;
    private readonly int firstPlace = labeled.VertexCount,
        firstLink = labeled.Roadmap.Transitions.Length;
    private readonly double step = labeled.Roadmap.Settings!.Duration;
    private readonly double[] discounts =
    [
        .. Enumerable.Range(0, labeled.Roadmap.Settings.Layers + 2).Select(k => Math.Pow(discount, k)),
    ];
    private readonly List<State> places = [];
    private readonly List<Link> links = [];
    private readonly Dictionary<int, List<int>> extended = [];
    private readonly Dictionary<int, ulong> refined = [];
    private readonly Dictionary<int, bool> reaching = [];
    private readonly double[] placeCosts = new double[labeled.VertexCount];
    private Goal goal = Goal.Minimising(_ => 0);

    public IReadOnlyList<string> Propositions => labeled.Propositions;

    public int VertexCount => 2 * (firstPlace + places.Count);

    public int Start => 2 * firstPlace;

    /// <summary>Whether every letter is made exact as it is read.</summary>
    public bool Exact { get; set; }

    /// <summary>
    /// The vertex that the first transition is meant to reach, and what it costs to begin any other way.
    /// </summary>
    public (int? Vertex, double Cost) Intention { get; set; }

    public static int VertexOf(int roadmapVertex) => 2 * roadmapVertex;

    public static bool IsAtGoal(int vertex) => (vertex & 1) != 0;

    /// <summary>Begins a query, after the roadmap has been relabelled.</summary>
    public void Reset(in State start, Goal queryGoal)
    {
        goal = queryGoal;
        places.Clear();
        links.Clear();
        extended.Clear();
        refined.Clear();
        reaching.Clear();
        Array.Fill(placeCosts, double.NaN);
        places.Add(start);
    }

    /// <summary>
    /// Adds a transition, with its exact letter, to a vertex or else to a new one. Returns that vertex.
    /// </summary>
    public int Add(int source, Trajectory trajectory, int? target = null, bool fromRoadmap = false)
    {
        State end = trajectory.End;
        if (target is null)
        {
            target = VertexCount;
            places.Add(end);
        }

        bool reaches = goal.MayBeReached(trajectory.Start, end) && goal.IsReachedBy(trajectory);
        double cost =
            Discount(trajectory.StartTime - labeled.Frame.Time)
            * (roadmap.Robot.Cost.Cost(trajectory) + goal.CostAt(end));
        cost += source == Start && target != Intention.Vertex ? Intention.Cost : 0;
        int vertex = target.Value | (reaches ? 1 : 0);
        if (!extended.TryGetValue(source, out List<int>? leaving))
        {
            extended[source] = leaving = [.. Outgoing(source)];
        }

        leaving.Add(firstLink + links.Count);
        links.Add(new Link(vertex, trajectory, cost, labeled.LetterOf(trajectory), fromRoadmap));
        return vertex;
    }

    public State StateOf(int vertex) => vertex < Start ? labeled.StateOf(vertex / 2) : places[(vertex - Start) / 2];

    public Trajectory TrajectoryOf(int transition) =>
        transition < firstLink ? labeled.TrajectoryOf(transition) : links[transition - firstLink].Trajectory;

    public bool IsFromRoadmap(int transition) => transition < firstLink || links[transition - firstLink].FromRoadmap;

    public ReadOnlySpan<int> Outgoing(int vertex) =>
        IsAtGoal(vertex) ? []
        : extended.TryGetValue(vertex, out List<int>? leaving) ? CollectionsMarshal.AsSpan(leaving)
        : vertex < Start ? roadmap.Outgoing(vertex / 2)
        : [];

    public int Target(int transition)
    {
        if (transition >= firstLink)
        {
            return links[transition - firstLink].Target;
        }

        ref readonly Transition t = ref roadmap.Transitions[transition];
        bool reaches = false;
        if (
            goal.MayBeReached(labeled.StateOf(t.Source), labeled.StateOf(t.Target))
            && !reaching.TryGetValue(transition, out reaches)
        )
        {
            reaching[transition] = reaches = goal.IsReachedBy(labeled.TrajectoryOf(transition));
        }

        return VertexOf(t.Target) | (reaches ? 1 : 0);
    }

    public double Cost(int transition)
    {
        if (transition >= firstLink)
        {
            return links[transition - firstLink].Cost;
        }

        ref readonly Transition t = ref roadmap.Transitions[transition];
        if (double.IsNaN(placeCosts[t.Target]))
        {
            placeCosts[t.Target] = goal.CostAt(labeled.StateOf(t.Target));
        }

        return Discount(roadmap.Vertices[t.Target].Time - step) * (t.Cost + placeCosts[t.Target]);
    }

    public double Duration(int transition) => step;

    public ulong Letter(int transition) =>
        transition >= firstLink ? links[transition - firstLink].Letter
        : !Exact ? labeled.Letter(transition)
        : refined.TryGetValue(transition, out ulong letter) ? letter
        : refined[transition] = labeled.RefinedLetter(transition);

    public bool Correct(int transition)
    {
        if (transition >= firstLink)
        {
            return false;
        }

        ulong before = Letter(transition);
        labeled.Correct(transition);
        return (refined[transition] = labeled.Letter(transition)) != before;
    }

    private double Discount(double elapsed) => discounts[(int)((elapsed / step) + 0.5)];

    private readonly record struct Link(int Target, Trajectory Trajectory, double Cost, ulong Letter, bool FromRoadmap);
}
