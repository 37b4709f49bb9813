using System.CommandLine;
using LtlPlan.Automata;
using LtlPlan.Driving;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Teams;

namespace LtlPlan.Cli;

/// <summary><c>ltlplan plan</c>, which hands its files on by their kind, and <c>ltlplan rules</c>.</summary>
internal static class PlanCommand
{
    public static Command Create()
    {
        Command command = Commands.Create(
            "plan",
            "Plan CommonRoad scenarios (.xml), or the mission of a robot or a team (.yaml).",
            "ltlplan plan scenario.xml --spec rules.ltl --solution out.xml"
        );
        var files = new Argument<string[]>("files")
        {
            Description = "One or more scenarios, or one mission. Names may have the wildcards * and ?.",
            Arity = ArgumentArity.OneOrMore,
        };
        command.Add(files);
        Option<string?> spec = command.Option<string?>(
            "--spec",
            "F.ltl",
            "Rules to add. One with the name of a default soft rule replaces it."
        );
        Option<bool> bare = command.Option<bool>("--no-default-rules", null, "Leave out the default soft rules.");
        Option<string?> regions = command.Option<string?>(
            "--regions",
            "F.yaml",
            "Regions of your own, for the rules to use."
        );
        Option<string?> problem = command.Option<string?>(
            "--problem",
            "ID",
            "The planning problem, or 'all'. The default is the first."
        );
        Option<string[]> ignored = command.Option<string[]>(
            "--ignore-obstacle",
            "ID",
            "Plan without this obstacle. Repeat the option for more."
        );
        Option<string?> solution = command.Option<string?>(
            "--solution",
            "F.xml",
            "Write the solution here; for several scenarios, into this folder."
        );
        var report = new ReportOption(
            command,
            "Write a page that plays the plan; for several scenarios, into this folder."
        );
        Option<string?> export = command.Option<string?>(
            "--export",
            "F.csv",
            "Write a mission's plan as timed poses (.csv), or for Nav2's waypoint follower (.yaml)."
        );
        var (roadmap, device, json) = (new RoadmapOptions(command), new DeviceOption(command), command.Json());
        var (limits, live) = (new LimitOptions(command), new LiveOptions(command));
        Option<int?> maxProductStates = command.Option<int?>(
            "--max-product-states",
            "N",
            "The most product states that a search may hold. "
                + $"The default is {new SearchSettings().MaxProductStates} for a mission, and "
                + $"{new PlannerSettings().MaxProductStates} for each query of a scenario."
        );
        Option<double?> timeLimit = command.Option<double?>(
            "--time-limit",
            "SECONDS",
            "For a team: go on improving the plan for this long."
        );
        return command.Runs(
            (parsed, cancellation) =>
            {
                string[] paths = [.. parsed.GetRequiredValue(files).SelectMany(Wildcards.Expand)];
                if (paths.FirstOrDefault(path => path.StartsWith("--", StringComparison.Ordinal)) is { } unknown)
                {
                    throw new InputException($"there is no option {unknown}. Try --help.");
                }

                int? productStates = parsed.GetValue(maxProductStates);
                if (productStates < 1)
                {
                    throw new InputException("--max-product-states must be at least 1");
                }

                string?[] inputs = [.. paths, parsed.GetValue(spec), parsed.GetValue(regions), roadmap.File(parsed)];
                Commands.RequireNotInput(parsed.GetValue(solution), inputs);
                string? page = report.Get(
                    parsed,
                    [.. inputs, paths is [_] ? parsed.GetValue(solution) : null],
                    isFolder: paths.Length > 1
                );
                bool isTeam = paths is [var file] && IsMission(file) && Team.IsTeamFile(file);
                if (!isTeam && parsed.GetValue(timeLimit) is not null)
                {
                    throw new InputException("--time-limit applies only to a mission with 'robots'");
                }

                string? exported = parsed.GetValue(export);
                Commands.RequireNotInput(exported, [.. inputs, page]);
                if (paths.FirstOrDefault(IsMission) is { } mission)
                {
                    Option[] forScenarios = [spec, bare, regions, problem, ignored, solution, .. live.All];
                    Commands.Warn(
                        device.IsGiven(parsed)
                            ? ["--device has no effect on a mission, which is labelled where its search arrives"]
                            : []
                    );
                    return paths.Length > 1
                            ? throw InputException.In(mission, "a mission is planned on its own, without other files")
                        : roadmap.AreGiven(parsed)
                        || forScenarios.Any(option => parsed.GetResult(option) is { Implicit: false })
                            ? throw InputException.In(
                                mission,
                                "a mission file holds its own rules and regions; of the options, only --report, "
                                    + "--export, --json and the limits apply"
                            )
                        : isTeam
                            ? TeamCommand.Run(
                                mission,
                                limits.Get(parsed),
                                new TeamSettings
                                {
                                    TimeLimit = TeamCommand.TimeLimit(parsed.GetValue(timeLimit)),
                                    MaxProductStates = productStates ?? new TeamSettings().MaxProductStates,
                                },
                                parsed.GetValue(json),
                                page,
                                exported,
                                cancellation
                            )
                        : MissionCommand.Run(
                            mission,
                            limits.Get(parsed),
                            productStates ?? new SearchSettings().MaxProductStates,
                            parsed.GetValue(json),
                            page,
                            exported,
                            cancellation
                        );
                }

                if (exported is not null)
                {
                    throw new InputException("--export is for missions; write a scenario's plan with --solution");
                }

                Scene? own = parsed.GetValue(regions) is { } regionFile ? RegionFile.Load(regionFile) : null;
                bool all = parsed.GetValue(problem) == "all";
                var settings = new ScenarioSettings
                {
                    Regions = own,
                    Live = live.Get(parsed),
                    Problem = all ? null : parsed.GetValue(problem),
                    IgnoredObstacles = parsed.GetValue(ignored) ?? [],
                    DefaultRules = !parsed.GetValue(bare),
                    Rules = parsed.GetValue(spec) is { } path
                        ? Specification.Load(
                            path,
                            [.. TrafficRules.Propositions, .. Planner.Signals, .. own?.Names ?? []],
                            limits.Get(parsed)
                        )
                        : null,
                };
                _ = ScenarioPlanner.RulesOf(settings);
                settings = settings with
                {
                    Planner = settings.Planner with
                    {
                        Labeler = device.Get(parsed),
                        MaxProductStates = productStates ?? settings.Planner.MaxProductStates,
                    },
                };
                using var run = new ScenarioRun(
                    () => new ScenarioPlanner(roadmap.Get(parsed, cancellation), settings),
                    all,
                    parsed.GetValue(json),
                    page,
                    cancellation
                );
                return paths is [var only]
                    ? run.One(only, parsed.GetValue(solution))
                    : run.Many(paths, parsed.GetValue(solution));
            }
        );
    }

    public static Command Rules() =>
        Commands
            .Create("rules", "Print the default traffic rules, to copy and edit.", "ltlplan rules > mine.ltl")
            .Runs(
                (_, _) =>
                {
                    Console.Write(TrafficRules.DefaultText);
                    return ExitCode.Done;
                }
            );

    internal static bool IsMission(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is ".YAML" or ".YML";
}
