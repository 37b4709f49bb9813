using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Planning;

/// <summary>The space of one query: the labelled roadmap, and the transitions that were steered to join it.</summary>
/// <remarks>
/// A place is a vertex of the roadmap or an added state. Place p is vertex 2p, and vertex 2p + 1 when the transition
/// that leads there reaches the goal; nothing leaves the latter. Costs include the goal's, and are discounted.
/// </remarks>
internal sealed class QueryGraph(LabeledRoadmap labeled, Situation asked) : Space(asked.Word.Alphabet)
{
    private readonly Roadmap roadmap = labeled.Roadmap;
    private readonly Goal goal = asked.Goal;
    private readonly int firstPlace = labeled.VertexCount,
        firstJoin = labeled.Roadmap.Transitions.Length;
    private readonly List<State> places = [];
    private readonly List<(Trajectory Trajectory, bool FromRoadmap)> joins = [];
    private readonly Dictionary<int, List<Link>> joined = [];
    private readonly Dictionary<int, Link[]> leaving = [];
    private readonly Dictionary<int, double> placeCosts = [];
    private readonly PriorityQueue<(Trajectory Trajectory, int Target), double> waiting = new();
    private readonly ulong[] letter = new ulong[asked.Word.Alphabet.Words];

    public Situation Asked => asked;

    /// <summary>The seconds from the start to the roadmap's first layer, which lies at the end of a letter.</summary>
    public double Lead => asked.Word.SecondsLeft + (asked.IsLateInLetter ? Horizon.Duration : 0);

    /// <summary>The transitions in a plan of full length.</summary>
    public int FullLength => Horizon.Layers + (asked.IsLateInLetter ? 1 : 0);

    /// <summary>
    /// The frame in which the start, carrying straight on, is at the origin one transition before that layer.
    /// </summary>
    public Frame OwnFrame
    {
        get
        {
            double early = Lead - Horizon.Duration;
            Point2 origin = asked.Start.Pose.Place(new Point2(asked.Start.Speed * early, 0));
            return new Frame(origin.X, origin.Y, asked.Start.Heading, asked.Start.Time + early);
        }
    }

    public RoadmapSettings Horizon => roadmap.Settings!;

    /// <summary>The roadmap's vertices to which the start has been steered, with or without success.</summary>
    public HashSet<int> Tried { get; } = [];

    /// <summary>How many of those it could reach.</summary>
    public int JoinCount { get; private set; }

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
    public void Reset(Frame frame, bool exact)
    {
        labeled.Relabel(asked.Scene, frame);
        Exact = exact;
        places.Clear();
        joins.Clear();
        Tried.Clear();
        waiting.Clear();
        JoinCount = 0;
        joined.Clear();
        leaving.Clear();
        placeCosts.Clear();
        places.Add(asked.Start);
    }

    public void MakeExact()
    {
        Exact = true;
        leaving.Clear();
    }

    /// <summary>
    /// Adds a trajectory that leads to a vertex, or else to a new one, as one transition for each letter that it spans.
    /// Returns the vertex where it ends, or where it reaches the goal.
    /// </summary>
    public int Add(int source, Trajectory trajectory, int? target = null, bool fromRoadmap = false)
    {
        double extra = Extra(source, target);
        Trajectory[] parts =
        [
            .. asked.Word.Cut(trajectory, asked.LetterEnd(trajectory.StartTime) - trajectory.StartTime),
        ];
        for (int i = 0; i < parts.Length && !IsAtGoal(source); (i, extra) = (i + 1, 0))
        {
            source = AddTransition(source, parts[i], i + 1 < parts.Length ? null : target, extra);
            joins.Add((parts[i], fromRoadmap));
        }

        return source;
    }

    /// <summary>Sets a join from the start aside, to be labelled and added only if it may be of use.</summary>
    public void Offer(Trajectory trajectory, int target)
    {
        JoinCount++;
        waiting.Enqueue((trajectory, target), asked.IsLateInLetter ? 0 : CostOf(trajectory) + Extra(Start, target));
    }

    /// <summary>
    /// Adds the cheapest joins that were set aside, up to a number and below a cost. Tells whether there were any.
    /// </summary>
    public bool Admit(int count, double below)
    {
        int before = waiting.Count;
        for (
            ;
            before - waiting.Count < count && waiting.TryPeek(out var join, out double cost) && cost < below;
            waiting.Dequeue()
        )
        {
            Add(Start, join.Trajectory, join.Target);
        }

        return waiting.Count < before;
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

        double discount = own is [] ? 0 : Discount(StateOf(vertex).Time);
        links = new Link[own.Length + (added?.Count ?? 0)];
        for (int i = 0; i < own.Length; i++)
        {
            links[i] = LinkOf(own[i], discount);
        }

        added?.CopyTo(links, own.Length);
        foreach (Link link in links.AsSpan(0, own.Length))
        {
            if (!asked.Word.IsForbidden(link.Letter))
            {
                Expect(link.Target);
            }
        }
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

    private int AddTransition(int source, Trajectory trajectory, int? target, double extra)
    {
        State end = trajectory.End;
        if (target is null)
        {
            target = Start + (2 * places.Count);
            places.Add(end);
        }

        bool reaches = goal.MayBeReached(trajectory.Start, end) && goal.IsReachedBy(trajectory);
        int vertex = target.Value | (reaches ? 1 : 0);
        joined.TryAdd(source, []);
        joined[source]
            .Add(
                new Link(
                    firstJoin + joins.Count,
                    vertex,
                    asked.LetterOf(trajectory),
                    CostOf(trajectory) + extra,
                    trajectory.Duration
                )
            );
        leaving.Remove(source);
        Expect(vertex);
        return vertex;
    }

    /// <summary>Has the transitions that leave a vertex labelled along with the next that are read.</summary>
    private void Expect(int vertex)
    {
        if (vertex < Start && !IsAtGoal(vertex))
        {
            labeled.Expect(vertex / 2);
        }
    }

    private int Read(int transition)
    {
        Array.Clear(letter);
        if (Exact)
        {
            labeled.RefinedLetter(transition, letter);
        }
        else
        {
            labeled.Letter(transition, letter);
        }

        if (asked.Word.Ticks.Names is not [])
        {
            asked.AddTicks(labeled.TrajectoryOf(transition), letter);
        }

        return asked.Word.Number(letter);
    }

    private Link LinkOf(int transition, double discount)
    {
        ref readonly Transition t = ref roadmap.Transitions[transition];
        bool reaches =
            !goal.IsEndless
            && goal.MayBeReached(labeled.StateOf(t.Source), labeled.StateOf(t.Target))
            && goal.IsReachedBy(labeled.TrajectoryOf(transition));
        if (!placeCosts.TryGetValue(t.Target, out double there))
        {
            placeCosts[t.Target] = there = goal.CostAt(labeled.StateOf(t.Target));
        }

        int vertex = VertexOf(t.Target) | (reaches ? 1 : 0);
        return new Link(transition, vertex, Read(transition), discount * (t.Cost + there), Horizon.Duration);
    }

    private double Extra(int source, int? target) => source == Start && target != Intention.Vertex ? Intention.Cost : 0;

    private double CostOf(Trajectory trajectory) =>
        Discount(trajectory.StartTime) * (roadmap.Robot.Cost.Cost(trajectory) + goal.CostAt(trajectory.End));

    private double Discount(double time) => Math.Pow(asked.Settings.Discount, asked.LetterAt(time));
}
