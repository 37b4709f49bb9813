using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Planning;

namespace LtlPlan.Driving;

/// <summary>A rule that was broken on consecutive transitions.</summary>
/// <param name="Rule">Its name.</param>
/// <param name="Priority">Its priority; 0 for a hard rule, which only a live drive can break.</param>
/// <param name="Start">The state at the start of the first.</param>
/// <param name="Seconds">Their duration.</param>
public sealed record Infringement(string Rule, int Priority, State Start, double Seconds);

/// <summary>The record of a run of replanning queries.</summary>
/// <param name="Car">The car.</param>
/// <param name="Rules">The rules, in the order of each step's states.</param>
/// <param name="Queries">Each query's result. Each plan was driven until the next query.</param>
/// <param name="Steps">The transitions that were driven, with every proposition of the scene that holds on
/// each.</param>
public sealed record Drive(
    Bicycle Car,
    Specification Rules,
    IReadOnlyList<HorizonResult> Queries,
    IReadOnlyList<HorizonStep> Steps
)
{
    /// <summary>Which rules were broken, where, and for how long.</summary>
    public IReadOnlyList<Infringement> Broken =>
        [
            .. from i in Enumerable.Range(0, Steps.Count)
            from rule in Rules.Rules
            where Steps[i].Broken.Contains(rule.Name) && (i == 0 || !Steps[i - 1].Broken.Contains(rule.Name))
            select new Infringement(
                rule.Name,
                rule.Priority.GetValueOrDefault(),
                Steps[i].Trajectory.Start,
                Steps.Skip(i).TakeWhile(step => step.Broken.Contains(rule.Name)).Sum(step => step.Trajectory.Duration)
            ),
        ];

    /// <summary>
    /// The names of the rules that still ask for something when the drive ends, such as a deadline that has not yet
    /// passed. They are not broken, but the drive as a finite trace does not satisfy them.
    /// </summary>
    public IReadOnlyList<string> Pending =>
        [
            .. from rule in Rules.Rules
            where Steps.Count > 0 && new Obligations(rule, Steps).IsPending(Steps.Count - 1)
            select rule.Name,
        ];

    /// <summary>The length of the front axle's path.</summary>
    public double Metres =>
        Steps.Sum(step =>
            Enumerable
                .Range(0, 20)
                .Sum(i =>
                    step.Trajectory.StateAt((i + 0.5) / 20 * step.Trajectory.Duration).Speed
                    * step.Trajectory.Duration
                    / 20
                )
        );

    /// <summary>The car's state at a time, which is held within the drive.</summary>
    public State StateAt(double time)
    {
        Trajectory trajectory = (Steps.LastOrDefault(step => step.Trajectory.StartTime <= time) ?? Steps[0]).Trajectory;
        return trajectory.StateAt(Math.Clamp(time - trajectory.StartTime, 0, trajectory.Duration));
    }
}
