using LtlPlan.Abstraction;

namespace LtlPlan.Teams;

/// <summary>A robot drives a road from some time on.</summary>
internal readonly record struct Move(Roads Roads, int Source, int Road, double Start)
{
    public int Target => Roads[Road].Target;

    public double End => Start + Roads[Road].Seconds;

    public Trajectory Path => Roads.PathOf(Source, Road);
}

/// <summary>What all robots do in a span of time. Between its moves a robot stands still.</summary>
/// <param name="Starts">Per robot, its first place.</param>
/// <param name="Moves">Per robot, its moves in order.</param>
/// <param name="Seconds">The span.</param>
internal sealed record Timetable(int[] Starts, List<Move>[] Moves, double Seconds)
{
    /// <summary>Whether it is a lap in the making, for which all clocks have settled.</summary>
    public bool IsLap { get; init; }

    public double Length => Enumerable.Range(0, Moves.Length).Sum(LengthOf);

    public double LengthOf(int robot) => Moves[robot].Sum(move => move.Roads.LengthOf(move.Source, move.Road));

    public int PlaceAtEnd(int robot) => Moves[robot] is [.., var last] ? last.Target : Starts[robot];

    /// <summary>This timetable, and another that begins where it ends.</summary>
    public Timetable Then(Timetable? next) =>
        next is null
            ? this
            : new(
                Starts,
                [
                    .. Moves.Zip(next.Moves, (mine, more) =>
                        (List<Move>)[.. mine, .. more.Select(m => m with { Start = m.Start + Seconds })]
                    ),
                ],
                Seconds + next.Seconds
            );

    /// <summary>A robot's changes of regions, in order.</summary>
    public IEnumerable<Change> ChangesOf(int robot) =>
        Moves[robot]
            .SelectMany(
                move => move.Roads.ChangesOn(move.Source, move.Road),
                (move, change) => change with { Time = move.Start + change.Time }
            );
}

/// <summary>A path, and for a repeat question a lap that follows it for ever.</summary>
internal sealed record Solution(Timetable Path, Timetable? Lap);
