using LtlPlan.Missions;
using LtlPlan.Workspace;

namespace LtlPlan.Teams;

/// <summary>What a proposition means: that one robot, or anyone, is in a region.</summary>
internal readonly record struct Atom(int Robot, string Region)
{
    public const int Anyone = -1;

    /// <summary>A robot that has dropped out. It is in no region.</summary>
    public const int Gone = -2;

    /// <summary>In place of a robot, for a <see cref="Signal"/>.</summary>
    public const int Time = -3;

    public bool Concerns(int robot) => Robot == robot || Robot == Anyone;
}

/// <summary>The meanings of a team's propositions.</summary>
internal sealed class Atoms
{
    private readonly Dictionary<string, Atom> meanings = [];
    private readonly Dictionary<Atom, string> names = [];

    /// <summary>A name that means nothing, or two things, is an error.</summary>
    public Atoms(Team team)
    {
        HashSet<string> regions = [.. team.Regions.Select(region => region.Name)];
        Dictionary<string, int> robots = team.Robots.Index().ToDictionary(r => r.Item.Name, r => r.Index);
        team.DroppedOut.ToList().ForEach(name => robots[name] = Atom.Gone);
        foreach (string name in team.Rules.Rules.SelectMany(NamesIn))
        {
            meanings[name] = Read(name, robots, regions);
            names[meanings[name]] = name;
        }

        Clocks = team
            .Regions.Where(region => region.IsTimed)
            .ToDictionary(
                region => region.Name,
                region =>
                    Signal.Clock(team.OnGrid, [.. region.Shape.Prisms().Select(part => part.Extent.Time).Distinct()])
            );
    }

    /// <summary>When each region exists that comes and goes, from the beginning of the task on.</summary>
    public Dictionary<string, Signal> Clocks { get; }

    public Atom this[string name] => meanings.GetValueOrDefault(name, new Atom(Atom.Time, name));

    /// <summary>A rule's propositions, without its comparisons.</summary>
    public static IEnumerable<string> NamesIn(Automata.Rule rule) =>
        MissionRules
            .PartsOf(rule)
            .Where(part => part.Operator is Ltl.Syntax.Operator.Proposition)
            .Select(part => part.Name);

    /// <summary>What a name means, given the robots' numbers and the regions.</summary>
    public static Atom Read(string name, Dictionary<string, int> robots, HashSet<string> regions)
    {
        string[] parts = name.Split('.', 2);
        bool named = parts is [var robot, var region] && robots.ContainsKey(robot) && regions.Contains(region);
        string shown = YamlNode.Quoted(name);
        return (regions.Contains(name), named) switch
        {
            (true, false) => new Atom(Atom.Anyone, name),
            (false, true) => new Atom(robots[parts[0]], parts[1]),
            (true, true) => throw new InputException($"{shown} is both a region and a robot in a region; rename one"),
            _ when parts is [_, var known] && regions.Contains(known) => throw new InputException(
                $"{shown} is about the robot {YamlNode.Quoted(parts[0])}, but the team has only "
                    + string.Join(", ", robots.Keys.Take(8))
                    + (robots.Count > 8 ? $" and {robots.Count - 8} more" : "")
            ),
            _ => throw new InputException($"{shown} is neither a region nor a robot in a region, as 'r1.dock' is"),
        };
    }

    /// <summary>A region as it is whenever it exists.</summary>
    public static MissionRegion Lasting(MissionRegion region) =>
        region.IsTimed
            ? region with
            {
                Shape = Region.Union(
                    region.Shape.Prisms().GroupBy(part => part.Extent.Time).First().Select(part => part.Lasting)
                ),
            }
            : region;

    /// <summary>Leaves it to one robot to be in a region for anyone.</summary>
    public void Bind(string region, int robot) => meanings[region] = new Atom(robot, region);

    /// <summary>When the region of a proposition exists, or null for always.</summary>
    public Signal? ClockOf(string name) => Clocks.GetValueOrDefault(this[name].Region);

    /// <summary>The propositions that a robot makes true by being in some regions.</summary>
    public IEnumerable<string> MadeTrue(int robot, IEnumerable<string> regions) =>
        regions
            .SelectMany(region => new Atom[] { new(Atom.Anyone, region), new(robot, region) })
            .Distinct()
            .Select(atom => names.GetValueOrDefault(atom))
            .OfType<string>();

    /// <summary>The regions that some proposition is about.</summary>
    public MissionRegion[] RegionsAmong(IEnumerable<MissionRegion> all)
    {
        HashSet<string> used = [.. meanings.Values.Select(atom => atom.Region)];
        return [.. all.Where(region => used.Contains(region.Name))];
    }
}
