using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>Solves CommonRoad scenarios by replanning on one roadmap. One serves one thread.</summary>
public sealed class ScenarioPlanner : IDisposable
{
    private const int RoutesPerGoal = 3,
        MaxRoutes = 6;

    // When so many drives find no first plan, the start itself is the trouble.
    private const int FalseStarts = 6;

    // No further drive is begun after so many queries.
    private const int MaxQueries = 400;

    // A goal that the start already meets is put off by up to this many seconds, so that there is a drive to see.
    private const double ShortestDrive = 6;

    private readonly Roadmap roadmap;
    private readonly ScenarioSettings settings;
    private readonly Planner planner;

    /// <summary>
    /// A planner for the roadmap of the default <see cref="Bicycle"/>, which is CommonRoad's vehicle.
    /// </summary>
    /// <exception cref="InputException">A rule uses an unknown proposition, or is no safety rule.</exception>
    public ScenarioPlanner(Roadmap roadmap, ScenarioSettings? settings = null)
    {
        (this.roadmap, this.settings) = (roadmap, settings ??= new());
        if (!KsModel.Car.Equals(roadmap.Robot.Dynamics) || !KsModel.Car.Equals(roadmap.Robot.Footprint))
        {
            throw new InputException("CommonRoad solutions are for its vehicle KS2, and the roadmap is for another");
        }

        planner = new Planner(roadmap, RulesOf(settings), settings.Planner);
    }

    /// <summary>The rules that apply under some settings. This finds their faults without a roadmap.</summary>
    public static Specification RulesOf(ScenarioSettings settings)
    {
        IReadOnlyList<string> own = settings.Regions?.Names ?? [];
        if (own.FirstOrDefault(TrafficRules.Propositions.Contains) is { } taken)
        {
            throw new InputException($"the region '{taken}' has the name of a traffic proposition; give it another");
        }

        settings.Rules?.RequireKnown([.. TrafficRules.Propositions, .. own]);
        Specification rules = TrafficRules.With(settings.Rules, settings.DefaultRules);
        Planner.RequireSafety(rules);
        return rules;
    }

    /// <summary>Drives one planning problem.</summary>
    /// <exception cref="InputException">The scenario lacks a problem or an obstacle that the settings name.</exception>
    public ScenarioResult Solve(Scenario scenario, CancellationToken cancellation = default)
    {
        PlanningProblem? problem = scenario.Problems.FirstOrDefault(p =>
            settings.Problem is null || p.Id == settings.Problem
        );
        if (problem is null && settings.Problem is not null)
        {
            throw InputException.In(
                scenario.Source,
                $"there is no planning problem {settings.Problem}; it has: "
                    + string.Join(", ", scenario.Problems.Select(p => p.Id))
            );
        }

        ScenarioResult result = InTurn(scenario, problem is null ? [] : [problem], cancellation)[0];
        return scenario.Problems.Count > 1
            ? result with { Warnings = [LeftOut(scenario, problem!), .. result.Warnings] }
            : result;
    }

    /// <summary>
    /// Drives every planning problem, whichever the settings name. The cars share the road: those in front are planned
    /// first, and each later one keeps clear of them.
    /// </summary>
    /// <returns>A result for each problem in the file's order, or one that says that there is no problem.</returns>
    /// <exception cref="InputException">The scenario lacks an obstacle that the settings name.</exception>
    public IReadOnlyList<ScenarioResult> SolveAll(Scenario scenario, CancellationToken cancellation = default) =>
        InTurn(scenario, scenario.Problems, cancellation);

    /// <inheritdoc/>
    public void Dispose() => planner.Dispose();

    private static string LeftOut(Scenario scenario, PlanningProblem solved) =>
        $"{scenario.Source}: {scenario.Problems.Count - 1} of {scenario.Problems.Count} planning problems "
        + $"{(scenario.Problems.Count == 2 ? "is" : "are")} left out, as only problem {solved.Id} is planned. "
        + "CommonRoad's checker wants them all: use --problem all, or ScenarioPlanner.SolveAll";

    private ScenarioResult Idle(Scenario scenario, PlanningProblem? problem) =>
        new(scenario, problem, [], new Drive(KsModel.Car, planner.Rules, [], []), null, null);

    private ScenarioResult[] InTurn(
        Scenario scenario,
        IReadOnlyList<PlanningProblem> problems,
        CancellationToken cancellation
    )
    {
        scenario = OtherTraffic.Without(scenario, settings.IgnoredObstacles);
        if (problems.Count == 0)
        {
            return [Idle(scenario, null) with { Reason = "the scenario has no planning problem" }];
        }

        var recordings = problems.ToDictionary(p => p.Id, p => OtherTraffic.Recordings(scenario, p).ToArray());
        List<Obstacle> traffic = [.. scenario.Obstacles.Except(recordings.Values.SelectMany(own => own))];
        Dictionary<string, ScenarioResult> results = [];
        foreach (PlanningProblem problem in OtherTraffic.LeadersFirst(problems))
        {
            ScenarioResult result = Solve(scenario.With([.. traffic]), problem, cancellation);
            IEnumerable<string> dropped =
                from own in recordings[problem.Id]
                select $"{scenario.Source}: obstacle {own.Id} is the ego car's own recording, since it is where "
                    + $"planning problem {problem.Id} starts; it is ignored";
            results[problem.Id] = result with { Warnings = [.. dropped, .. result.Warnings] };
            if (result.Solution is { } solution)
            {
                traffic.Add(OtherTraffic.Driving(solution, problem.Id, scenario.TimeStep));
            }
        }

        return [.. problems.Select(problem => results[problem.Id])];
    }

    private ScenarioResult Solve(Scenario scenario, PlanningProblem problem, CancellationToken cancellation)
    {
        ScenarioResult idle = Idle(scenario, problem);
        List<ScenarioResult> results = [];
        try
        {
            if (StartCheck.Impossible(scenario, problem) is { } reason)
            {
                return idle with { Reason = reason };
            }

            foreach (ScenarioResult result in Attempts(scenario, problem, cancellation))
            {
                results.Add(result);
                if (
                    result.Found
                    || results.Sum(tried => tried.Drive.Queries.Count) > MaxQueries
                    || (results.Count == FalseStarts && results.All(tried => tried.Drive.Steps.Count == 0))
                )
                {
                    break;
                }
            }

            if (
                results is not [.., { Found: true }]
                && Routes(scenario, problem.Start, [.. problem.Goals.Where(goal => goal.IsMetBy(problem.Start))])
                    is [var way, ..]
            )
            {
                var (drive, solution, fault) = new SolutionMaker(scenario, problem, way.Value.Scene).Stay(idle.Drive);
                results.Add(new ScenarioResult(scenario, problem, way.Value.Scene, drive, solution, fault));
            }
        }
        catch (NetTopologySuite.Geometries.TopologyException e)
        {
            throw InputException.In(scenario.Source, $"its lanelets are too degenerate to combine: {e.Message}");
        }

        ScenarioResult best = results.MaxBy(result => result.Found ? int.MaxValue : result.Drive.Steps.Count)
            ?? idle with
            {
                Reason = "no lanelet leads from the start toward the goal",
            };
        return best with
        {
            Attempts = results.Count,
            Times = [.. results.SelectMany(result => result.Drive.Queries).Select(query => query.Times)],
        };
    }

    private IEnumerable<ScenarioResult> Attempts(
        Scenario scenario,
        PlanningProblem problem,
        CancellationToken cancellation
    )
    {
        KsState start = problem.Start;
        GoalState[] open =
        [
            .. problem
                .Goals.Where(goal => goal.LastStep > start.Step)
                .Select(goal =>
                    goal.IsMetBy(start)
                        ? goal with
                        {
                            FirstStep = (int)Math.Min(goal.LastStep, start.Step + (ShortestDrive / scenario.TimeStep)),
                        }
                        : goal
                ),
        ];
        if (open.Length == 0)
        {
            return [];
        }

        var routes = Routes(scenario, start, open);
        var attempt = new Attempt(scenario, problem, roadmap, planner, new Goals(open, scenario.TimeStep));
        return from rung in Style.Ladder(planner.Rules.Rules.Select(rule => rule.Priority).OfType<int>())
               from route in routes.Take(rung.AllRoutes ? MaxRoutes : open.Length)
               select attempt.Run(route.Value.Route, route.Value.Scene, rung.Style, cancellation) with
               {
                   Warnings = route.Value.Route.UnreadSigns,
               };
    }

    /// <summary>
    /// The best route to each goal, nearest goal first, and then the next best; each with its propositions.
    /// </summary>
    private Lazy<(Route Route, Scene Scene)>[] Routes(Scenario scenario, KsState start, GoalState[] goals)
    {
        double now = start.Step * scenario.TimeStep,
            last = goals.Select(goal => goal.LastStep * scenario.TimeStep).DefaultIfEmpty(now).Max();
        var during = new Interval(now, Math.Min(last, now + Attempt.MaxSeconds) + 30);
        var router = new Router(scenario, start);
        Point2 centre = KsModel.Car.Centre(new Pose(0, 0, 0));
        double Onward(GoalState goal) => 250 + (goal.Area is null ? 25 * (during.Max - during.Min) : 0);
        return
        [
            .. goals
                .OrderBy(goal => goal.Area?.Distance(new NetTopologySuite.Geometries.Point(start.X, start.Y)) ?? 0)
                .Take(MaxRoutes)
                .SelectMany(goal =>
                    router
                        .Routes(goal, Onward(goal))
                        .Take(RoutesPerGoal)
                        .Select((lanelets, rank) => (goal, lanelets, rank))
                )
                .OrderBy(choice => choice.rank)
                .Take(MaxRoutes)
                .Select(choice => new Lazy<(Route, Scene)>(() =>
                {
                    var route = new Route(choice.lanelets, start, choice.goal);
                    Scene scene = TrafficScene.Of(scenario, route, during);
                    foreach (var (name, own) in settings.Regions ?? [])
                    {
                        scene.Add(name, own.ArrivingWith(centre));
                    }

                    return (route, scene);
                })),
        ];
    }
}
