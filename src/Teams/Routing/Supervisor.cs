namespace LtlPlan.Teams;

/// <summary>Knows how far each watched clause has come in its script, and what the schedule does to it.</summary>
internal sealed class Supervisor
{
    private readonly Problem problem;
    private readonly TimetableBuilder schedule;
    private readonly Dictionary<Watched, int> firsts,
        positions;
    private readonly ILookup<int, Watched> byRobot;

    public Supervisor(Problem problem, TimetableBuilder schedule, List<Watched> clauses, bool inLap)
    {
        (this.problem, this.schedule) = (problem, schedule);
        firsts = clauses.ToDictionary(clause => clause, clause => inLap ? clause.FirstOfLap : clause.First);
        positions = clauses.ToDictionary(clause => clause, clause => inLap ? clause.Script.Path.Count : 0);
        byRobot = clauses
            .SelectMany(clause => problem.RobotsOf(clause.Clause.Rule.Propositions), (clause, robot) => (clause, robot))
            .ToLookup(pair => pair.robot, pair => pair.clause);
    }

    /// <summary>Where all clauses are now.</summary>
    public Mark[] Marks => [.. positions.Select(pair => new Mark(pair.Key, pair.Value))];

    /// <summary>The clauses that a robot can do something to.</summary>
    public IEnumerable<Watched> Of(int robot) => byRobot[robot];

    public void Advance(Mark[] marks) =>
        Array.ForEach(marks, mark => positions[mark.Clause] = Math.Max(positions[mark.Clause], mark.Position));

    /// <summary>The clauses that the schedule, as it stands, does not bring to some positions.</summary>
    public Watched[] Astray(Mark[] marks)
    {
        List<Phase> phases = PhasesOf(marks.Select(mark => mark.Clause));
        return [.. marks.Where(mark => !Reaches(mark, phases)).Select(mark => mark.Clause)];
    }

    /// <summary>
    /// What a leg must look after: the clauses that it is to bring on, and those that are on their scripts now. One
    /// that is astray may need several robots to move, so no single leg answers for it.
    /// </summary>
    public Watch WatchOver(Leg leg)
    {
        List<Phase> phases = PhasesOf(Of(leg.Robot));
        int[] Allowed(Watched clause)
        {
            int[] due = [.. leg.Marks.Where(mark => mark.Clause == clause).Select(mark => mark.Position)];
            bool mayStay = (due is [] || leg.Aim == Aim.Stay) && Reaches(new Mark(clause, positions[clause]), phases);
            return mayStay ? [positions[clause], .. due]
                : leg.Aim == Aim.Stay ? []
                : due;
        }

        IEnumerable<Ward> wards =
            from clause in Of(leg.Robot)
            let allowed = Allowed(clause)
            where allowed is not []
            select new Ward(clause, clause.After(firsts[clause], phases, schedule.FreeAt(leg.Robot)), allowed);
        return new Watch(problem, leg.Robot, [.. wards], schedule.Table);
    }

    private bool Reaches(Mark mark, List<Phase> phases) =>
        mark.Clause.IsOnScript(mark.Clause.After(firsts[mark.Clause], phases, double.PositiveInfinity), mark.Position);

    private List<Phase> PhasesOf(IEnumerable<Watched> clauses)
    {
        HashSet<string> names = [.. clauses.SelectMany(clause => clause.Clause.Rule.Propositions)];
        List<Phase> phases = JointWord.Timed(problem, schedule.Table, problem.RobotsOf(names), names);
        problem.Budget.Spend(phases.Count);
        return phases;
    }
}
