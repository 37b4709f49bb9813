using LtlPlan.Planning;

namespace LtlPlan.Missions;

/// <summary>
/// Makes a wheeled robot's route one that a person would drive, and leaves its word as it is. Smoothing makes the robot
/// early, so where that matters the route gets its times anew, and stays on the roadmap if none fit.
/// </summary>
internal sealed class Polisher(ActivitySpace space, Mission mission)
{
    public Route Polish(Route route)
    {
        if (mission.Robot is DifferentialRobot { Body.Lever: 0 })
        {
            var straightener = new Straightener(space);
            route = route with
            {
                Path = straightener.Straighten(route.Path),
                Cycle = straightener.Straighten(route.Cycle),
            };
        }

        bool mayBeEarly =
            space.Calendar is null
            || (
                space.Calendar.Horizon < 0
                && LatenessOf([.. route.Path, .. route.Cycle]) == 0
                && route.Rules.Readers.SelectMany(rule => rule.Clocks).All(clock => clock.Lower < 0)
            );
        if (mission.Robot is not WheeledRobot { Smooths: true } || (!mayBeEarly && route.Reschedule is null))
        {
            return route;
        }

        var smoother = new Smoother(space, keepsTime: mission.Cost == MissionCost.Time || space.Calendar is not null);
        List<Hop> path = smoother.Smooth(route.Path, isLast: route.Cycle.Count == 0);
        return mayBeEarly ? route with { Path = path, Cycle = smoother.Smooth(route.Cycle, isLast: false) }
            : route.Reschedule!(path) is { } timed
            && LatenessOf(timed) <= LatenessOf(route.Path)
            && timed.TrueForAll(space.IsRightInTime)
                ? route with
                {
                    Path = timed,
                }
            : route;
    }

    /// <summary>A drive that starts no clock and waits for none, so that only its end can be too late.</summary>
    public static bool IsPlainDrive(Hop hop) =>
        !ActivitySpace.IsStanding(hop.Link)
        && (
            hop.Arrow.Timing is not { } timing
            || (
                timing is { Early: 0, Resets: 0 }
                && Array.TrueForAll(timing.Guards, guard => guard.Test == Test.Pending)
            )
        );

    private static double LatenessOf(IEnumerable<Hop> hops) =>
        hops.SelectMany(hop => hop.Late).Sum(late => late.Seconds);
}
