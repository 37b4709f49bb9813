using System.Text;
using LtlPlan.Missions;
using LtlPlan.Planning;

namespace LtlPlan.Acceptance.Missions;

public sealed class MissionFiles : IDisposable
{
    private const string Map = """
        image: floor.pgm
        resolution: 0.5
        origin: [0, 0, 0]
        negate: 0
        occupied_thresh: 0.65
        free_thresh: 0.196
        """;

    private const string Task = """
        map: floor.yaml
        robot: {model: differential, radius: 0.1}
        start: [0.25, 0.25]
        regions:
          dock: {circle: [1.75, 0.25, 0.1], when: arriving}
          wet: {rect: [0.9, 0, 1.1, 0.4]}
        finish: F dock
        rules:
          - "dry (priority 1): G !wet"
        """;

    // The top row comes first.
    private const string Image = "P2\n4 3\n255\n0 205 254 254\n254 254 254 254\n254 254 254 254\n";

    private readonly Scratch scratch = new();

    public MissionFiles()
    {
        scratch.Write("floor.pgm", Image);
        scratch.Write("floor.yaml", Map);
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("finish: F dock", "finish: !wet U dock")]
    [InlineData("finish: F dock", "finish: !(wet | dock) U dock & F dock")]
    [InlineData("finish: F dock", "Finish: |\n  F dock")]
    [InlineData("finish: F dock", "finish:\u00A0“F\u00A0dock”")]
    [InlineData("\"dry (priority 1): G !wet\"", "“dry (priority 1): G !wet”  # pasted")]
    [InlineData("\"dry (priority 1): G !wet\"", "dry (priority 1): !wet W dock")]
    [InlineData("- \"dry (priority 1): G !wet\"", "dry: G !wet")]
    [InlineData("\"dry (priority 1): G !wet\"", "!wet W dock")]
    [InlineData("wet", "on")]
    [InlineData("wet", "no")]
    [InlineData("wet", "Küche")]
    [InlineData("\n", "  \r\n\r\n")]
    [InlineData("{rect: [0.9, 0, 1.1, 0.4]}", "&w {rect: [0.9, 0, 1.1, 0.4]}\n  other: {<<: *w, when: inside}")]
    public void A_mission_means_what_its_author_meant(string clean, string typed) =>
        Assert.Equal(
            Load(Task).Plan().Plan!.PathWaypoints,
            Load(Task.Replace(clean, typed)).Plan().Plan!.PathWaypoints
        );

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("latin1")]
    public void Encodings_and_accents_change_nothing(string encoding)
    {
        File.WriteAllText(scratch["Étage.YAML"], Map.Replace("floor", "étage"), Encoding.GetEncoding(encoding));
        File.WriteAllText(scratch["étage.pgm"], Image, Encoding.GetEncoding(encoding));
        File.WriteAllText(
            scratch["m.yaml"],
            Task.Replace("floor.yaml", "Étage.YAML").Replace("dock", "café"),
            Encoding.GetEncoding(encoding)
        );
        Assert.Equal(
            Load(Task).Plan().ToString().Replace("dock", "café"),
            Mission.Load(scratch["m.yaml"]).Plan().ToString()
        );
    }

    [Theory]
    [InlineData("map: floor.yaml", "map: gone.yaml", "task.yaml:1:6: the map is missing")]
    [InlineData("map: floor.yaml", "map: floor.pgm", "name the map's YAML file")]
    [InlineData("regions:", "regoins:", "task.yaml:4:1: unknown key 'regoins' in a mission; did you mean 'regions'?")]
    [InlineData("radius: 0.1", "radius: -0.1", "task.yaml:2:38: 'radius' must be from 0")]
    [InlineData(
        "radius: 0.1",
        "radius: 0.1, turning_radius: 1",
        "unknown key 'turning_radius' in a differential robot"
    )]
    [InlineData("differential", "car", "a car robot needs 'turning_radius'")]
    [InlineData("radius: 0.1", "footprint: [[1, 1], [2, 1], [2, 2]]", "must hold the reference point")]
    [InlineData("{model: differential, radius: 0.1}", "grid", "task.yaml:3:8: a grid robot starts on a cell")]
    [InlineData("[0.25, 0.25]", "[.nan, 0.25]", "task.yaml:3:9: the x of 'start' must be a finite number")]
    [InlineData("[0.25, 0.25]", "[0,25, 0,25]", "'start' must be [x, y, heading], but is a list of 4")]
    [InlineData("0.25, 0.1]", "0.25, 0]", "the radius of region 'dock' must be more than 0")]
    [InlineData("1.1, 0.4]", "0.2, 0.4]", "task.yaml:6:15: the rect of region 'wet' has a negative size")]
    [InlineData("rect: [0.9, 0, 1.1, 0.4]", "polygon: [[0, 0], [1, 1], [1, 0], [0, 1]]", "crosses itself")]
    [InlineData("rect: [0.9, 0, 1.1, 0.4]", "cell: [1, 0]", "only the model 'grid'")]
    [InlineData("  wet:", "  dock:", "task.yaml:6:3: 'dock' is given twice; it is also on line 5")]
    [InlineData("  wet:", "  true:", "as a constant")]
    [InlineData("arriving", "arrives", "'when' must be touching, inside or arriving")]
    [InlineData("F dock", "F dok", "task.yaml:7:11: unknown proposition 'dok'; did you mean 'dock'?")]
    [InlineData("G !wet", "G !wett", "task.yaml:9:27: unknown proposition")]
    [InlineData("F dock", "F dock\nrepeat: GF dock", "has both 'finish' and 'repeat'")]
    [InlineData("F dock", "[] <> dock", "put a formula in 'single quotes'")]
    [InlineData("F dock", "F dock\n---\nfinish: F wet", "a second YAML document")]
    [InlineData("!wet\"", "!wet\"\n  - 'dry: F wet'", "task.yaml:10:6: the name 'dry' is already used on line 9")]
    public void A_bad_mission_is_named(string clean, string typed, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Load(Task.Replace(clean, typed))).Message);

    [Theory]
    [InlineData("floor.pgm", "gone.pgm", "floor.yaml:1:8: the image is missing")]
    [InlineData("0.5", "abc", "floor.yaml:2:13: 'resolution' must be a finite number, but is 'abc'")]
    [InlineData("0.5", "0,5", "write decimals with a point")]
    [InlineData(
        "[0, 0, 0]",
        "[0, -nan, 0]",
        "floor.yaml:3:13: the y of 'origin' must be a finite number, but is '-nan'"
    )]
    [InlineData("negate", "negat", "floor.yaml:4:1: unknown key 'negat' in a map; did you mean 'negate'?")]
    [InlineData("0.196", "0.7", "floor.yaml:6:14: 'free_thresh' is above 'occupied_thresh'")]
    public void A_bad_map_ends_the_command_with_status_2(string clean, string typed, string message)
    {
        scratch.Write("floor.yaml", Map.Replace(clean, typed));
        Outcome outcome = Shell.Ltlplan("plan", scratch.Write("task.yaml", Task));
        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Contains(message, Assert.Single(outcome.Error.Trim().Split('\n')));
    }

    [Theory]
    [InlineData("P5 # made by hand\n#\n3 # wide\n1\n255\n\x00\xCD\xFE", "", "OUF")]
    [InlineData("P5\r\n3 1\r\n255\r\n\x00\xCD\xFE", "", "OUF")]
    [InlineData("P5 3 1 255\n\n\xCD\xFE", "", "OUF")]
    [InlineData("P5 3 1 65535\n\x00\xFF\xCD\xCD\xFE\x00", "", "OUF")]
    [InlineData("P2 3 1 1000 0 # black\n500 1000", "", "OUF")]
    [InlineData("P2 3 1 255 0 128 255", "negate: true", "FUO")]
    [InlineData("P2 3 1 255 0 128 255", "mode: scale", "OUF")]
    [InlineData("P2 5 1 255 0 50 100 101 255", "mode: raw", "FUOUU")]
    public void Greys_are_read_as_the_map_says(string image, string setting, string cells)
    {
        File.WriteAllText(scratch["floor.pgm"], image, Encoding.Latin1);
        var map = OccupancyMap.Load(scratch.Write("floor.yaml", Map.Replace("negate: 0", setting)));
        Assert.Equal(cells, string.Concat(Enumerable.Range(0, map.Width).Select(x => map[x, 0].ToString()[0])));
    }

    [Theory]
    [InlineData("floor.pgm", "P5 3 2 255\nabcde", "take 6 bytes, but the image has 5")]
    [InlineData("floor.pgm", "P5 2 2 255\nabcdefgh", "take 4 bytes, but the image has 8")]
    [InlineData("floor.pgm", "P2 2 1 255\n0 256", "floor.pgm:2:3: expected a grey from 0 to 255")]
    [InlineData("floor.pgm", "P5 99999 99999 255\n", "past the limit")]
    [InlineData("floor.pgm", "GIF89a", "not PGM (P2 or P5), PNG, JPEG or BMP")]
    [InlineData(
        "a.map",
        "type octile\nheight 2\nwidth 2\nmap\n..\n.",
        "a.map:6:1: the row has 1 cells, but the width is 2"
    )]
    [InlineData("a.map", "type octile\nheight 2\nwidth 2\nmap\n..\n", "a.map:5:1: the file ends after 1 of 2 rows")]
    [InlineData("a.map", "type octile\nheight 1\nwidth 2\nmap\n.x", "a.map:5:2: 'x' is none of the terrains")]
    [InlineData("a.map", "type octile\nheight 99999\nwidth 99999\nmap\n", "past the limit")]
    public void A_bad_raster_is_named(string name, string content, string message)
    {
        scratch.Write(name, content);
        Assert.Contains(
            message,
            Assert
                .Throws<InputException>(() => OccupancyMap.Load(scratch[name == "a.map" ? name : "floor.yaml"]))
                .Message
        );
    }

    [Fact]
    public void The_top_row_of_the_image_is_the_last_of_the_map_and_the_first_of_a_grid()
    {
        var map = OccupancyMap.Load(scratch["floor.yaml"]);
        Assert.Equal(
            (Occupancy.Occupied, Occupancy.Unknown, Occupancy.Occupied),
            (map[0, 2], map[1, 2], map.InCells()[0, 0])
        );
    }

    [Fact]
    public void Aliases_and_nesting_cannot_blow_up()
    {
        string bomb =
            "a0: &a0 [x, x]\n"
            + string.Concat(Enumerable.Range(1, 60).Select(i => $"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n"));
        Assert.Contains("aliases", Assert.Throws<InputException>(() => Load(bomb)).Message);
        Assert.Contains("nesting", Assert.Throws<InputException>(() => Load(new string('[', 100_000))).Message);
    }

    [Fact]
    public void Many_goals_in_one_formula_are_planned_as_separate_rules()
    {
        scratch.Write("row.map", "type octile\nheight 1\nwidth 14\nmap\n..............\n");
        int[] cells = [.. Enumerable.Range(1, 13)];
        Mission mission = Load(
            $$"""
            map: row.map
            robot: {model: grid}
            start: [5, 0]
            regions: { {{string.Join(", ", cells.Select(i => $"p{i}: {{cell: [{i}, 0]}}"))}} }
            finish: "{{string.Join(" & ", cells.Select(i => $"F p{i}"))}} & (!p1 U p13)"
            """
        );
        Assert.Equal((14, 8 + 12), (mission.Rules.Rules.Count, mission.Plan().Plan!.Cost));
    }

    [Theory]
    [InlineData("--max-states", "limit of 1 states")]
    [InlineData("--max-product-states", "limit of 1 product states")]
    public void The_command_sets_the_limits_that_its_errors_name(string option, string limit)
    {
        Outcome outcome = Shell.Ltlplan("plan", scratch.Write("task.yaml", Task), option, "1");
        Assert.Equal(2, outcome.Status);
        Assert.Matches($"{limit}.*{option}", outcome.Error);
    }

    [Fact]
    public void A_region_file_gives_a_scene()
    {
        Scene scene = RegionFile.Load(
            scratch.Write("r.yaml", "regions:\n  no: {circle: [0, 0, 1]}\n  b: {rect: [0, 0, 1, 1], when: inside}")
        );
        Assert.Equal(["no", "b"], scene.Names);
    }

    [Fact]
    public void The_command_prints_json_warns_of_the_unknown_grey_and_says_no_with_status_1()
    {
        scratch.Write("floor.yaml", Map.Replace("0.196", "0.25"));
        Outcome planned = Shell.Ltlplan("plan", scratch.Write("task.YML", Task), "--json");
        Assert.Equal((0, "planned"), (planned.Status, planned.Json.GetProperty("status").GetString()));
        Assert.Equal("""{"free":11,"occupied":1,"unknown":0}""", planned.Json.GetProperty("map").ToString());
        Assert.Equal(1.75, planned.Json.GetProperty("path").EnumerateArray().Last()[0].GetDouble());
        Assert.Equal(Mission.Load(scratch["task.YML"]).Plan().Plan!.Cost, planned.Json.GetProperty("cost").GetDouble());
        Assert.Contains("floor.yaml:6:14: 1 cells have the grey 205", planned.Error);

        Outcome refused = Shell.Ltlplan("plan", scratch.Write("task.yaml", Task.Replace("1.75", "17.5")), "--json");
        Assert.Equal((1, "no-plan"), (refused.Status, refused.Json.GetProperty("status").GetString()));
        Assert.Equal("off-map", refused.Json.GetProperty("cause").GetString());
    }

    [Theory]
    [InlineData("delivery.yaml", "by paint, spill, bolts, dock\nbroken: 'dry'")]
    [InlineData("doors.yaml", "by blue_key, blue_door, red_key, blue_door, red_door, exit")]
    [InlineData("patrol.yaml", "cycle: 47.")]
    [InlineData("pick-and-deliver.yaml", "by pick_bolts, pick_paint, hand_in")]
    [InlineData("route-graph.yaml", "nodes: lift hall pharmacy north room1 east room2 east hall lift")]
    [InlineData("timed-door.yaml", "by bench, home\ntime: 46.")]
    [InlineData("parking.yaml", "by bay")]
    public void The_examples_do_what_they_say(string name, string words) =>
        Assert.Contains(
            words,
            Mission.Load(Path.Combine(SharedData.Checkout, "examples", "Missions", name)).Plan().ToString()
        );

    private Mission Load(string text) => Mission.Parse(text, scratch["task.yaml"]);
}
