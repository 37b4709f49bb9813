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

    private static Frame FrameAt(in State start) => new(start.X, start.Y, start.Heading, start.Time);

    /// <summary>
    /// A frame in which a vertex of the first layer has the intended pose. Of the vertices near the intention, it takes
    /// the one whose other coordinates match best, that has a transition to near the state after, and that the start
    /// can reach.
    /// </summary>
    public (Frame Frame, int Vertex)? Anchor(QueryGraph graph, State intention, State? after)
    {
        State start = graph.Asked.Start,
            local = intention.ToLocal(graph.OwnFrame);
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
            var frame = new Frame(origin.X, origin.Y, heading, graph.OwnFrame.Time);
            if (steering.Connect(start, state.ToWorld(frame)) is not null)
            {
                return (frame, vertex);
            }
        }

        return null;
    }

    /// <summary>
    /// Joins the start to the anchor and its neighbours, or without one, to those of carrying straight on.
    /// </summary>
    public void JoinNear(QueryGraph graph, Frame frame, int? anchor)
    {
        State likely = anchor is { } a
            ? roadmap.Vertices[a]
            : sampler.Coast(graph.Asked.Start.ToLocal(frame), graph.Lead);
        JoinNearest(graph, frame, likely, Math.Max(1, joins / 6));
    }

    /// <summary>Joins the start to vertices near some intentions, and to a spread of all that it can reach.</summary>
    public void JoinAround(QueryGraph graph, Frame frame, IEnumerable<State> intentions)
    {
        foreach (State intention in intentions)
        {
            JoinNearest(graph, frame, intention.ToLocal(frame), 1 + (joins / 16));
        }

        State local = graph.Asked.Start.ToLocal(frame);
        var random = new Random(1);
        Span<int> nearest = stackalloc int[Neighbours];
        for (int wish = 0; wish < 2 * joins && graph.JoinCount < joins; wish++)
        {
            foreach (int vertex in first.Nearest(sampler.Successor(local, graph.Lead, random), nearest))
            {
                if (Join(graph, frame, vertex))
                {
                    break;
                }
            }
        }
    }

    /// <summary>
    /// Joins the start to every vertex of the first layer that it can reach: the last resort in a tight spot.
    /// </summary>
    public void JoinAll(QueryGraph graph, Frame frame)
    {
        for (int vertex = 0; vertex < firstCount; vertex++)
        {
            Join(graph, frame, vertex);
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
