using System.Runtime.InteropServices;

namespace LtlPlan.Teams;

/// <summary>Who does what: some chores in one order, and a robot for each of their needs.</summary>
/// <param name="problem">The team.</param>
/// <param name="table">The needs.</param>
/// <param name="circular">Whether the chores are those of a lap, so that each robot ends where it began.</param>
/// <param name="refused">Pairs of a need and a robot for which no route was found.</param>
internal sealed class Roster(Problem problem, NeedTable table, bool circular, HashSet<(int Need, int Robot)> refused)
{
    /// <summary>What it counts to give a need to a robot that was refused it.</summary>
    public const double Refusal = 1e6;

    // The way to a lap counts this much beside the lap.
    private const double Approach = 1e-3;

    // Where time is the cost, the robots' mean length counts this much beside it, which keeps the others from dawdling.
    private const double Thrift = 0.1;

    // A second past a deadline counts this much.
    private const double Lateness = 1e3;

    // The seconds of a way to a meeting are squared up to this many, which leaves a refusal dearer than any.
    private const double MaxEmphasis = 1e3;

    // An insertion overlooks this share of its options, so that the same gap is not always filled in the same way.
    private const double Blink = 0.01;

    private readonly double[] speeds = Array.ConvertAll(problem.Terrains, terrain => terrain.Roads.Speed),
        loads = new double[problem.Count],
        clocks = new double[problem.Count],
        departures = new double[table.Chores.Length],
        arrivals = new double[table.Chores.Length];

    // Per robot, the needs before and after a gap in the order, and its first; per need, the robot's next. -1 for none.
    private readonly int[] before = new int[problem.Count],
        after = new int[problem.Count],
        firsts = new int[problem.Count],
        following = new int[table.Count];

    // Per clause that minds the order, its last chore so far.
    private readonly Dictionary<Clause, int> latest = [];
    private double longest;

    public List<int> Order { get; } = [];

    public int[] RobotOf { get; } = new int[table.Count];

    public void CopyFrom(Roster other)
    {
        Order.Clear();
        Order.AddRange(other.Order);
        other.RobotOf.CopyTo(RobotOf, 0);
    }

    /// <summary>Puts a chore into the gap, from one position of the order to another, where it adds least.</summary>
    /// <param name="chore">The chore.</param>
    /// <param name="earliest">The first gap that is allowed.</param>
    /// <param name="last">The last.</param>
    /// <param name="evenly">Whether to keep the longest route short, and not the sum.</param>
    /// <param name="random">Decides what is overlooked.</param>
    public void Insert(int chore, int earliest, int last, bool evenly, Random random)
    {
        Link();
        int[] needs = table.NeedsOf[chore],
            robots = new int[needs.Length];
        var (least, gap) = (double.PositiveInfinity, earliest);
        for (int at = 0; at <= last; Pass(at++))
        {
            // For one need, only those robots have a new gap that have just had a chore.
            double added =
                at < earliest ? double.PositiveInfinity
                : needs is [int only] && at > earliest ? AfterChore(only, Order[at - 1], evenly, robots)
                : Match(needs, evenly, robots);
            if (added < least && (double.IsInfinity(least) || random.NextDouble() > Blink))
            {
                (least, gap) = (added, at);
                robots.CopyTo(RobotOf, needs.FirstOrDefault());
            }
        }

        problem.Budget.Spend(1 + ((Order.Count + problem.Count) / 8));
        Order.Insert(gap, chore);
    }

    /// <summary>
    /// The cost if robots never stood in each other's way. This also puts the chores in order of time.
    /// </summary>
    public double Evaluate()
    {
        Link();
        Array.Clear(clocks);
        latest.Clear();
        double length = circular
                ? problem.Robots.Where(r => before[r] >= 0).Sum(r => Approach * table[r, table.StartOf(r), before[r]])
                : 0,
            end = 0;
        foreach (int chore in Order)
        {
            Chore own = table.Chores[chore];
            double time = own.Lasts && !circular ? end : 0;
            departures[chore] = table.NeedsOf[chore] is [] ? time : double.PositiveInfinity;
            foreach (Clause clause in own.Orders)
            {
                time = Math.Max(time, (latest.TryGetValue(clause, out int last) ? EndOf(last) : 0) + problem.Tick);
            }

            foreach (int need in table.NeedsOf[chore])
            {
                int robot = RobotOf[need];
                double leg = table[robot, before[robot], need];
                (length, before[robot]) = (length + leg, need);
                time = Math.Max(time, clocks[robot] + (leg / speeds[robot]));
                departures[chore] = Math.Min(departures[chore], clocks[robot]);
            }

            arrivals[chore] = own.Opening(time);
            end = Math.Max(end, EndOf(chore));
            foreach (int need in table.NeedsOf[chore])
            {
                clocks[RobotOf[need]] = EndOf(chore);
            }

            foreach (Clause clause in own.Orders)
            {
                latest[clause] = chore;
            }
        }

        double penalty = Penalties(end);
        SortByArrival();
        problem.Budget.Spend(1 + ((Order.Count + problem.Count) / 2));
        return penalty + (problem.ByTime ? end + (Thrift * length / speeds.Sum()) : length);
    }

    /// <summary>The chores with their robots, in order.</summary>
    public Job[] Jobs()
    {
        Evaluate();
        return
        [
            .. Order.Select(chore => new Job(
                table.Chores[chore],
                Array.ConvertAll(table.NeedsOf[chore], need => RobotOf[need]),
                Array.ConvertAll(table.NeedsOf[chore], need => table.SpotOf(RobotOf[need], need)),
                departures[chore],
                arrivals[chore] - departures[chore]
            )),
        ];
    }

    private double EndOf(int chore) => arrivals[chore] + table.Chores[chore].Dwell;

    /// <summary>What refused robots and late chores add, once the times are worked out.</summary>
    /// <param name="lap">How long all takes. In a lap, a clause's first chore follows its last one.</param>
    private double Penalties(double lap)
    {
        double penalty = 0;
        foreach (int chore in Order)
        {
            Chore own = table.Chores[chore];
            double late = arrivals[chore] - own.Deadline;
            foreach (var (clause, seconds) in own.Responses)
            {
                int at = Order.IndexOf(chore),
                    cause = at == 0
                        ? -1
                        : Order.FindLastIndex(at - 1, other => table.Chores[other].Orders.Contains(clause));
                double since =
                    cause >= 0 ? arrivals[Order[cause]]
                    : !circular ? 0
                    : Array.TrueForAll(table.NeedsOf[chore], need => loads[RobotOf[need]] == 0) ? arrivals[chore]
                    : arrivals[latest[clause]] - lap;
                late = Math.Max(late, arrivals[chore] - since - seconds);
            }

            penalty += Lateness * Math.Max(0, late);
            foreach (int need in table.NeedsOf[chore])
            {
                penalty += Penalty(need, RobotOf[need]);
            }
        }

        return penalty;
    }

    /// <summary>Insertion sort, since the order is nearly right, and chores that tie must keep theirs.</summary>
    private void SortByArrival()
    {
        Span<int> order = CollectionsMarshal.AsSpan(Order);
        for (int sorted = 1; sorted < order.Length; sorted++)
        {
            for (int at = sorted; at > 0 && arrivals[order[at]] < arrivals[order[at - 1]]; at--)
            {
                (order[at], order[at - 1]) = (order[at - 1], order[at]);
            }
        }
    }

    private double Penalty(int need, int robot) => refused.Count > 0 && refused.Contains((need, robot)) ? Refusal : 0;

    /// <summary>Works out each robot's route and load, and goes to the gap before the first chore.</summary>
    private void Link()
    {
        Array.Fill(firsts, -1);
        Array.Fill(before, -1);
        Array.Clear(loads);
        for (int at = Order.Count - 1; at >= 0; at--)
        {
            foreach (int need in table.NeedsOf[Order[at]])
            {
                int robot = RobotOf[need];
                loads[robot] += firsts[robot] < 0 ? 0 : table[robot, need, firsts[robot]];
                (following[need], firsts[robot], before[robot]) = (
                    firsts[robot],
                    need,
                    before[robot] < 0 ? need : before[robot]
                );
            }
        }

        longest = 0;
        for (int robot = 0; robot < firsts.Length; robot++)
        {
            (before[robot], after[robot]) = (circular ? before[robot] : table.StartOf(robot), firsts[robot]);
            loads[robot] += firsts[robot] < 0 ? 0 : table[robot, before[robot], firsts[robot]];
            longest = double.MaxNative(longest, loads[robot] / speeds[robot]);
        }
    }

    /// <summary>Goes to the gap after a position.</summary>
    private void Pass(int at)
    {
        foreach (int need in at < Order.Count ? table.NeedsOf[Order[at]] : [])
        {
            int robot = RobotOf[need];
            (before[robot], after[robot]) = (need, circular && following[need] < 0 ? firsts[robot] : following[need]);
        }
    }

    /// <summary>What a need adds in a robot's present gap.</summary>
    private double Added(int need, int robot, bool evenly)
    {
        var (from, to) = (before[robot], after[robot]);
        double detour =
            from < 0 ? Approach * table[robot, table.StartOf(robot), need]
            : to < 0 ? table[robot, from, need]
            : table[robot, from, need] + table[robot, need, to] - table[robot, from, to];
        return Penalty(need, robot)
            + (
                evenly
                    ? double.MaxNative(0, ((loads[robot] + detour) / speeds[robot]) - longest)
                        + (Thrift * detour / speeds[robot])
                    : detour
            );
    }

    private double AfterChore(int need, int chore, bool evenly, int[] chosen)
    {
        double least = double.PositiveInfinity;
        foreach (int other in table.NeedsOf[chore])
        {
            int robot = RobotOf[other];
            if (
                (table.Candidates[need] is not [int only] || only == robot)
                && Added(need, robot, evenly) is var added
                && added < least
            )
            {
                (least, chosen[0]) = (added, robot);
            }
        }

        return least;
    }

    /// <summary>Gives each need a robot of its own, so that together they add least.</summary>
    private double Match(int[] needs, bool evenly, int[] chosen)
    {
        // Needs of named robots come first.
        int named = 0;
        for (; named < needs.Length && table.Candidates[needs[named]] is [int only]; named++)
        {
            chosen[named] = only;
        }

        if (named < needs.Length)
        {
            int[] free = named == 0 ? table.Candidates[needs[0]] : [.. problem.Robots.Except(chosen[..named])];
            long asked = 0;

            // A meeting waits for its last robot, so where time counts, long ways count more than in proportion.
            double Cost(int row, int column)
            {
                asked++;
                double added = Added(needs[named + row], free[column], evenly);
                return evenly ? added * Math.Clamp(added, 1, MaxEmphasis) : added;
            }

            int[] columns = Assignment.Solve(needs.Length - named, free.Length, Cost);
            Array.ConvertAll(columns, column => free[column]).CopyTo(chosen, named);
            problem.Budget.Spend(needs.Length > 1 ? 1 + (asked / 4) : 0);
        }

        double sum = 0;
        for (int i = 0; i < needs.Length; i++)
        {
            sum += Added(needs[i], chosen[i], evenly);
        }

        return sum;
    }
}
