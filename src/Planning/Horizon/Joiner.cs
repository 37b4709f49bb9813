using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Planning;

/// <summary>Lays the roadmap down for a query, and steers the only transitions that are not precomputed.</summary>
internal sealed class Joiner
{
    private const int Neighbours = 4;
    private const int AnchorCandidates = 48;
    private const int GoalJoins = 48;

    private readonly Roadmap roadmap;
    private readonly ISampler sampler;
    private readonly ISteering steering;
    private readonly Layer first;
    private readonly double step;
    private readonly int joins,
        firstCount;

    public Joiner(Roadmap roadmap, int joins)
    {
        if (roadmap is not { Settings: { } settings, Robot.Sampler: { } robotSampler })
        {
            throw new ArgumentException(
                "Replanning needs a roadmap from Roadmap.Sample, with layers of time.",
                nameof(roadmap)
            );
        }

        (this.roadmap, this.joins, sampler, steering, step) = (
            roadmap,
            joins,
            robotSampler,
            roadmap.Robot.Steering,
            settings.Duration
        );
        while (firstCount < roadmap.Vertices.Length && roadmap.Vertices[firstCount].Time < 1.5 * step)
        {
            firstCount++;
        }

        first = new Layer(sampler, roadmap.Vertices[..firstCount]);
    }

    public static Frame FrameAt(in State start) => new(start.X, start.Y, start.Heading, start.Time);

    /// <summary>
    /// A frame in which a vertex of the first layer has the intended pose. Of the vertices near the intention, it takes
    /// the one whose other coordinates match best, that has a transition to near the state after, and that the start
    /// can reach.
    /// </summary>
    public (Frame Frame, int Vertex)? Anchor(State start, State intention, State? after)
    {
        State local = intention.ToLocal(FrameAt(start));
        State? next = after?.ToLocal(FrameAt(intention));
        double Misfit(int vertex)
        {
            State state = roadmap.Vertices[vertex];
            Frame own = FrameAt(state);
            double onward = next is null ? 0 : 1000;
            foreach (int transition in next is null ? [] : roadmap.Outgoing(vertex))
            {
                onward = Math.Min(
                    onward,
                    Distance(next!.Value, roadmap.Vertices[roadmap.Transitions[transition].Target].ToLocal(own))
                );
            }

            // Wheels that are set otherwise than intended make the whole join weave, so that counts several times over.
            State laid = state with
            {
                X = local.X,
                Y = local.Y,
                Heading = local.Heading,
                Steering = double.Lerp(local.Steering, state.Steering, 5),
            };
            return Distance(local, laid) + (0.002 * Distance(local, state)) + (0.02 * onward);
        }

        IEnumerable<int> candidates = first.Nearest(local, stackalloc int[AnchorCandidates]).ToArray().OrderBy(Misfit);
        foreach (int vertex in candidates)
        {
            State state = roadmap.Vertices[vertex];
            double heading = intention.Heading - state.Heading;
            Point2 origin = intention.Position - new Pose(0, 0, heading).Turn(state.Position);
            var frame = new Frame(origin.X, origin.Y, heading, start.Time);
            if (steering.Connect(start, state.ToWorld(frame)) is not null)
            {
                return (frame, vertex);
            }
        }

        return null;
    }

    /// <summary>
    /// Joins the start to the anchor and its neighbours. If <paramref name="others"/> is not null, also to vertices
    /// near those other intentions, and to a spread of all that the start can reach.
    /// </summary>
    public void JoinStart(QueryGraph graph, State start, Frame frame, int? anchor, IEnumerable<State>? others)
    {
        HashSet<int> tried = [];
        int count = 0;
        bool Try(int vertex)
        {
            bool joined = tried.Add(vertex) && Join(graph, start, frame, vertex);
            count += joined ? 1 : 0;
            return joined;
        }

        State local = start.ToLocal(frame);
        State likely = anchor is { } a ? roadmap.Vertices[a] : sampler.Coast(local, step);
        foreach (int vertex in first.Nearest(likely, new int[Math.Max(1, joins / 6)]))
        {
            Try(vertex);
        }

        if (others is null)
        {
            return;
        }

        foreach (
            int vertex in others.SelectMany(other =>
                first.Nearest(other.ToLocal(frame), new int[1 + (joins / 16)]).ToArray()
            )
        )
        {
            Try(vertex);
        }

        var random = new Random(1);
        Span<int> nearest = stackalloc int[Neighbours];
        for (int wish = 0; wish < 2 * joins && count < joins; wish++)
        {
            foreach (int vertex in first.Nearest(sampler.Successor(local, step, random), nearest))
            {
                if (Try(vertex))
                {
                    break;
                }
            }
        }
    }

    /// <summary>
    /// Joins the start to every vertex of the first layer that it can reach: the last resort in a tight spot.
    /// </summary>
    public void JoinAll(QueryGraph graph, State start, Frame frame)
    {
        for (int vertex = 0; vertex < firstCount; vertex++)
        {
            Join(graph, start, frame, vertex);
        }
    }

    /// <summary>
    /// Joins the targets to the best of the vertices that were reached between a half and one and a half transitions
    /// before them. A join that is longer than a transition is cut in two. Returns whether any was added.
    /// </summary>
    public bool JoinGoal(QueryGraph graph, Func<int, IEnumerable<int>> reachedAfter, State[] targets)
    {
        double now = graph.StateOf(graph.Start).Time;
        int count = 0;
        foreach (
            var group in targets
                .Where(t => t.Time > now + 1e-9)
                .GroupBy(t => Math.Max(0, (int)(((t.Time - now) / step) - 0.5)))
        )
        {
            int limit = count + GoalJoins;
            foreach (
                int vertex in reachedAfter(group.Key)
                    .Where(vertex => !QueryGraph.IsAtGoal(vertex))
                    .Distinct()
                    .TakeWhile(_ => count < limit)
            )
            {
                State from = graph.StateOf(vertex);
                var cheapest = group
                    .Select(target => steering.Connect(from, target))
                    .OfType<Trajectory>()
                    .OrderBy(roadmap.Robot.Cost.Cost);
                foreach (Trajectory join in cheapest.Take(vertex == graph.Start ? GoalJoins : 3))
                {
                    bool cut = join.Duration > step + 1e-9;
                    int middle = graph.Add(vertex, cut ? join.Slice(0, step) : join);
                    if (cut && !QueryGraph.IsAtGoal(middle))
                    {
                        graph.Add(middle, join.Slice(step, join.Duration));
                    }

                    count++;
                }
            }
        }

        return count > 0;
    }

    private bool Join(QueryGraph graph, in State start, Frame frame, int vertex)
    {
        Trajectory? trajectory = steering.Connect(start, roadmap.Vertices[vertex].ToWorld(frame));
        if (trajectory is not null)
        {
            graph.Add(graph.Start, trajectory, QueryGraph.VertexOf(vertex));
        }

        return trajectory is not null;
    }

    private float Distance(in State a, in State b)
    {
        Span<float> p = stackalloc float[sampler.Dimensions],
            q = stackalloc float[sampler.Dimensions];
        sampler.Embed(a, p);
        sampler.Embed(b, q);
        float sum = 0;
        for (int d = 0; d < p.Length; d++)
        {
            sum += (p[d] - q[d]) * (p[d] - q[d]);
        }

        return sum;
    }
}
