using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>Turns the steps that a search has found into those of a mission, one after another.</summary>
internal sealed class StepWriter(Mission mission, ActivitySpace space, MissionRules rules, Speller speller)
{
    private readonly HashSet<string> shown =
    [
        .. mission.Rules.Propositions,
        .. mission.Actions.Select(action => action.Name),
    ];
    private readonly Dictionary<(IReadOnlyList<string>, int), string[]> labels = [];
    private int values = rules.Ledger.Number(mission.State);
    private double heading = (mission.Heading ?? mission.Map.Origin.Heading) - mission.Map.Origin.Heading;

    /// <summary>Whether a drive has left the roadmap.</summary>
    public bool HasSmoothed { get; private set; }

    public MissionStep[] Write(IReadOnlyList<SystemStep> planned, int source)
    {
        var steps = new MissionStep[planned.Count];
        for (int i = 0; i < steps.Length; source = planned[i++].Target)
        {
            steps[i] = Write(planned[i], space.DriveOf(source, LinkOf(planned[i])));
            HasSmoothed |= space.Ground is MissionSpace ground && ground.IsShortcut(planned[i].Transition);
        }

        return steps;
    }

    private static Link LinkOf(SystemStep step) => new(step.Transition, step.Target, 0, step.Cost, step.Duration);

    private MissionStep Write(SystemStep step, Drive drive)
    {
        bool stands = ActivitySpace.IsStanding(LinkOf(step));
        RouteEdge? edge = stands ? null : mission.Map.Graph?.Edges[step.Transition];
        if (!labels.TryGetValue((step.Labels, values), out string[]? names))
        {
            labels[(step.Labels, values)] = names = [.. step.Labels.Where(shown.Contains), .. rules.Holding(values)];
        }

        string? action =
            stands && step.Transition >= Activities.FirstAction
                ? mission.Actions[step.Transition - Activities.FirstAction].Name
                : null;
        values = action is null ? values : rules.Ledger.After(values, [action]);
        return new MissionStep(
            Facing(step, drive).ToWorld(mission.Map.Origin),
            drive.Length,
            names,
            step.RuleStates,
            step.Breaks
        )
        {
            Action = action,
            Node = mission.Map.Graph?.Nodes[step.Target].Id,
            Edge = edge,
            Letter = step.Labels,
            IsWait = step.Transition == Link.Wait,
        };
    }

    /// <summary>
    /// A robot that turns in no time keeps its heading while it stands, and faces each pose that it is at.
    /// </summary>
    private Trajectory Facing(SystemStep step, Drive drive)
    {
        if (!mission.Robot.TurnsAtOnce)
        {
            return drive;
        }

        double? asked =
            Array
                .Find(speller.Named, region => region.Heading is not null && step.Labels.Contains(region.Name))
                ?.Heading - mission.Map.Origin.Heading;
        heading = asked ?? (drive.Length == 0 ? heading : drive.End.Heading);
        return drive.Length == 0
                ? new Manoeuvre(drive.Start with { Heading = heading }, new Piece(drive.Duration, 0, 0))
            : asked is null ? drive
            : new Turned(drive, heading);
    }

    /// <summary>A drive that ends with a turn that takes no time.</summary>
    private sealed class Turned(Drive drive, double heading) : Trajectory
    {
        public override double Duration => drive.Duration;

        public override MotionBounds Bounds => drive.Bounds;

        public override State StateAt(double elapsed) =>
            elapsed < Duration ? drive.StateAt(elapsed) : drive.End with { Heading = heading };

        public override void ControlsAt(double elapsed, Span<double> controls) => drive.ControlsAt(elapsed, controls);
    }
}
