using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Teams;

/// <summary>
/// Checks by exact geometry that no robot ever meets another or an obstacle. It knows nothing of routing.
/// </summary>
internal static class Separation
{
    // Robots that pass closer than this many metres may count as touching.
    private const double Tolerance = Sweep.Tolerance / 2;

    public static bool Holds(Problem problem, Solution solution)
    {
        Timetable all = solution.Path.Then(solution.Lap);
        Course[] courses = [.. problem.Robots.Select(robot => new Course(problem, all, robot))];
        return problem.Robots.All(robot => IsUnbroken(solution, all, robot))
            && (problem.OnGrid ? StepApart(courses, (int)all.Seconds) : DriveApart(problem, courses, all));
    }

    /// <summary>Whether each move begins where and after the last one ended, and a lap ends where it began.</summary>
    private static bool IsUnbroken(Solution solution, Timetable all, int robot)
    {
        var (place, time) = (all.Starts[robot], 0.0);
        foreach (Move move in all.Moves[robot])
        {
            if (move.Source != place || move.Start < time - 1e-6)
            {
                return false;
            }

            (place, time) = (move.Target, move.End);
        }

        return time <= all.Seconds + 1e-6 && place == solution.Path.PlaceAtEnd(robot);
    }

    private static bool StepApart(Course[] courses, int steps)
    {
        Point2[] before = Array.ConvertAll(courses, course => course.PoseAt(0).Position);
        for (int step = 1; step <= steps; step++)
        {
            Point2[] now = Array.ConvertAll(courses, course => course.PoseAt(step).Position);

            // Two robots that swap meet half way.
            if (now.Distinct().Count() < now.Length || now.Zip(before, (a, b) => a + b).Distinct().Count() < now.Length)
            {
                return false;
            }

            before = now;
        }

        return true;
    }

    private static bool DriveApart(Problem problem, Course[] courses, Timetable all)
    {
        Region obstacles = Region.Union(problem.Terrains[0].Roads.Mission.Map.Obstacles, problem.Team.Obstacles);
        return problem.Robots.All(robot =>
            all.Moves[robot].All(move => !obstacles.IsTouchedBy(new Sweep(courses[robot].Body, move.Path)))
            && courses.Take(robot).All(other => AreApart(courses[robot], other, 0, all.Seconds))
        );
    }

    /// <summary>
    /// No point of a robot gets further from where it is in the middle of a span than its top speed allows. A span in
    /// which the footprints, grown by that much, meet is halved.
    /// </summary>
    private static bool AreApart(Course one, Course other, double from, double until)
    {
        double middle = (from + until) / 2,
            margin = (one.TopSpeed(from, until) + other.TopSpeed(from, until)) * (until - middle);
        var (a, b) = (one.PoseAt(middle), other.PoseAt(middle));
        bool clear =
            (a.Position - b.Position).Length > one.Body.Reach + other.Body.Reach + margin
            || !Meet(one.Body, a, other.Body, b, margin);
        return clear
            || (margin > Tolerance && AreApart(one, other, from, middle) && AreApart(one, other, middle, until));
    }

    /// <summary>Whether two footprints come within a margin of each other.</summary>
    public static bool Meet(Body one, Pose at, Body other, Pose otherAt, double margin) =>
        one
            .Parts.Select(part => part.At(at).Grown(margin))
            .Any(part => other.Parts.Any(o => o.At(otherAt).Meets(part)));
}
