namespace LtlPlan.Teams;

/// <summary>
/// Adds legs to a schedule one at a time. Robots that rest in the way of one are first moved out of it.
/// </summary>
/// <param name="problem">The team.</param>
/// <param name="schedule">The schedule.</param>
/// <param name="supervisor">Looks after the rules.</param>
internal sealed class Router(Problem problem, TimetableBuilder schedule, Supervisor supervisor)
{
    // What it costs to go through a resting robot, in lengths of the way through it: one that has somewhere to go
    // anyway, one that has not, and the robot for whose sake the way is being cleared.
    private const double Passing = 0.5,
        Disturbing = 2.5,
        Retreating = 50;

    // How many robots in a row may make way for each other.
    private const int MaxDepth = 8;

    // How often a leg may have its way cleared. Backing out of a corridor takes a turn for each step.
    private const int MaxTurns = 64,
        MaxTurnsAside = 2;

    // The robots that wait for their ways to be cleared, the first of them first, and those ways.
    private readonly List<int> waiting = [];
    private readonly List<Reservations> ways = [];

    /// <summary>Per robot, where it is to go next, or null.</summary>
    public Spot?[] Heading { get; } = new Spot?[problem.Count];

    /// <summary>Adds a leg, with all that makes way for it. If none is found, nothing is changed.</summary>
    public Way? Add(Leg leg)
    {
        int stage = schedule.Stage,
            turns = waiting is [] ? MaxTurns : MaxTurnsAside;
        Way? way = Search(leg, Shoves(leg.Robot));
        while (way is { Blockers: not [] })
        {
            if (turns-- > 0 && Clear(leg, way))
            {
                way = Search(leg, Shoves(leg.Robot));
            }
            else
            {
                schedule.Undo(stage);
                way = Search(leg, [.. problem.Robots.Select(_ => double.PositiveInfinity)]);
            }
        }

        schedule.Undo(way is null ? stage : schedule.Stage);
        schedule.Add(leg.Robot, way?.Moves ?? []);
        return way;
    }

    /// <summary>A leg to the nearest place that will do, as far as may be towards where the robot is heading.</summary>
    public Leg Aside(int robot, Func<int, bool> willDo)
    {
        bool leads = Heading[robot] is { } spot && float.IsFinite(spot.Distances[schedule.PlaceOf(robot)]);
        return new Leg(robot, leads ? Heading[robot] : null, Aim.Lean) { MayEndAt = willDo, Hurries = problem.ByTime };
    }

    /// <summary>A robot that is where it should be moves up there if it can, so that a crowd fills a region.</summary>
    private bool MakeWay(int robot, Func<int, bool> isOff)
    {
        Leg aside = Aside(robot, isOff);
        bool mayMoveUp = aside.Spot is { } spot && spot.Has(schedule.PlaceOf(robot)) && spot.Places.Any(isOff);
        return (mayMoveUp && Add(aside with { Aim = Aim.Stay }) is not null) || Add(aside) is not null;
    }

    private Way? Search(Leg leg, double[] shoves) =>
        new LegSpace(problem, schedule, leg, supervisor.WatchOver(leg), shoves).Search();

    private double[] Shoves(int mover)
    {
        bool mayRetreat = waiting is [var first, ..] && first != mover && waiting.LastIndexOf(first) == 0;
        return
        [
            .. problem.Robots.Select(robot =>
                waiting.Count >= MaxDepth ? double.PositiveInfinity
                : waiting.Contains(robot) ? (mayRetreat && robot == waiting[0] ? Retreating : double.PositiveInfinity)
                : Heading[robot]?.Has(schedule.PlaceOf(robot)) == false ? Passing
                : Disturbing
            ),
        ];
    }

    /// <summary>Moves the robots that block a way off it, and off the ways that it is being cleared for.</summary>
    private bool Clear(Leg leg, Way way)
    {
        Reservations path = problem.NewReservations();
        var claim = new Claim(leg.Robot, 0, double.PositiveInfinity);
        foreach (Move move in way.Moves)
        {
            path.Add(claim, move.Roads, move.Source, move.Road);
            path.Add(claim, move.Roads, move.Source);
            path.Add(claim, move.Roads, move.Target);
        }

        List<Claim> met = [];
        bool IsOff(int robot, int place) =>
            ways.TrueForAll(each =>
            {
                each.List(problem.Terrains[robot].Roads, place, -1, 0, met);
                return met.TrueForAll(other => other.Robot == robot);
            });

        waiting.Add(leg.Robot);
        ways.Add(path);
        bool cleared = Array.TrueForAll(way.Blockers, robot => MakeWay(robot, place => IsOff(robot, place)));
        waiting.RemoveAt(waiting.Count - 1);
        ways.RemoveAt(ways.Count - 1);
        return cleared;
    }
}
