using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>The headings, in the world, at which a robot's footprint is clear at its start.</summary>
internal static class StartHeadings
{
    private const int Tried = 360;

    public static bool Fits(Mission mission, double heading)
    {
        Sweep standing = new(
            mission.Robot.Body,
            new Manoeuvre(new State(mission.Start.X, mission.Start.Y, heading)).ToWorld(
                new Frame(0, 0, 0, mission.StartTime)
            )
        );
        return !mission.Map.Obstacles.IsTouchedBy(standing) && !mission.Obstacles.IsTouchedBy(standing);
    }

    /// <summary>Whether the given heading fits, or without one, any.</summary>
    public static bool AnyFits(Mission mission) =>
        mission.Heading is { } given
            ? Fits(mission, given)
            : Lattice
                .Compass.Select(heading => heading + mission.Map.Origin.Heading)
                .Concat(Enumerable.Range(0, Tried).Select(i => At(mission, i)))
                .Any(heading => Fits(mission, heading));

    /// <summary>The middle of each range of headings that fit. There is none where all do.</summary>
    public static IEnumerable<double> Middles(Mission mission)
    {
        bool[] fits = [.. Enumerable.Range(0, Tried).Select(i => Fits(mission, At(mission, i)))];
        return from first in Enumerable.Range(0, Tried)
               where fits[first] && !fits[(first + Tried - 1) % Tried]
               let count = Enumerable.Range(first, Tried).TakeWhile(i => fits[i % Tried]).Count()
               select At(mission, first + ((count - 1) / 2.0));
    }

    private static double At(Mission mission, double index) => mission.Map.Origin.Heading + (index * Math.Tau / Tried);
}
