namespace LtlPlan.Teams;

/// <summary>
/// A timetable in the making. After its last move each robot stays where it is for ever, and no two ever meet, so it
/// can be driven as it stands at any stage.
/// </summary>
internal sealed class TimetableBuilder
{
    private readonly Claim[] rests;
    private readonly double[] free;
    private readonly Stack<Action> undo = [];

    public TimetableBuilder(Problem problem, int[] starts, bool isLap = false)
    {
        (Reservations, free) = (problem.NewReservations(), new double[starts.Length]);
        Table = new Timetable(starts, Array.ConvertAll(starts, _ => new List<Move>()), 0) { IsLap = isLap };
        rests = [.. starts.Select((_, robot) => new Claim(robot, 0, double.PositiveInfinity))];
        Array.ForEach(rests, rest => Reservations.Add(rest, problem.Terrains[rest.Robot].Roads, starts[rest.Robot]));
    }

    public Reservations Reservations { get; }

    /// <summary>The moves so far.</summary>
    public Timetable Table { get; }

    /// <summary>A number by which <see cref="Undo"/> comes back to this stage.</summary>
    public int Stage => undo.Count;

    public double End => free.Max();

    public int PlaceOf(int robot) => Table.PlaceAtEnd(robot);

    /// <summary>The time from which a robot may be given more to do.</summary>
    public double FreeAt(int robot) => free[robot];

    public void Add(int robot, IEnumerable<Move> moves)
    {
        foreach (Move move in moves)
        {
            Claim left = rests[robot];
            (left.Until, left.Next, rests[robot]) = (
                move.Start,
                move.Target,
                new Claim(robot, move.End, double.PositiveInfinity)
            );
            Table.Moves[robot].Add(move);
            undo.Push(() =>
            {
                (left.Until, left.Next, rests[robot]) = (double.PositiveInfinity, -1, left);
                Table.Moves[robot].RemoveAt(Table.Moves[robot].Count - 1);
            });
            undo.Push(Reservations.Add(new Claim(robot, move.Start, move.End), move.Roads, move.Source, move.Road));
            undo.Push(Reservations.Add(rests[robot], move.Roads, move.Target));
            Hold(robot, move.End);
        }
    }

    /// <summary>Keeps a robot where it is until some time.</summary>
    public void Hold(int robot, double until)
    {
        double was = free[robot];
        free[robot] = Math.Max(was, until);
        undo.Push(() => free[robot] = was);
    }

    public void Undo(int stage)
    {
        while (undo.Count > stage)
        {
            undo.Pop()();
        }
    }
}
