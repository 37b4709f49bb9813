using System.Xml.Linq;
using LtlPlan.Abstraction;

namespace LtlPlan.Driving;

/// <summary>A CommonRoad solution for the vehicle KS2: one state per time step, from the start to the goal.</summary>
public sealed class Solution
{
    private readonly Scenario scenario;
    private readonly PlanningProblem problem;

    internal Solution(Scenario scenario, PlanningProblem problem, IReadOnlyList<KsState> states) =>
        (this.scenario, this.problem, States) = (scenario, problem, states);

    /// <summary>The states.</summary>
    public IReadOnlyList<KsState> States { get; }

    /// <summary>The fastest change of the steering angle between two states, in rad/s.</summary>
    public double PeakSteeringRate =>
        States
            .Zip(States.Skip(1), (a, b) => Math.Abs(b.SteeringAngle - a.SteeringAngle) / scenario.TimeStep)
            .DefaultIfEmpty()
            .Max();

    /// <summary>The solutions of several problems of one scenario, as one document.</summary>
    /// <exception cref="ArgumentException">They are not for different problems of one scenario.</exception>
    public static string ToXml(IReadOnlyList<Solution> solutions)
    {
        if (
            solutions.DistinctBy(one => one.scenario.Id).Count() != 1
            || solutions.DistinctBy(one => one.problem.Id).Count() != solutions.Count
        )
        {
            throw new ArgumentException("They must be for different problems of one scenario.", nameof(solutions));
        }

        // The benchmark's id lists a vehicle and a cost function for each trajectory.
        string ForEach(string code) =>
            solutions.Count == 1 ? code : $"[{string.Join(',', Enumerable.Repeat(code, solutions.Count))}]";

        Scenario scenario = solutions[0].scenario;
        var root = new XElement(
            "CommonRoadSolution",
            new XAttribute("benchmark_id", $"{ForEach("KS2")}:{ForEach("SM1")}:{scenario.Id}:{scenario.Version}"),
            solutions.Select(one => one.Trajectory())
        );
        return $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{root}\n";
    }

    /// <summary>Writes the solutions of several problems of one scenario as one file, whole or not at all.</summary>
    public static void Save(IReadOnlyList<Solution> solutions, string path) =>
        AtomicFile.WriteText(path, ToXml(solutions));

    /// <summary>The solution in CommonRoad's schema.</summary>
    public string ToXml() => ToXml([this]);

    /// <summary>Writes the solution, whole or not at all.</summary>
    public void Save(string path) => Save([this], path);

    private XElement Trajectory() =>
        new(
            "ksTrajectory",
            new XAttribute("planningProblem", problem.Id),
            States.Select(state => new XElement(
                "ksState",
                new XElement("x", state.X),
                new XElement("y", state.Y),
                new XElement("orientation", state.Orientation),
                new XElement("velocity", state.Velocity),
                new XElement("steeringAngle", state.SteeringAngle),
                new XElement("time", state.Step)
            ))
        );
}
