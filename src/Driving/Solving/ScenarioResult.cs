using LtlPlan.Automata;
using LtlPlan.Planning;

namespace LtlPlan.Driving;

/// <summary>What to solve in a scenario, and under which rules.</summary>
public sealed record ScenarioSettings
{
    /// <summary>The id of the planning problem. The default is the file's first.</summary>
    public string? Problem { get; init; }

    /// <summary>The ids of obstacles to plan without.</summary>
    public IReadOnlyList<string> IgnoredObstacles { get; init; } = [];

    /// <summary>Rules to add. One with the name of a default soft rule takes its place.</summary>
    public Specification? Rules { get; init; }

    /// <summary>Whether the default soft rules apply. No collision and staying on the road always do.</summary>
    public bool DefaultRules { get; init; } = true;

    /// <summary>Propositions to add, for the rules to use.</summary>
    public Scene? Regions { get; init; }

    /// <summary>How to drive with no knowledge of the future. By default the recorded future is known.</summary>
    public LiveSettings? Live { get; init; }

    /// <summary>The planner's settings.</summary>
    public PlannerSettings Planner { get; init; } = new() { Thorough = true, Intentions = 5 };
}

/// <summary>A solution, or the reason why there is none.</summary>
/// <param name="Scenario">The scenario, with the obstacles that the car had to avoid.</param>
/// <param name="Problem">The problem that was posed, or null where the scenario has none.</param>
/// <param name="Scene">The propositions, as they were along the route.</param>
/// <param name="Drive">The drive, up to the goal or as far as it came.</param>
/// <param name="Solution">The solution, or null.</param>
/// <param name="Reason">Why there is none, or null.</param>
public sealed record ScenarioResult(
    Scenario Scenario,
    PlanningProblem? Problem,
    Scene Scene,
    Drive Drive,
    Solution? Solution,
    string? Reason
)
{
    /// <summary>Whether there is a solution.</summary>
    public bool Found => Solution is not null;

    /// <summary>The number of drives: 1, or 0 where none was begun.</summary>
    public int Attempts { get; init; }

    /// <summary>The times of the drive's queries.</summary>
    public IReadOnlyList<QueryTimes> Times { get; init; } = [];

    /// <summary>
    /// What was left out in planning: other problems, the car's own recording, and signs on the route that are not
    /// understood. Faults of the file are in <see cref="Scenario.Warnings"/>.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <inheritdoc/>
    public override string ToString() =>
        Solution is null ? $"No plan: {Reason}" : $"Solution of {Solution.States.Count} states for {Scenario.Id}";
}
