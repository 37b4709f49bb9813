using LtlPlan.Missions;
using LtlPlan.Planning;

namespace LtlPlan.Teams;

/// <summary>One query of a team: its rules as they stand, and where each robot can go. Robots are numbered.</summary>
internal sealed class Problem
{
    public Problem(Team team, TeamRules rules, Budget budget)
    {
        (Team, Rules, Budget, Atoms) = (team, rules, budget, new Atoms(team));
        MissionRegion[] regions = Atoms.RegionsAmong(team.Regions);
        Letters = new Alphabet(Array.ConvertAll(regions, region => region.Name));
        (Grounds, Starts) = (new Ground[Count], new int[Count]);
        var fields = new Fields();
        foreach (int[] alike in Robots.GroupBy(robot => Likeness(team.Robots[robot].Model), (_, all) => all.ToArray()))
        {
            Mission[] missions = Array.ConvertAll(alike, robot => team.MissionOf(team.Robots[robot]));
            Roads roads = OnGrid
                ? new GridRoads(missions, regions, Letters)
                : new LatticeRoads(missions, regions, Letters, budget.Cancellation);
            Dictionary<string, Ground> grounds = [];
            foreach (var (i, robot) in alike.Index())
            {
                float[] tolls = Tariff.Of(this, robot, roads.LetterCount);
                string key = string.Join(' ', tolls);
                Grounds[robot] = grounds[key] = grounds.GetValueOrDefault(key) ?? new Ground(roads, tolls, fields);
                Starts[robot] = roads.Starts[i];
            }
        }
    }

    public Team Team { get; }

    public TeamRules Rules { get; }

    public Budget Budget { get; }

    public Atoms Atoms { get; }

    /// <summary>Numbers the sets of regions that one robot can be in.</summary>
    public Alphabet Letters { get; }

    public Ground[] Grounds { get; }

    /// <summary>Per robot, its first place.</summary>
    public int[] Starts { get; }

    public int Count => Team.Robots.Count;

    public IEnumerable<int> Robots => Enumerable.Range(0, Count);

    public bool OnGrid => Team.OnGrid;

    public bool ByTime => Team.ByTime;

    public bool Repeats => Team.Kind == QueryKind.Repeat;

    /// <summary>The seconds between two events that must follow each other: on a grid, one step.</summary>
    public double Tick => OnGrid ? 1 : 0.1;

    /// <summary>The robots that can make an atom of one robot, or of anyone, true.</summary>
    public IEnumerable<int> Candidates(int robot) =>
        robot == Atom.Anyone ? Robots
        : robot == Atom.Gone ? []
        : [robot];

    /// <summary>The robots that can make any of some propositions true.</summary>
    public IEnumerable<int> RobotsOf(IEnumerable<string> names) =>
        names.Select(name => Atoms[name].Robot).Distinct().SelectMany(Candidates).Distinct();

    /// <summary>The propositions that a robot makes true by standing at a place.</summary>
    public IEnumerable<string> MadeTrueAt(int robot, int place) =>
        Atoms.MadeTrue(robot, Letters[Grounds[robot].Roads.LetterAt(place)]);

    /// <summary>Traffic without claims.</summary>
    public Traffic NewTraffic() =>
        OnGrid
            ? new CellTraffic()
            : new ShapeTraffic(4 * Math.Max(Team.Map.Resolution, Team.Robots.Max(robot => robot.Model.Body.Reach)));

    /// <summary>Equal for models that have the same roads.</summary>
    private static string Likeness(MobileRobot model) =>
        $"{model}{string.Concat(model.Body.Parts.Select(part => (part.Radius, Corners(part.Vertices))))}";

    private static string Corners(IEnumerable<Workspace.Point2> points) =>
        string.Concat(points.Select(point => (point.X, point.Y)));
}
