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

    /// <summary>The solution in CommonRoad's schema.</summary>
    public string ToXml() =>
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        + new XElement(
            "CommonRoadSolution",
            new XAttribute("benchmark_id", $"KS2:SM1:{scenario.Id}:{scenario.Version}"),
            new XElement(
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
            )
        )
        + "\n";

    /// <summary>Writes the solution, whole or not at all.</summary>
    public void Save(string path) => AtomicFile.WriteText(path, ToXml());
}
