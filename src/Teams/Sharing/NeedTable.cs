namespace LtlPlan.Teams;

/// <summary>
/// The needs of some chores, numbered, and how far it is between them on the empty floor. The starts are numbered
/// after the needs.
/// </summary>
internal sealed class NeedTable
{
    /// <summary>What a way that cannot be driven counts as: far more than any that can.</summary>
    public const double Far = 1e9;

    private readonly Problem problem;
    private readonly bool circular;
    private readonly Need[] needs;

    // Per robot, need and origin. Robots on one terrain share their rows.
    private readonly float[]?[][] lengths;

    public NeedTable(Problem problem, Chore[] chores, bool circular)
    {
        (this.problem, this.circular, Chores) = (problem, circular, chores);
        needs = [.. chores.SelectMany(chore => chore.Needs)];
        ChoreOf = [.. chores.SelectMany((chore, i) => chore.Needs.Select(_ => i))];
        int count = 0;
        NeedsOf = Array.ConvertAll(chores, chore => Array.ConvertAll(chore.Needs, _ => count++));
        Candidates = Array.ConvertAll(needs, need => problem.Candidates(need.Robot).ToArray());
        Dictionary<Terrain, float[]?[]> shared = problem
            .Terrains.Distinct()
            .ToDictionary(g => g, _ => new float[]?[needs.Length]);
        lengths = Array.ConvertAll(problem.Terrains, terrain => shared[terrain]);
        Measure();
    }

    public Chore[] Chores { get; }

    public int Count => needs.Length;

    public int[] ChoreOf { get; }

    public int[][] NeedsOf { get; }

    /// <summary>Per need, the robots that may meet it.</summary>
    public int[][] Candidates { get; }

    /// <summary>The pairs of a need and a robot that is barred from it.</summary>
    public IEnumerable<(int Need, int Robot)> Barred =>
        needs.SelectMany((need, i) => need.Barred.Select(robot => (i, robot)));

    /// <summary>The length and toll for a robot from a need, or from its start, to a need.</summary>
    public double this[int robot, int from, int to] => lengths[robot][to]![from];

    public int StartOf(int robot) => needs.Length + robot;

    public bool IsIn(int need, string region) => needs[need].Regions.Contains(region);

    public Spot SpotOf(int robot, int need) => problem.Terrains[robot].SpotOf(needs[need].Regions);

    private void Measure()
    {
        (int Robot, int Need)[] rows =
        [
            .. Candidates.SelectMany(
                (robots, need) => robots.DistinctBy(r => problem.Terrains[r]).Select(r => (r, need))
            ),
        ];
        problem
            .Terrains[0]
            .Fields.Prepare(rows.Select(row => SpotOf(row.Robot, row.Need)), problem.Budget.Cancellation);
        foreach (var alike in rows.GroupBy(row => problem.Terrains[row.Robot]))
        {
            (int Need, Spot Spot)[] spots = [.. alike.Select(row => (row.Need, SpotOf(row.Robot, row.Need)))];
            foreach (var (to, spot) in spots)
            {
                problem.Budget.Cancellation.ThrowIfCancellationRequested();
                var (distances, row) = (spot.Distances, new float[needs.Length + problem.Count]);

                // A robot that holds a place for the whole lap can do nothing else.
                bool IsTied(int from) =>
                    circular && from != to && (Chores[ChoreOf[from]].Lasts || Chores[ChoreOf[to]].Lasts);
                Array.ForEach(spots, from =>
                    row[from.Need] = IsTied(from.Need) && from.Spot != spot ? (float)Far : from.Spot.Least(distances)
                );
                foreach (int robot in problem.Robots.Where(robot => problem.Terrains[robot] == alike.Key))
                {
                    row[StartOf(robot)] = distances[problem.Starts[robot]];
                }

                lengths[alike.First().Robot][to] = Array.ConvertAll(row, length => Math.Min(length, (float)Far));
            }
        }
    }
}
