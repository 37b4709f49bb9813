using LtlPlan.Missions;

namespace LtlPlan.Teams;

/// <summary>What a proposition means: that one robot, or anyone, is in a region.</summary>
internal readonly record struct Atom(int Robot, string Region)
{
    public const int Anyone = -1;

    /// <summary>A robot that has dropped out. It is in no region.</summary>
    public const int Gone = -2;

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
        foreach (string name in team.Rules.Propositions)
        {
            meanings[name] = Read(name, robots, regions);
            names[meanings[name]] = name;
        }
    }

    public Atom this[string name] => meanings[name];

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
