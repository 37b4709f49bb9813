using LtlPlan.Abstraction;
using LtlPlan.Planning;

namespace LtlPlan.Driving;

/// <summary>
/// Turns a drive that meets the goal into states at the scenario's time steps, and checks those once more.
/// </summary>
internal sealed class SolutionMaker(Scenario scenario, PlanningProblem problem, Scene scene)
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
        IReadOnlyList<string> labels = scene.LabelsOf(((IFootprint)idle.Car).Body, instant);
        return Make(idle with { Steps = [new HorizonStep(instant, labels, [], [], FromRoadmap: false)] }, start.Step);
    }

    /// <summary>
    /// Runs the rules on the trajectories that are driven in the end, and labels those that are not as planned. Null if
    /// a hard rule breaks.
    /// </summary>
    private Drive? Rejudge(Drive drive, Trajectory[] trajectories)
    {
        var rules = drive.Rules.Rules;
        int[] states = [.. rules.Select(rule => rule.ToMonitor().Initial)];
        List<HorizonStep> steps = [];
        foreach (var (step, trajectory) in drive.Steps.Zip(trajectories))
        {
            IReadOnlyList<string> labels = ReferenceEquals(trajectory, step.Trajectory)
                ? step.Labels
                : scene.LabelsOf(((IFootprint)drive.Car).Body, trajectory);
            List<string> broken = [];
            foreach (var (r, rule) in rules.Index())
            {
                // The search may leave out a transition that only leads to a longer violation later; that choice
                // stands.
                int next = Words.Step(rule.ToMonitor(), states[r], labels);
                bool chosen =
                    step.Broken.Contains(rule.Name)
                    && rule.Propositions.All(name => labels.Contains(name) == step.Labels.Contains(name));
                if (next >= 0 && !chosen)
                {
                    states[r] = next;
                }
                else if (rule.Priority is null)
                {
                    return null;
                }
                else
                {
                    broken.Add(rule.Name);
                }
            }

            steps.Add(new HorizonStep(trajectory, labels, [.. states], broken, step.FromRoadmap));
        }

        return drive with
        {
            Steps = steps,
        };
    }
}
