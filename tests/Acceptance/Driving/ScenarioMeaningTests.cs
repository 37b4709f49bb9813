using System.Text;
using LtlPlan.Driving;

namespace LtlPlan.Acceptance.Driving;

/// <summary>A scenario means here what it means to CommonRoad's own tools.</summary>
public class ScenarioMeaningTests
{
    private const string North = "<orientation><exact>1.5707963267948966</exact></orientation>";

    private static readonly Street Short = new() { Goals = Street.Goal(20, 20) };

    // A U that is open to the east. Its centroid is (12.7, 13), and none of its convex pieces has that centroid.
    private static readonly string Horseshoe = Street.Polygon(
        (10, 10), (16, 10), (16, 12), (12, 12), (12, 14), (16, 14), (16, 16), (10, 16)
    );

    /// <summary>A shape, a point that it covers at (100, 0) facing north, and one that it does not.</summary>
    public static TheoryData<string, double, double, double, double> Offsets { get; } =
        new()
        {
            { Street.Box(4, 1, 10, 0), 110, 1.9, 100, 10 },
            { "<circle><radius>1</radius><center><x>0</x><y>-6</y></center></circle>", 100, -6.9, 106, 0 },
            { Street.Box(4, 1, 10, 0) + Street.Box(4, 1, -10, 0), 90, -1.9, 100, -10 },
            { Horseshoe, 112.7, 10.4, 112.7, 15 },
        };

    [Theory]
    [MemberData(nameof(Offsets))]
    public void A_shape_turns_about_its_own_centroid(string shape, double x, double y, double freeX, double freeY)
    {
        string uncertain = Street.Range("orientation", 1.57, 1.571);
        foreach (var (kind, heading) in new[] { ("static", North), ("dynamic", North), ("static", uncertain) })
        {
            string obstacle =
                $"<{kind}Obstacle id='5'><shape>{shape}</shape><initialState><position>{Street.Point(100, 0)}"
                + $"</position>{heading}<time><exact>0</exact></time></initialState></{kind}Obstacle>";
            var region = new Street { Elements = obstacle }.Load().Obstacles[0].Region;
            Assert.True(region.Contains(x, y));

            // An uncertain state is covered by its convex hull.
            Assert.True(!region.Contains(freeX, freeY) || (heading == uncertain && shape == Horseshoe));
        }
    }

    [Fact]
    public void The_road_ends_at_its_lanelets()
    {
        var offRoad = Short.Load().OffRoad;
        Assert.True(offRoad.Contains(50, -1.7505) && !offRoad.Contains(50, -1.7495));
        Assert.Equal(
            "at its start the car is partly off the road",
            Solve(Short.ToXml().Replace(Street.Point(10, 0), Street.Point(10, -1.75 + 0.805 - 0.002))).Reason
        );
    }

    [Theory]
    [InlineData("\u03A1-32", "5.0", 5)]
    [InlineData("P-32", "5", 5)]
    [InlineData("R4-1", "1e1", 10)]
    [InlineData("R301", "10 m/s", 10)]
    [InlineData("R15", "36 km/h", 10)]
    [InlineData("3.24", "36kph", 10)]
    [InlineData("B14", " 9 ", 9)]
    [InlineData("C43", "9", 9)]
    [InlineData("B31", "9", 9)]
    [InlineData("274.1", "9", 9)]
    [InlineData("274", "30kmh", 8.3333)]
    [InlineData("R2-1", "25mph", 11.176)]
    [InlineData("274", "inf", double.PositiveInfinity)]
    [InlineData("265", "3.8", double.PositiveInfinity)]
    public void A_sign_gives_its_speed_limit(string code, string value, double limit) =>
        Assert.Equal(limit, Signed(code, value).Load().Lanelets[0].SpeedLimit, 4);

    [Theory]
    [InlineData("C3", "13.9", "the sign 'C3' with the value '13.9' is on the route, but is not understood;")]
    [InlineData("274", "30 knots", "'30 knots' is on the route, but is not understood as a speed")]
    [InlineData("274", "13,9", "'13,9' is on the route, but is not understood as a speed")]
    public void A_sign_on_the_route_that_is_not_understood_warns_once(string code, string value, string warning) =>
        Assert.Contains(warning, Assert.Single(Signed(code, value).Solve().Warnings));

    [Fact]
    public void A_sign_without_a_value_or_for_other_traffic_gets_no_warning()
    {
        Assert.Empty(Signed("205", "").Solve().Warnings);
        string oncoming = (Signed("C3", "13.9") with { TwoWay = true, Controls = "" })
            .ToXml()
            .Replace("<lanelet id='3'>", "<lanelet id='3'><trafficSignRef ref='7'/>");
        Assert.Empty(Solve(oncoming).Warnings);
    }

    [Theory]
    [InlineData("ISO-8859-7", 28597)]
    [InlineData("cp1253", 1253)]
    [InlineData("windows-1253", 1253)]
    [InlineData("Shift_JIS", 932)]
    public void A_declared_encoding_is_heeded(string name, int page)
    {
        using var scratch = new Scratch();
        string xml = Signed("\u03A1-32", "5").ToXml().Replace("UTF-8", name);
        File.WriteAllBytes(scratch["a.xml"], CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetBytes(xml));
        Assert.Equal(5, Scenario.Load(scratch["a.xml"]).Lanelets[0].SpeedLimit);

        File.WriteAllText(scratch["a.xml"], xml, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true));
        Assert.Equal(5, Scenario.Load(scratch["a.xml"]).Lanelets[0].SpeedLimit);

        scratch.Write("a.xml", xml.Replace(name, "EBCDIC-9"));
        Assert.Contains("'EBCDIC-9' is not known", Scenario.Load(scratch["a.xml"]).Warnings[0]);
    }

    [Theory]
    [InlineData("a.pb", "\u0012\u0003abc")]
    [InlineData("a.xml", "\n<\n\u00052020a\u0012\u0008ZAM_Test")]
    public void A_protobuf_scenario_is_called_so(string name, string content)
    {
        using var scratch = new Scratch();
        Assert.Matches(
            "protobuf.*commonroad-io",
            Assert.Throws<InputException>(() => Scenario.Load(scratch.Write(name, content))).Message
        );
    }

    [Theory]
    [InlineData("21", 10, 12, true)]
    [InlineData("9", 11.4, 12, true)]
    [InlineData("21", 11.4, 12, false)]
    [InlineData("21", 10, 0, false)]
    public void The_cars_own_recording_is_left_out_with_a_warning(string id, double x, double speed, bool isOwn)
    {
        ScenarioResult result = (Short with { Elements = Street.Car(x, speed).Replace("'21'", $"'{id}'") }).Solve();
        Assert.Equal(isOwn ? null : "at its start the car touches obstacle 21", result.Reason);
        Assert.Equal(isOwn, result.Warnings.Any(warning => warning.Contains($"obstacle {id} is the ego car's own")));
    }

    [Fact]
    public void Another_car_with_the_problems_id_stays() =>
        Assert.Single((Short with { Elements = Street.Car(60, 12).Replace("'21'", "'9'") }).Solve().Scenario.Obstacles);

    private static Street Signed(string code, string value) =>
        Short with
        {
            Controls = "<trafficSignRef ref='7'/>",
            Elements =
                $"<trafficSign id='7'><trafficSignElement><trafficSignID>{code}</trafficSignID>"
                + $"<additionalValue>{value}</additionalValue></trafficSignElement></trafficSign>",
        };

    private static ScenarioResult Solve(string xml)
    {
        using var scratch = new Scratch();
        using var planner = new ScenarioPlanner(Street.Roadmap);
        return planner.Solve(Scenario.Load(scratch.Write("a.xml", xml)));
    }
}
