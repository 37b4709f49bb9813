namespace LtlPlan.Teams;

/// <summary>The propositions that hold until some time, from the end of the phase before.</summary>
internal readonly record struct Phase(double Until, HashSet<string> Letter);

/// <summary>Joins the regions that each robot is in to the letters of the team.</summary>
internal static class JointWord
{
    /// <summary>The word of a solution. On a grid it has a letter for each step.</summary>
    public static Word Of(Problem problem, Solution solution)
    {
        List<Stretch> Stretches(Timetable? table) =>
            table is null ? [] : Cut(Phases(problem, table, problem.Robots, null), table.Seconds, problem.OnGrid);
        return new Word(Stretches(solution.Path), Stretches(solution.Lap));
    }

    /// <summary>The phases among some propositions that some robots make, and the clocks.</summary>
    public static List<Phase> Timed(Problem problem, Timetable table, IEnumerable<int> robots, HashSet<string> among)
    {
        Signal[] clocks =
        [
            .. among
                .Select(problem.Rules.Clocks.GetValueOrDefault)
                .OfType<Signal>()
                .Select(clock => table.IsLap ? clock.From(clock.Settled) : clock),
        ];
        List<Phase> phases = Phases(problem, table, robots, among);
        return clocks is []
            ? phases
            : [.. phases.SelectMany((phase, i) => Signal.Mark(clocks, i == 0 ? 0 : phases[i - 1].Until, phase))];
    }

    /// <summary>The phases that some robots make, among some propositions or all. The last one never ends.</summary>
    public static List<Phase> Phases(
        Problem problem,
        Timetable table,
        IEnumerable<int> robots,
        HashSet<string>? among
    ) =>
        Phases(
            problem,
            robots.SelectMany(robot =>
                table
                    .ChangesOf(robot)
                    .Prepend(new Change(0, problem.Terrains[robot].Roads.LetterAt(table.Starts[robot])))
                    .Select(change => (robot, change))
            ),
            among
        );

    /// <summary>The phases that some changes make of robots that are nowhere before.</summary>
    public static List<Phase> Phases(
        Problem problem,
        IEnumerable<(int Robot, Change Change)> changes,
        HashSet<string>? among
    )
    {
        Dictionary<int, string[]> own = [];
        List<Phase> phases = [];
        HashSet<string> letter = [];
        foreach (var instant in changes.GroupBy(each => each.Change.Time).OrderBy(instant => instant.Key))
        {
            bool differs = false;
            foreach (var (robot, change) in instant)
            {
                string[] names =
                [
                    .. problem
                        .Atoms.MadeTrue(robot, problem.Letters[change.Letter])
                        .Where(name => among?.Contains(name) != false),
                ];
                differs |= own.Remove(robot) | (names is not [] && own.TryAdd(robot, names));
            }

            if (differs && own.Values.SelectMany(names => names).ToHashSet() is var next && !next.SetEquals(letter))
            {
                phases.AddRange(instant.Key > 0 ? [new Phase(instant.Key, letter)] : []);
                letter = next;
            }
        }

        phases.Add(new Phase(double.PositiveInfinity, letter));
        return phases;
    }

    /// <summary>The phases up to a time, whole or second by second.</summary>
    public static List<Stretch> Cut(List<Phase> phases, double end, bool inSteps)
    {
        List<Stretch> stretches = [];
        for (var (phase, from) = (0, 0.0); from < end; from = phases[phase++].Until)
        {
            var (letter, seconds) = (phases[phase].Letter, Math.Min(end, phases[phase].Until) - from);
            stretches.AddRange(
                inSteps ? Enumerable.Repeat(new Stretch(letter, 1), (int)seconds) : [new Stretch(letter, seconds)]
            );
        }

        return stretches;
    }
}
