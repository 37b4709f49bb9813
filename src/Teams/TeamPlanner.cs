using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Teams;

/// <summary>
/// Plans for a team, and replans as the plan is carried out and robots drop out. One serves one thread.
/// </summary>
public sealed class TeamPlanner
{
    private readonly TeamSettings settings;
    private TeamRules rules;

    /// <summary>A planner at the beginning of a team's task. This builds the rules' automata.</summary>
    public TeamPlanner(Team team, TeamSettings? settings = null, CancellationToken cancellation = default)
    {
        (Team, this.settings) = (TeamChecks.Checked(team with { Elapsed = 0 }), settings ?? new());
        rules = TeamRules.Begin(Team, cancellation);
    }

    /// <summary>The team as it stands: the robots that are left, each starting where it is now.</summary>
    public Team Team { get; private set; }

    /// <summary>A way to do what is left of the task. Its times count from now.</summary>
    public TeamResult Plan(CancellationToken cancellation = default)
    {
        var budget = new Budget(settings.TimeLimit, cancellation);
        TeamResult Answer(bool refined) => new TeamQuery(new Problem(Team, rules, budget, refined), settings).Answer();

        TeamResult result = TeamChecks.BlockedStart(Team) is { } blocked
            ? new TeamResult(Team, null, blocked) { Proven = true }
            : Answer(refined: false);

        // As for one robot, the roadmaps are refined where they lack what a rule needs.
        result =
            result is { Proven: false, Obstruction.Rules: not [] } && !Team.OnGrid ? Answer(refined: true) : result;

        string[] offMap = MissionChecks.OffMap(Team.Map, new Atoms(Team).RegionsAmong(Team.Regions));
        return result with
        {
            Warnings = [.. Team.Map.Warnings, .. offMap.Select(MissionChecks.IsOffMap), .. result.Warnings],
            Elapsed = budget.Elapsed,
        };
    }

    /// <summary>
    /// Notes that the team has carried out the beginning of its latest plan, and is now where that ends.
    /// </summary>
    /// <param name="plan">The plan.</param>
    /// <param name="seconds">How much of it: whole seconds on a grid. A plan with a cycle goes on in laps.</param>
    public void Execute(TeamPlan plan, double seconds)
    {
        double most = plan.CycleSeconds > 0 ? double.MaxValue : plan.Seconds;
        if (!(seconds >= 0 && seconds <= most && (!Team.OnGrid || double.IsInteger(seconds))))
        {
            throw new InputException(
                "the time that was executed must lie within the plan, and on a grid be whole seconds"
            );
        }

        if (!ReferenceEquals(plan.Team, Team))
        {
            throw new InputException("the team has changed since this plan was made; plan again before executing more");
        }

        rules = rules.After([.. plan.WordUntil(seconds)]);

        TeamRobot Moved(TeamRobot robot, RobotPlan own)
        {
            var (_, x, y, heading) = own.PoseAt(seconds);
            return robot with { Start = new Point2(x, y), Heading = heading };
        }

        Team = Team with { Robots = [.. Team.Robots.Zip(plan.Robots, Moved)], Elapsed = Team.Elapsed + seconds };
    }

    /// <summary>
    /// Takes a robot out of the team. From now on it is in no region, and the others take over what they can.
    /// </summary>
    /// <param name="name">The robot.</param>
    /// <param name="staysInTheWay">
    /// Whether it remains as an obstacle where it is, or has been taken off the floor.
    /// </param>
    public void Drop(string name, bool staysInTheWay = true)
    {
        TeamRobot robot = Team.Robots.FirstOrDefault(each => each.Name == name)
            ?? throw new InputException($"the team has no robot '{name}'");
        IEnumerable<Region> wreck = Team.OnGrid
            ? [RegionFile.Cell(robot.Start.X, robot.Start.Y)]
            : robot.Model.Body.Parts.Select(part => Region.Of(part.At(TeamChecks.PoseOf(robot))));
        Team = Team with
        {
            Robots =
                Team.Robots.Count > 1
                    ? [.. Team.Robots.Where(each => each != robot)]
                    : throw new InputException("a team needs its last robot"),
            Obstacles = staysInTheWay ? Region.Union([Team.Obstacles, .. wreck]) : Team.Obstacles,
            DroppedOut = [.. Team.DroppedOut, name],
        };
    }
}
