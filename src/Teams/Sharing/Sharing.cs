namespace LtlPlan.Teams;

/// <summary>
/// Shares chores out by ruin and recreate (Schrimpf et al.): take some that lie close together out of a
/// <see cref="Roster"/>, put each back where it adds least, and go on from there unless that is much worse.
/// </summary>
internal sealed class Sharing
{
    private const int MaxRuined = 15;

    // The work of one round, which takes about a third of a second.
    private const long RoundWork = 3_000_000;

    // Each chore is at the centre of this many ruins in one round, as far as the round's work goes.
    private const int RuinsPerChore = 40;

    private readonly Problem problem;
    private readonly NeedTable table;
    private readonly HashSet<(int Need, int Robot)> refused;
    private readonly Roster best,
        current,
        trial;
    private readonly bool[][] precedes;
    private readonly int[]?[] neighbours;
    private readonly Random random = new(1);
    private readonly bool hasDeadlines;

    /// <param name="problem">The team.</param>
    /// <param name="chores">In an order that the clauses allow.</param>
    /// <param name="circular">Whether they are those of a lap.</param>
    public Sharing(Problem problem, Chore[] chores, bool circular)
    {
        (this.problem, table) = (problem, new NeedTable(problem, chores, circular));
        (neighbours, refused) = (new int[table.Count][], [.. table.Barred]);
        Roster Empty() => new(problem, table, circular, refused);
        (best, current, trial, precedes) = (Empty(), Empty(), Empty(), Precedence(chores, circular));
        hasDeadlines = Array.Exists(chores, chore => chore.IsUrgent);
        Recreate(best, Enumerable.Range(0, chores.Length));
    }

    /// <summary>
    /// Learns from a job for which no route was found. Its robots do not get it again, and those whose help it may have
    /// lacked get nothing else that another can do. Help that anyone may give is taken from robots that are busy.
    /// </summary>
    public void Refuse(Job job, Atom[] help)
    {
        int chore = Array.IndexOf(table.Chores, job.Chore);
        int[] all = [.. Enumerable.Range(0, table.Count)],
            aids = Array.FindAll(all, need =>
                help.Any(atom => atom.Robot == Atom.Anyone && table.IsIn(need, atom.Region))
            ),
            busy =

            [
                .. job.Robots,
                .. all.Select(need => table.Candidates[need]).Where(only => only is [_]).Select(only => only[0]),
            ];
        IEnumerable<int> helpers = aids.Select(need => best.RobotOf[need])
            .Except(busy)
            .Concat(help.Select(atom => atom.Robot));
        IEnumerable<(int Need, int Robot)> own = chore < 0 ? [] : table.NeedsOf[chore].Zip(job.Robots),
            unfit = aids.Select(need => (Need: need, Robot: best.RobotOf[need])).Where(aid => busy.Contains(aid.Robot)),
            others = helpers.SelectMany(robot => all.Except(aids).Select(need => (need, robot)));
        refused.UnionWith(own.Concat(unfit).Concat(others).Where(pair => table.Candidates[pair.Need].Length > 1));
    }

    /// <summary>The best sharing after some more work.</summary>
    public Job[] Improve()
    {
        double least = best.Evaluate(),
            cost = least;
        current.CopyFrom(best);

        // A change may be worse by about half a mean leg at first, and by nothing in the end.
        double leeway = Math.Min(least, Roster.Refusal / 10) / Math.Max(1, 2 * table.Count);
        var (began, ruins) = (problem.Budget.Spent, table.Count == 0 ? 0 : RuinsPerChore * table.Chores.Length);
        for (
            int ruin = 0;
            Math.Max((double)ruin / ruins, (double)(problem.Budget.Spent - began) / RoundWork) is < 1 and var share;
            ruin++
        )
        {
            trial.CopyFrom(current);
            Recreate(trial, Ruin(trial));
            double offer = trial.Evaluate();
            if (offer <= cost + (leeway * (1 - share) * random.NextDouble()))
            {
                cost = offer;
                current.CopyFrom(trial);
            }

            if (offer < least)
            {
                least = offer;
                best.CopyFrom(trial);
            }
        }

        return best.Jobs();
    }

    /// <summary>Per chore, which must come before it.</summary>
    private static bool[][] Precedence(Chore[] chores, bool circular)
    {
        bool[][] earlier = new bool[chores.Length][];
        Dictionary<Clause, int> latest = [];
        foreach (var (i, chore) in chores.Index())
        {
            earlier[i] = [.. chores.Select((_, other) => chore.Lasts && !circular && other < i)];
            foreach (Clause clause in chore.Orders)
            {
                if (latest.TryGetValue(clause, out int last))
                {
                    earlier[i] =
                    [
                        .. earlier[i].Select((known, other) => known || other == last || earlier[last][other]),
                    ];
                }

                latest[clause] = i;
            }
        }

        return earlier;
    }

    /// <summary>Takes out the chores nearest to one, and at times also what its robot does next.</summary>
    private int[] Ruin(Roster roster)
    {
        int centre = random.Next(table.Count),
            robot = roster.RobotOf[centre];
        HashSet<int> taken = [.. NeighboursOf(centre).Take(1 + random.Next(MaxRuined))];
        taken.UnionWith(
            roster
                .Order.SkipWhile(chore => chore != table.ChoreOf[centre])
                .Where(chore => table.NeedsOf[chore].Any(need => roster.RobotOf[need] == robot))
                .Take(random.Next(3) == 0 ? 1 + random.Next(MaxRuined) : 0)
        );
        roster.Order.RemoveAll(taken.Contains);
        int[] shuffled = [.. taken];
        random.Shuffle(shuffled);
        return shuffled;
    }

    private int[] NeighboursOf(int need)
    {
        // Two needs of different robots are not near each other.
        double Distance(int other) =>
            (table.Candidates[need] is [_] ? table.Candidates[need] : table.Candidates[other])[0] is var robot
            && table.Candidates[other].Contains(robot)
                ? table[robot, other, need]
                : NeedTable.Far;
        return neighbours[need] ??= [
            .. Enumerable
                .Range(0, table.Count)
                .OrderBy(Distance)
                .Select(other => table.ChoreOf[other])
                .Distinct()
                .Take(MaxRuined),
        ];
    }

    private void Recreate(Roster roster, IEnumerable<int> chores)
    {
        bool evenly = problem.ByTime || (hasDeadlines && random.Next(2) == 0);
        foreach (int chore in chores)
        {
            var (earliest, latest, order) = (0, roster.Order.Count, roster.Order);
            for (int at = 0; at < latest; at++)
            {
                earliest = precedes[chore][order[at]] ? at + 1 : earliest;
                latest = precedes[order[at]][chore] ? at : latest;
            }

            roster.Insert(chore, earliest, latest, evenly, random);
        }
    }
}
