using System.Runtime.InteropServices;
using LtlPlan.Abstraction;
using LtlPlan.Missions;
using LtlPlan.Teams;
using LtlPlan.Workspace;

namespace LtlPlan.Cli;

/// <summary>
/// Python's calls on maps, missions and their plans. A mission is a <see cref="Mission"/> or a <see cref="Team"/>.
/// </summary>
internal static class MissionCalls
{
    public static object NewMap(Call call)
    {
        OccupancyMap map = call.TextOrNull("path") is { } path
            ? OccupancyMap.Load(path)
            : new(
                call.Whole("width") ?? 0,
                MemoryMarshal.Cast<byte, Occupancy>(call.Array<byte>("cells").AsSpan(0, call.Whole("count") ?? 0)),
                call.Real("resolution"),
                new Frame(call.Real("x"), call.Real("y"), call.Number("yaw") ?? 0)
            );
        call.Warnings.AddRange(map.Warnings);
        return new
        {
            Kept = new Kept(map),
            Text = map.ToString(),
            map.Width,
            map.Height,
            map.Resolution,
            Origin = new[] { map.Origin.Origin.Position.X, map.Origin.Origin.Position.Y, map.Origin.Heading },
        };
    }

    public static Bulk Cells(Call call)
    {
        OccupancyMap map = call.Object<OccupancyMap>();
        byte[] cells = new byte[map.Width * map.Height];
        for (int y = 0; y < map.Height; y++)
        {
            MemoryMarshal.AsBytes(map.Row(y)).CopyTo(cells.AsSpan(y * map.Width));
        }

        return Bulk.Of<byte>("uint8", cells, map.Height, map.Width);
    }

    public static object Read(Call call)
    {
        YamlNode root = WithKeys(
            call.TextOrNull("path") is { } path ? YamlText.Load(path) : new("mission", 1, 1) { Entries = [] },
            call
        );
        if (TeamFile.IsOne(root))
        {
            Team team = TeamFile.Read(root, call.Limits());
            return new { Kept = new Kept(team), Rules = team.Rules.Rules.Select(rule => rule.Name) };
        }

        Mission mission = MissionFile.Read(root, call.Limits());
        return new { Kept = new Kept(mission), Rules = mission.Rules.Rules.Select(rule => rule.Name) };
    }

    public static object Plan(Call call)
    {
        if (call.Object<object>() is Team team)
        {
            return Describe(team.Plan(SettingsForTeam(call), call.Cancellation), call);
        }

        using MissionPlanner planner = call.Has("time_limit")
            ? throw new InputException("time_limit applies only to a mission with 'robots'")
            : ReplanningCalls.PlannerOf(call);
        return Describe(planner.Plan(call.Cancellation), call);
    }

    public static object Steps(Call call) =>
        from step in StepsOf(call.Object<object>())
        let end = step.Trajectory.End
        select new
        {
            step.Length,
            Seconds = step.Trajectory.Duration,
            step.Labels,
            step.Action,
            End = new[] { end.X, end.Y, Math.IEEERemainder(end.Heading, Math.Tau) },
        };

    public static object? Export(Call call)
    {
        string path = call.Text("path");
        MissionPlan plan = OfOneRobot(call.Object<object>()).Plan
            ?? throw new InputException("there is no plan to export");
        AtomicFile.WriteText(path, MissionCommand.FormatOf(path)(plan));
        return null;
    }

    public static MissionStep[] StepsOf(object result) =>
        OfOneRobot(result).Plan is { } plan ? [.. plan.Path, .. plan.Cycle] : [];

    public static TeamSettings SettingsForTeam(Call call) =>
        new()
        {
            TimeLimit = TeamCommand.TimeLimit(call.Number("time_limit")),
            MaxProductStates = call.Search.MaxProductStates,
        };

    public static object Describe(MissionResult result, Call call) =>
        Describe(result, MissionCommand.Describe(result), result.Warnings, call);

    public static object Describe(TeamResult result, Call call) =>
        Describe(result, TeamCommand.Describe(result), result.Warnings, call);

    private static object Describe(object result, object json, IEnumerable<string> warnings, Call call)
    {
        call.Warnings.AddRange(warnings);
        return new
        {
            Kept = new Kept(result),
            Text = result.ToString(),
            Common = json,
        };
    }

    private static MissionResult OfOneRobot(object result) =>
        result as MissionResult
        ?? throw new InputException("this is for the plan of one robot; a team's plan has 'robots'");

    /// <summary>
    /// A mission file's keys, with those that Python gives in their place. One that is null is taken out.
    /// </summary>
    private static YamlNode WithKeys(YamlNode root, Call call)
    {
        var entries = root.AsEntries("a mission").ToList();
        foreach (var (key, text) in call.List("keys", "a list", pair => (pair[0].GetString()!, pair[1].GetString())))
        {
            entries.RemoveAll(entry => key.Equals(entry.Key.Text?.Trim(), StringComparison.OrdinalIgnoreCase));
            if (text is not null)
            {
                YamlNode value = YamlText.Parse(text, key);
                entries.Add(
                    (
                        new YamlNode(key, 1, 1) { Text = key },
                        key == "map" && call.Has("map") ? value with { Map = call.Object<OccupancyMap>("map") } : value
                    )
                );
            }
        }

        return root with
        {
            Entries = entries,
        };
    }
}
