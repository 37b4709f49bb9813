using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Planning;

namespace LtlPlan.Driving;

/// <summary>Solves CommonRoad scenarios by replanning, each in one drive. One serves one thread.</summary>
public sealed class ScenarioPlanner : IDisposable
{
    private const string NoProblem = "the scenario has no planning problem",
        NoRoute = "no lanelet leads from the start toward the goal";

    private readonly ScenarioSettings settings;
    private readonly Planner planner;

    /// <summary>
    /// A planner for the roadmap of the default <see cref="Bicycle"/>, which is CommonRoad's vehicle.
    /// </summary>
    /// <exception cref="InputException">A rule uses an unknown proposition, or is no safety rule.</exception>
    public ScenarioPlanner(Roadmap roadmap, ScenarioSettings? settings = null) =>
        planner = NewPlanner(roadmap, this.settings = settings ?? new());

    /// <summary>The rules that apply under some settings. This finds their faults without a roadmap.</summary>
    public static Specification RulesOf(ScenarioSettings settings)
    {
        IReadOnlyList<string> own = settings.Regions?.Names ?? [];
        if (own.FirstOrDefault(TrafficRules.Propositions.Contains) is { } taken)
        {
            throw new InputException($"the region '{taken}' has the name of a traffic proposition; give it another");
        }

        Specification rules = TrafficRules.With(settings.Rules, settings.DefaultRules);
        TickBits.RequireKnown(rules, [.. TrafficRules.Propositions, .. own]);
        Planner.RequireSafety(rules);
        return rules;
    }

    /// <summary>Drives one planning problem.</summary>
    /// <exception cref="InputException">The scenario lacks a problem or an obstacle that the settings name.</exception>
    public ScenarioResult Solve(Scenario scenario, CancellationToken cancellation = default)
    {
        PlanningProblem? problem = ProblemOf(scenario, settings);
        ScenarioResult result = InTurn(scenario, problem is null ? [] : [problem], cancellation)[0];
        return scenario.Problems.Count > 1
            ? result with
            {
                Warnings = [LeftOut(scenario, problem!), .. result.Warnings],
            }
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

    internal static Planner NewPlanner(Roadmap roadmap, ScenarioSettings settings) =>
        KsModel.Car.Equals(roadmap.Robot.Dynamics) && KsModel.Car.Equals(roadmap.Robot.Footprint)
            ? new Planner(roadmap, RulesOf(settings), settings.Planner)
            : throw new InputException("CommonRoad solutions are for its vehicle KS2, and the roadmap is for another");

    /// <summary>The course for a <see cref="Driver"/>.</summary>
    internal static ScenarioCourse LiveCourse(Planner planner, Scenario scenario, ScenarioSettings settings)
    {
        PlanningProblem problem = ProblemOf(scenario, settings) ?? throw InputException.In(scenario.Source, NoProblem);
        var choice = new CourseChoice(
            OtherTraffic.Without(scenario, settings.IgnoredObstacles),
            problem,
            planner,
            settings.Regions
        );
        return choice.Best(knowsTraffic: false, default)?.Course ?? throw InputException.In(scenario.Source, NoRoute);
    }

    private static PlanningProblem? ProblemOf(Scenario scenario, ScenarioSettings settings) =>
        settings.Problem is null
            ? scenario.Problems is [var first, ..]
                ? first
                : null
            : scenario.Problems.FirstOrDefault(problem => problem.Id == settings.Problem)
                ?? throw InputException.In(
                    scenario.Source,
                    $"there is no planning problem {settings.Problem}; it has: "
                        + string.Join(", ", scenario.Problems.Select(p => p.Id))
                );

    /// <summary>A warning for each run of queries that found no plan, after which the car drove on.</summary>
    private static IEnumerable<string> Braking(Scenario scenario, IReadOnlyList<HorizonResult> queries) =>
        from i in Enumerable.Range(0, queries.Count)
        where !queries[i].Found && (i == 0 || queries[i - 1].Found)
        select FormattableString.Invariant(
            $"{scenario.Source}: at {queries[i].StartTime:0.##} s the car braked, as there was no plan: "
        ) + queries[i].Reason;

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
            return [Idle(scenario, null) with { Reason = NoProblem }];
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
        try
        {
            if (StartCheck.Impossible(scenario, problem) is { } reason)
            {
                return idle with { Reason = reason };
            }

            var choice = new CourseChoice(scenario, problem, planner, settings.Regions);
            ScenarioResult? result = Drive(scenario, problem, choice, cancellation);
            if (result is not { Found: true } && choice.Staying() is { Recorded: var scene })
            {
                var (drive, solution, fault) = new SolutionMaker(scenario, problem, scene, planner.Word).Stay(
                    idle.Drive
                );
                result =
                    solution is null && result is not null
                        ? result
                        : new(scenario, problem, scene, drive, solution, fault);
            }

            return result ?? idle with { Reason = NoRoute };
        }
        catch (NetTopologySuite.Geometries.TopologyException e)
        {
            throw InputException.In(scenario.Source, $"its lanelets are too degenerate to combine: {e.Message}");
        }
    }

    private ScenarioResult? Drive(
        Scenario scenario,
        PlanningProblem problem,
        CourseChoice choice,
        CancellationToken cancellation
    )
    {
        if (choice.Best(knowsTraffic: settings.Live is null, cancellation) is not var (course, pilot, first))
        {
            return null;
        }

        var drive = new ScenarioDrive(scenario, problem, course, planner);
        ScenarioResult result = settings.Live is { } live
            ? drive.Live(live, cancellation)
            : drive.Knowing(pilot, first, cancellation);
        return result with
        {
            Attempts = 1,
            Times = [.. result.Drive.Queries.Select(query => query.Times)],
            Warnings =
            [
                .. course.Route.UnreadSigns,
                .. settings.Live is null ? [] : Braking(scenario, result.Drive.Queries),
            ],
        };
    }
}
