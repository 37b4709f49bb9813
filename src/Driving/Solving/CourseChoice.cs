using LtlPlan.Abstraction;
using LtlPlan.Planning;

namespace LtlPlan.Driving;

/// <summary>Chooses the route of a drive before it begins.</summary>
internal sealed class CourseChoice(Scenario scenario, PlanningProblem problem, Planner planner, Scene? regions)
{
    private const int RoutesPerGoal = 3,
        MaxRoutes = 6;

    // A goal that the start already meets is put off by up to this many seconds, so that there is a drive to see.
    private const double ShortestDrive = 6;

    // A route goes on for this many metres past its goal, and where that has no place, for all its time at top speed.
    private const double Onward = 250;

    private readonly KsState start = problem.Start;

    /// <summary>
    /// The best route on which a first plan keeps the goal within reach, or else on which there is a plan at all, with
    /// that plan and the pilot that made it. Null if there is no route.
    /// </summary>
    public (ScenarioCourse Course, Pilot Pilot, HorizonResult First)? Best(
        bool knowsTraffic,
        CancellationToken cancellation
    )
    {
        State state = problem.ForwardStart.ToState(KsModel.Car, scenario.TimeStep);
        (ScenarioCourse Course, Pilot Pilot, HorizonResult First)? best = null;
        planner.Reset();
        foreach (
            ScenarioCourse course in Courses([
                .. problem.Goals.Where(goal => goal.LastStep > start.Step).Select(PutOff),
            ])
        )
        {
            Scene scene = knowsTraffic ? course.Recorded : course.SceneAmong([], state.Time);
            var pilot = new Pilot(planner, Outlook.Known);
            HorizonResult first = pilot.Plan(state, scene, new LaneGoal(course, state, scene), cancellation);
            if (first.Found && pilot.Missing is null)
            {
                return (course, pilot, first);
            }

            best = best is null || (first.Found && !best.Value.First.Found) ? (course, pilot, first) : best;
        }

        return best;
    }

    /// <summary>A course to a goal that the start meets, if there is one.</summary>
    public ScenarioCourse? Staying() => Courses([.. problem.Goals.Where(goal => goal.IsMetBy(start))]).FirstOrDefault();

    private GoalState PutOff(GoalState goal) =>
        goal.IsMetBy(start)
            ? goal with
            {
                FirstStep = (int)Math.Min(goal.LastStep, start.Step + (ShortestDrive / scenario.TimeStep)),
            }
            : goal;

    /// <summary>The best route to each goal, nearest goal first, and then the next best.</summary>
    private IEnumerable<ScenarioCourse> Courses(GoalState[] open)
    {
        if (open is [])
        {
            return [];
        }

        var goals = new Goals(open, scenario.TimeStep);
        var router = new Router(scenario, start);
        double seconds = Math.Min(goals.Deadline - (start.Step * scenario.TimeStep), ScenarioDrive.MaxSeconds);
        return open.OrderBy(goal => goal.Area?.Distance(new NetTopologySuite.Geometries.Point(start.X, start.Y)) ?? 0)
            .Take(MaxRoutes)
            .SelectMany(goal =>
                router
                    .Routes(goal, Onward + (goal.Area is null ? Pacer.TopSpeed * seconds : 0))
                    .Take(RoutesPerGoal)
                    .Select((lanelets, rank) => (goal, lanelets, rank))
            )
            .OrderBy(choice => choice.rank)
            .Take(MaxRoutes)
            .Select(choice => new ScenarioCourse(
                scenario,
                start,
                new Route(choice.lanelets, start, choice.goal),
                goals,
                planner.Rules,
                regions
            ));
    }
}
