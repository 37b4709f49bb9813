using LtlPlan.Missions;
using LtlPlan.Planning;

namespace LtlPlan.Teams;

/// <summary>One query of a team: its rules as they stand, and where each robot can go. Robots are numbered.</summary>
internal sealed class Problem
{
    /// <param name="team">The team.</param>
    /// <param name="rules">Its rules as they stand.</param>
    /// <param name="budget">Counts the work.</param>
    /// <param name="refined">Whether wheeled robots get the refined roadmaps of a mission that had no plan.</param>
    public Problem(Team team, TeamRules rules, Budget budget, bool refined = false)
    {
        (Team, Rules, Budget, Atoms) = (team, rules, budget, new Atoms(team));
        MissionRegion[] regions = [.. team.Regions.Select(Atoms.Lasting)];
        Letters = new Alphabet(Array.ConvertAll(regions, region => region.Name));
        (Terrains, Starts) = (new Terrain[Count], new int[Count]);
        var fields = new Fields();
        foreach (int[] alike in Robots.GroupBy(robot => Likeness(team.Robots[robot].Model), (_, all) => all.ToArray()))
        {
            Mission[] missions = Array.ConvertAll(alike, robot => team.MissionOf(team.Robots[robot]));
            Roads roads = OnGrid
                ? new GridRoads(missions, regions, Letters)
                : new LatticeRoads(
                    missions,
                    regions,
                    Atoms.RegionsAmong(regions),
                    Letters,
                    refined,
                    budget.Cancellation
                );

            Dictionary<string, Terrain> terrains = [];
            foreach (var (i, robot) in alike.Index())
            {
                float[] tolls = Penalties.Of(this, robot, roads.LetterCount);
                string key = string.Join(' ', tolls);
                Terrains[robot] = terrains[key] = terrains.GetValueOrDefault(key) ?? new Terrain(roads, tolls, fields);
                Starts[robot] = roads.Starts[i];
            }
        }
    }

    public Team Team { get; }

    public TeamRules Rules { get; }

    public Budget Budget { get; }

    public Atoms Atoms { get; private set; }

    /// <summary>Numbers the sets of regions that one robot can be in.</summary>
    public Alphabet Letters { get; }

    public Terrain[] Terrains { get; }

    /// <summary>Per robot, its first place.</summary>
    public int[] Starts { get; }

    public int Count => Team.Robots.Count;

    public IEnumerable<int> Robots => Enumerable.Range(0, Count);

    public bool OnGrid => Team.OnGrid;

    public bool ByTime => Team.ByTime;

    public bool Repeats => Team.Kind == QueryKind.Repeat;

    /// <summary>The seconds between two events that must follow each other: on a grid, one step.</summary>
    public double Tick => OnGrid ? 1 : 0.1;

    /// <summary>The same query, where what anyone could do in some regions is left to one robot each.</summary>
    public Problem Binding(IEnumerable<(string Region, int Robot)> choices)
    {
        var bound = (Problem)MemberwiseClone();
        bound.Atoms = new Atoms(Team);
        choices.ToList().ForEach(choice => bound.Atoms.Bind(choice.Region, choice.Robot));
        return bound;
    }

    /// <summary>The robots that can make an atom of one robot, or of anyone, true.</summary>
    public IEnumerable<int> Candidates(int robot) =>
        robot == Atom.Anyone ? Robots
        : robot < 0 ? []
        : [robot];

    /// <summary>The robots that can make any of some propositions true.</summary>
    public IEnumerable<int> RobotsOf(IEnumerable<string> names) =>
        names.Select(name => Atoms[name].Robot).Distinct().SelectMany(Candidates).Distinct();

    /// <summary>The propositions that a robot makes true by standing at a place.</summary>
    public IEnumerable<string> MadeTrueAt(int robot, int place) =>
        Atoms.MadeTrue(robot, Letters[Terrains[robot].Roads.LetterAt(place)]);

    /// <summary>A span of the plan, cut where regions come and go, without the names of those that are gone.</summary>
    public IEnumerable<TeamStep> Existing(double from, Phase span, Func<string, string> regionOf)
    {
        Signal? ClockOf(string name) => Atoms.Clocks.GetValueOrDefault(regionOf(name))?.From(Team.Elapsed);
        foreach (var (until, letter) in Signal.Mark([.. span.Letter.Select(ClockOf).OfType<Signal>()], from, span))
        {
            yield return new TeamStep(
                from,
                until,
                span.Letter.Where(name => ClockOf(name) is not { } clock || letter.Contains(clock.Name)).ToHashSet()
            );
            from = until;
        }
    }

    /// <summary>Reservations without claims.</summary>
    public Reservations NewReservations() =>
        OnGrid
            ? new CellReservations()
            : new ShapeReservations(
                4 * Math.Max(Team.Map.Resolution, Team.Robots.Max(robot => robot.Model.Body.Reach)),
                Budget
            );

    /// <summary>Equal for models that have the same roads.</summary>
    private static string Likeness(MobileRobot model) =>
        $"{model}{string.Concat(model.Body.Parts.Select(part => (part.Radius, Corners(part.Vertices))))}";

    private static string Corners(IEnumerable<Workspace.Point2> points) =>
        string.Concat(points.Select(point => (point.X, point.Y)));
}
