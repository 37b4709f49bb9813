using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// Leads chains of short transitions away from a pose that the roadmap may not serve, such as one beside a wall or in a
/// slanting lane: straight ahead and back, and where those never meet open space, along gentle arcs.
/// </summary>
internal sealed class Rails(MissionSpace space, Lattice lattice, Joiner joiner, CancellationToken cancellation)
{
    private const int MaxSteps = 512,
        MaxArcSteps = 64;

    // Joining a vertex to the roadmap takes up to hundreds of exact checks, so all rails together have a limit.
    private const int MaxJunctions = 2000;

    // The arcs' radii, in reaches of the footprint. The wider the arc, the less a corner swings out at its start.
    private static readonly double[] Radii = [4, 10, 20, 32, 64];

    private readonly double step = Math.Max(
        lattice.Sites.Map.Resolution,
        Math.Min(lattice.Sites.Spacing, lattice.Body.Reach / 2)
    );
    private int junctions;

    /// <summary>Adds a pose in the map's frame, with rails of up to some length along its heading.</summary>
    /// <param name="pose">The pose.</param>
    /// <param name="length">The length.</param>
    /// <param name="snug">
    /// Whether to begin with a very short step, which stays inside a region with little room.
    /// </param>
    public void Lay(State pose, double length, bool snug)
    {
        if (junctions++ >= MaxJunctions)
        {
            return;
        }

        int vertex = joiner.Add(pose, entered: true),
            steps = 1 + (int)Math.Min(MaxSteps, length / step);
        foreach (int gear in (int[])[1, -1])
        {
            if (Follow(vertex, pose, gear, 0, steps, snug) || lattice.Headings is [_])
            {
                continue;
            }

            // On each side, the tightest arc that gets out is enough.
            foreach (int side in (int[])[1, -1])
            {
                _ = Radii.Any(r =>
                    Follow(vertex, pose, gear, side / (r * lattice.Body.Reach), MaxArcSteps, snug: false)
                );
            }
        }
    }

    /// <summary>
    /// Lays one rail until it is blocked, or an arc until it meets open space. Returns whether it met any.
    /// </summary>
    private bool Follow(int vertex, State pose, int gear, double curvature, int steps, bool snug)
    {
        var before = joiner.OpenJoins;
        bool HasMet() => joiner.OpenJoins.To > before.To && joiner.OpenJoins.From > before.From;
        int interval = Math.Max(1, (int)(lattice.JoinRadius / 2 / step));
        for (int i = 0; i < steps && (curvature == 0 || !HasMet()); i++)
        {
            cancellation.ThrowIfCancellationRequested();
            double length = gear * (i == 0 && snug ? step / 8 : step),
                turn = length * curvature;
            var (x, y) = pose.Position + (Point2.Direction(pose.Heading + (turn / 2)) * length);
            var next = new State(x, y, pose.Heading + turn);
            Drive? there = lattice.Join(pose, next),
                back = lattice.Join(next, pose);
            int? thereLetter = space.LetterOf(there, next.Position),
                backLetter = space.LetterOf(back, pose.Position);
            if (thereLetter is null && backLetter is null)
            {
                break;
            }

            int reached =
                (i + 1) % interval == 0 && junctions++ < MaxJunctions
                    ? joiner.Add(next, entered: true)
                    : joiner.AddAlone(next);
            space.AddJoin(vertex, reached, there, thereLetter);
            space.AddJoin(reached, vertex, back, backLetter);
            (vertex, pose) = (reached, next);
        }

        return HasMet();
    }
}
