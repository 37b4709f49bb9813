using LtlPlan.Planning;

namespace LtlPlan.Teams;

/// <summary>A watched clause during one leg.</summary>
/// <param name="Clause">The clause.</param>
/// <param name="State">Its state when the leg begins.</param>
/// <param name="Positions">The positions in its script, at one of which the leg must leave it.</param>
internal sealed record Ward(Watched Clause, int State, int[] Positions);

/// <summary>
/// The watched clauses as one robot's leg meets them, while the others keep to the schedule. A letter of this automaton
/// is all that the team spells during one wait and move of that robot.
/// </summary>
internal sealed class Watch : LetterAutomaton
{
    /// <summary>The letter of no time at all.</summary>
    public const int Nothing = 0;

    private readonly Problem problem;
    private readonly int robot;
    private readonly Ward[] wards;
    private readonly List<Phase> others;
    private readonly double[] ends;
    private readonly Alphabet alphabet;
    private readonly Dictionary<(int Phase, int Own), int> joint = [];
    private readonly Tuples states;

    // Each letter is an earlier one, followed by one of the team's for some steps.
    private readonly Tuples spellings = new(3);

    public Watch(Problem problem, int robot, Ward[] wards, Timetable table)
    {
        (this.problem, this.robot, this.wards, states) = (problem, robot, wards, new Tuples(wards.Length));
        HashSet<string> names = [.. wards.SelectMany(ward => ward.Clause.Clause.Rule.Propositions)];
        others = JointWord.Timed(problem, table, problem.RobotsOf(names).Where(other => other != robot), names);
        (ends, alphabet) = ([.. others.Select(phase => phase.Until)], new Alphabet([.. names]));
        CountsSteps = Array.Exists(wards, ward => ward.Clause.Clause.CountsSteps);
        states.Number(Array.ConvertAll(wards, ward => ward.State));
        spellings.Number([-1, -1, 0]);
    }

    /// <summary>Whether there is nothing to look after, so that there is one state and one phase.</summary>
    public bool IsIdle => wards is [];

    public bool CountsSteps { get; }

    /// <summary>The number of the others' phase at a time.</summary>
    public int PhaseAt(double time) => Array.BinarySearch(ends, time) is var i && i >= 0 ? i + 1 : ~i;

    /// <summary>When the others next change what holds.</summary>
    public double NextChange(double time) => ends[PhaseAt(time)];

    /// <summary>A letter, followed by a span in which the robot is in some regions.</summary>
    public int Spell(int letter, int own, double from, double until)
    {
        for (int phase = PhaseAt(from); from < until && wards is not []; from = ends[phase++])
        {
            int team = Joint(phase, own);
            int steps = CountsSteps ? (int)Math.Min(Math.Min(until, ends[phase]) - from, int.MaxValue) : 1;
            letter = !CountsSteps && spellings[letter][1] == team ? letter : spellings.Number([letter, team, steps]);
        }

        return letter;
    }

    /// <summary>The letter of waiting from some time on for a move, and making it.</summary>
    public int Spell(double time, in Move move)
    {
        if (wards is [])
        {
            return Nothing;
        }

        var (letter, own) = (Nothing, move.Roads.LetterAt(move.Source));
        foreach (Change change in move.Roads.ChangesOn(move.Source, move.Road))
        {
            (letter, own, time) = (
                Spell(letter, own, time, move.Start + change.Time),
                change.Letter,
                move.Start + change.Time
            );
        }

        return Spell(letter, own, time, move.End);
    }

    /// <summary>Whether all clauses stay on their scripts if the robot stays in some regions from a time on.</summary>
    public bool Settles(int state, int own, double time) =>
        Step(state, Spell(Nothing, own, time, double.PositiveInfinity)) is [var arrow]
        && wards
            .Index()
            .All(w => w.Item.Positions.Any(at => w.Item.Clause.IsOnScript(states[arrow.Next][w.Index], at)));

    protected override Arrow[] Explore(int state, int letter)
    {
        if (letter == Nothing)
        {
            return [new Arrow(state, 0, null)];
        }

        var (earlier, team, steps) = (spellings[letter][0], spellings[letter][1], spellings[letter][2]);
        if (Step(state, earlier) is not [var before])
        {
            return [];
        }

        int[] next = [.. wards.Select((ward, i) => ward.Clause.After(states[before.Next][i], alphabet[team], steps))];
        return next.Contains(Watched.Dead) ? [] : [new Arrow(states.Number(next), 0, null)];
    }

    private int Joint(int phase, int own)
    {
        if (!joint.TryGetValue((phase, own), out int team))
        {
            HashSet<string> names = [.. others[phase].Letter, .. problem.Atoms.MadeTrue(robot, problem.Letters[own])];
            joint[(phase, own)] = team = alphabet.Number(names.Contains);
        }

        return team;
    }
}
