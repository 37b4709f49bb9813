using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Planning;

/// <summary>The vertices of the first layer to which the start is steered. Each includes those before it.</summary>
internal enum Reach
{
    /// <summary>The one that lies on the intention.</summary>
    Anchor,

    /// <summary>Its neighbours, or without an anchor, those of carrying straight on.</summary>
    Near,

    /// <summary>Those near other intentions, and a spread of what the start can reach.</summary>
    Around,

    /// <summary>Every one: the last resort in a tight spot.</summary>
    All,
}

/// <summary>Lays the roadmap down for a query, and steers the only transitions that are not precomputed.</summary>
internal sealed class Joiner
{
    private const int Neighbours = 4;
    private const int AnchorCandidates = 32;
    private const int GoalJoins = 48;

    // In an anchor's misfit, wheels that are set otherwise than intended count several times over, since they make the
    // whole join weave. How far the roadmap is shifted and how near it leads to the next state count little.
    private const double SteeringWeight = 5,
        ShiftWeight = 0.002,
        OnwardWeight = 0.02,
        DeadEnd = 1000;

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

    private static Frame FrameAt(in State start) => new(start.X, start.Y, start.Heading, start.Time);

    /// <summary>
    /// Frames in which a vertex of the first layer has the intended pose, and can be reached from the start. First come
    /// the vertices whose other coordinates match best, and that have a transition to near the state after.
    /// </summary>
    public IEnumerable<(Frame Frame, int? Anchor)> Anchors(QueryGraph graph, State intention, State? after)
    {
        State start = graph.Asked.Start,
            local = intention.ToLocal(graph.OwnFrame);
        State? next = after?.ToLocal(FrameAt(intention));

        // Any vertex can be moved to the pose, and most lie straight ahead.
        State ahead = local with { X = local.Position.Length, Y = 0, Heading = 0 };
        var candidates = new PriorityQueue<(int Vertex, bool IsWeighed), double>();
        foreach (int vertex in Candidates(local).Union(Candidates(ahead)))
        {
            candidates.Enqueue((vertex, next is null), Misfit(roadmap.Vertices[vertex], local));
        }

        while (candidates.TryDequeue(out var candidate, out double misfit))
        {
            // What follows a vertex takes longest to weigh, and can only add to its misfit.
            int vertex = candidate.Vertex;
            if (!candidate.IsWeighed)
            {
                candidates.Enqueue((vertex, true), misfit + OnwardMisfit(vertex, next!.Value));
                continue;
            }

            State state = roadmap.Vertices[vertex];
            double heading = intention.Heading - state.Heading;
            Point2 origin = intention.Position - new Pose(0, 0, heading).Turn(state.Position);
            var frame = new Frame(origin.X, origin.Y, heading, graph.OwnFrame.Time);
            if (steering.Connect(start, state.ToWorld(frame)) is not null)
            {
                yield return (frame, vertex);
            }
        }
    }

    /// <summary>Joins the start to the vertices within a reach that it has not been steered to yet.</summary>
    public void Join(QueryGraph graph, Frame frame, Reach reach, int? anchor, IEnumerable<State> intentions)
    {
        State start = graph.Asked.Start.ToLocal(frame);
        if (anchor is { } vertex)
        {
            Join(graph, frame, vertex);
        }

        if (reach >= Reach.Near)
        {
            State likely = anchor is null ? sampler.Coast(start, graph.Lead) : roadmap.Vertices[anchor.Value];
            JoinNearest(graph, frame, likely, Math.Max(1, joins / 6));
        }

        if (reach == Reach.Around)
        {
            foreach (State intention in intentions)
            {
                JoinNearest(graph, frame, intention.ToLocal(frame), 1 + (joins / 16));
            }

            JoinSpread(graph, frame, start);
        }

        for (int any = 0; reach == Reach.All && any < firstCount; any++)
        {
            Join(graph, frame, any);
        }
    }

    /// <summary>
    /// Joins the targets to the best of the vertices that were reached between a half and one and a half transitions
    /// before them. Returns whether any was added.
    /// </summary>
    public bool JoinGoal(QueryGraph graph, Func<int, IEnumerable<int>> reachedAfter, State[] targets)
    {
        double now = graph.Asked.Start.Time;
        int count = 0;
        foreach (
            var group in targets
                .Where(t => t.Time > now + 1e-9)
                .GroupBy(t => Math.Max(0, graph.Asked.LetterAt(t.Time - (step / 2))))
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
                    graph.Add(vertex, join);
                    count++;
                }
            }
        }

        return count > 0;
    }

    private int[] Candidates(in State near) => first.Nearest(near, stackalloc int[AnchorCandidates]).ToArray();

    /// <summary>How far a vertex is from an intention once it has been laid on it.</summary>
    private double Misfit(in State vertex, in State intention)
    {
        State laid = vertex with
        {
            X = intention.X,
            Y = intention.Y,
            Heading = intention.Heading,
            Steering = double.Lerp(intention.Steering, vertex.Steering, SteeringWeight),
        };
        return Distance(intention, laid) + (ShiftWeight * Distance(intention, vertex));
    }

    /// <summary>How near a vertex's transitions lead to a state that is given in the vertex's own frame.</summary>
    private double OnwardMisfit(int vertex, in State next)
    {
        Frame own = FrameAt(roadmap.Vertices[vertex]);
        double least = DeadEnd;
        foreach (int transition in roadmap.Outgoing(vertex))
        {
            least = Math.Min(
                least,
                Distance(next, roadmap.Vertices[roadmap.Transitions[transition].Target].ToLocal(own))
            );
        }

        return OnwardWeight * least;
    }

    private void JoinSpread(QueryGraph graph, Frame frame, in State start)
    {
        var random = new Random(1);
        Span<int> nearest = stackalloc int[Neighbours];
        for (int wish = 0; wish < 2 * joins && graph.JoinCount < joins; wish++)
        {
            foreach (int vertex in first.Nearest(sampler.Successor(start, graph.Lead, random), nearest))
            {
                if (Join(graph, frame, vertex))
                {
                    break;
                }
            }
        }
    }

    private void JoinNearest(QueryGraph graph, Frame frame, in State local, int count)
    {
        foreach (int vertex in first.Nearest(local, new int[count]))
        {
            Join(graph, frame, vertex);
        }
    }

    private bool Join(QueryGraph graph, Frame frame, int vertex)
    {
        Trajectory? trajectory = graph.Tried.Add(vertex)
            ? steering.Connect(graph.Asked.Start, roadmap.Vertices[vertex].ToWorld(frame))
            : null;
        if (trajectory is not null)
        {
            graph.Offer(trajectory, QueryGraph.VertexOf(vertex));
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
