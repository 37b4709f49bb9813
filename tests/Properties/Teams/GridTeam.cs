using System.Text.RegularExpressions;
using FsCheck;
using FsCheck.Fluent;
using LtlPlan.Automata;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Teams;
using LtlPlan.Workspace;
using Spot = (int X, int Y);

namespace LtlPlan.Properties.Teams;

/// <summary>
/// A team on a grid, whose robots are r1, r2 and so on, and whose regions are the cells a, b and so on.
/// </summary>
internal sealed record GridTeam(
    string[] Rows,
    Spot[] Starts,
    Spot[] Places,
    string Rules,
    QueryKind Kind,
    MissionCost Cost
)
{
    public IEnumerable<Spot> Free =>
        Rows.SelectMany((row, y) => Enumerable.Range(0, row.Length).Where(x => row[x] != '@').Select(x => (x, y)));

    /// <summary>A team from a picture, with digits for the starts, letters for the places and @ for walls.</summary>
    public static GridTeam Drawn(
        string picture,
        string rules,
        QueryKind kind = QueryKind.Finish,
        MissionCost cost = default
    )
    {
        string[] rows = picture.Split(' ');
        Spot[] All(Func<char, bool> wanted) =>
            [
                .. rows.SelectMany((row, y) => row.Select((c, x) => (c, x, y)))
                    .Where(at => wanted(at.c))
                    .Order()
                    .Select(at => (at.x, at.y)),
            ];
        return new GridTeam(rows, All(char.IsDigit), All(char.IsLetter), rules, kind, cost);
    }

    /// <summary>
    /// Teams on floors with about a sixth of the cells blocked, or with pillars that shut nothing off.
    /// </summary>
    public static Gen<GridTeam> Random(
        int width,
        int height,
        int robots,
        int places,
        bool pillars,
        Gen<string> rules,
        QueryKind kind
    ) =>
        from walls in Gen.Choose(0, pillars ? 1 : 5).ArrayOf(width * height)
        let rows = Enumerable
            .Range(0, height)
            .Select(y =>
                string.Concat(
                    Enumerable
                        .Range(0, width)
                        .Select(x => walls[(y * width) + x] == 0 && (!pillars || x * y % 2 == 1) ? '@' : '.')
                )
            )
            .ToArray()
        let free = new GridTeam(rows, [], [], "", kind, default).Free.ToArray()
        where free.Length > Math.Max(robots, places)
        from starts in Gen.Shuffle(free)
        from cells in Gen.Shuffle(free)
        from text in rules
        from cost in Gen.Elements(MissionCost.Length, MissionCost.Time)
        select new GridTeam(rows, starts[..robots], pillars ? starts[^places..] : cells[..places], text, kind, cost);

    public Team ToTeam() =>
        new(
            OccupancyMap.Parse(
                $"type octile\nheight {Rows.Length}\nwidth {Rows[0].Length}\nmap\n{Regex.Replace(string.Join('\n', Rows), @"\w", ".")}\n"
            ),
            [.. Starts.Select((at, i) => new TeamRobot($"r{i + 1}", new GridRobot(), new Point2(at.X, at.Y)))],
            Specification.Parse(Rules)
        )
        {
            Kind = Kind,
            Cost = Cost,
            Regions = [.. Places.Select((at, i) => MissionRegion.Cell($"{(char)('a' + i)}", at.X, at.Y))],
        };

    public IReadOnlySet<string> Labels(IReadOnlyList<Spot> cells) =>
        cells
            .Select((cell, robot) => (Place: Array.IndexOf(Places, cell), robot))
            .Where(at => at.Place >= 0)
            .SelectMany(at => new[] { $"{(char)('a' + at.Place)}", $"r{at.robot + 1}.{(char)('a' + at.Place)}" })
            .ToHashSet();

    public override string ToString() =>
        $"{Kind} {Rules} by {Cost} on {string.Join(' ', Rows)} from {string.Concat(Starts)} with {string.Concat(Places)}";
}
