using LtlPlan.Abstraction;
using LtlPlan.Planning;

namespace LtlPlan.Driving;

/// <summary>
/// Turns a drive that meets the goal into states at the scenario's time steps, and checks those once more.
/// </summary>
internal sealed class SolutionMaker(Scenario scenario, PlanningProblem problem, Scene scene, DrivenWord word)
{
    /// <summary>The drive up to the goal and its solution, or else what is wrong with them.</summary>
    public (Drive Drive, Solution? Solution, string? Fault) Make(Drive drive, int lastStep)
    {
        double dt = scenario.TimeStep;
        List<KsState> states = [problem.ForwardStart];
        for (int step = problem.Start.Step + 1; step <= lastStep; step++)
        {
            var state = KsState.Of(drive.Car, drive.StateAt(step * dt), step);
            double before = states[^1].Orientation;
            states.Add(state with { Orientation = before + Math.IEEERemainder(state.Orientation - before, Math.Tau) });
        }

        bool Drivable(IReadOnlyList<KsState> all) =>
            all.Zip(all.Skip(1)).All(pair => KsModel.CanDrive(pair.First, pair.Second, dt));
        SteppedTrajectory? stepped = Drivable(states) ? null : new SteppedTrajectory(states, dt);
        IReadOnlyList<KsState> final = stepped?.States ?? states;
        Trajectory Driven(Trajectory planned)
        {
            if (stepped is null && planned.StartTime + planned.Duration <= lastStep * dt)
            {
                return planned;
            }

            Trajectory whole = stepped ?? planned;
            double Elapsed(double time) =>
                Math.Clamp(Math.Min(time, lastStep * dt) - whole.StartTime, 0, whole.Duration);
            return whole.Slice(Elapsed(planned.StartTime), Elapsed(planned.StartTime + planned.Duration));
        }

        Drive? judged = Rejudge(drive, [.. drive.Steps.Select(step => Driven(step.Trajectory))]);

        // A hard rule may need something that the last transition does only after the goal. The solution then goes on
        // to its end.
        int end = (int)Math.Floor((drive.Steps[^1].Trajectory.End.Time / dt) + 1e-6);
        if (judged is null && lastStep < end)
        {
            return Make(drive, end);
        }

        string? fault =
            judged is null ? "breaks a hard rule"
            : !Drivable(final) ? "cannot be driven"
            : !final.Any(state => problem.Goals.Any(goal => goal.IsMetBy(state))) ? "misses the goal"
            : final.Select(state => StartCheck.Fault(scenario, state)).FirstOrDefault(found => found is not null);
        return fault is null
            ? (judged!, new Solution(scenario, problem, final), null)
            : (drive, null, FormattableString.Invariant($"in steps of {dt} s, the plan that was found {fault}"));
    }

    /// <summary>The start alone as a solution, which the rules see as one transition that takes no time.</summary>
    public (Drive Drive, Solution? Solution, string? Fault) Stay(Drive idle)
    {
        KsState start = problem.ForwardStart;
        Trajectory instant = new SteppedTrajectory(
            [start, start with { Step = start.Step + 1 }],
            scenario.TimeStep
        ).Slice(0, 0);
        return Make(idle with { Steps = [new HorizonStep(instant, [], [], [], FromRoadmap: false)] }, start.Step);
    }

    /// <summary>
    /// Labels the trajectories that are driven in the end, and runs the rules on them. Null if a hard rule breaks.
    /// </summary>
    private Drive? Rejudge(Drive drive, Trajectory[] trajectories)
    {
        word.Reset();
        List<HorizonStep> steps = [];
        foreach (Trajectory trajectory in trajectories.Where((each, i) => i == 0 || each.Duration > DrivenWord.Instant))
        {
            HorizonStep step = word.Record(trajectory, scene, drive.Steps, ends: true)[0];
            if (word.JustBroken is not [])
            {
                return null;
            }

            steps.Add(step with { Labels = scene.LabelsOf(word.Body, trajectory) });
        }

        return drive with
        {
            Steps = steps,
        };
    }
}
