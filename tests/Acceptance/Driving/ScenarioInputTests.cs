using System.Text;
using System.Text.RegularExpressions;
using LtlPlan.Driving;

namespace LtlPlan.Acceptance.Driving;

public partial class ScenarioInputTests
{
    private static readonly Street Busy = new()
    {
        Elements =
            Street.Parked(
                Street.Box(4, 2) + $"<polygon>{Street.Point(0, 0)}{Street.Point(3, 0)}{Street.Point(1, 1)}</polygon>",
                90,
                3.5
            )
            + $"<dynamicObstacle id='5'><shape><circle><radius>1</radius></circle></shape>{Street.State("initialState", 50, 0, 0)}"
            + $"<trajectory>{Street.State("state", 51, 0, 1)}{Street.State("state", 52, 0, 2)}</trajectory></dynamicObstacle>"
            + "<trafficLight id='30'><cycle><cycleElement><duration>9</duration><color>red</color></cycleElement><timeOffset>2</timeOffset></cycle></trafficLight>",
        Controls = "<trafficLightRef ref='30'/><speedLimit>14</speedLimit>",
        Goals = Street.Goal(15, 20, "<position><lanelet ref='1'/></position>"),
    };

    [Theory]
    [InlineData("<x>80</x>", "<x>NaN</x>", "street.xml:3:", "'NaN', which is not a number")]
    [InlineData("<x>80</x>", "<x>80,5</x>", "street.xml:3:", "decimal point")]
    [InlineData("<length>4</length>", "<length>-4</length>", "street.xml:7:", "<length> is negative")]
    [InlineData("<lanelet id='2'>", "<lanelet id='1'>", "street.xml:4:", "two <lanelet> elements have the id 1")]
    [InlineData("<lanelet ref='1'/>", "<lanelet ref='8'/>", "street.xml:10:", "there is no lanelet 8")]
    [InlineData("</commonRoad>", "", "street.xml:", "not well-formed XML")]
    [InlineData("timeStepSize=\"0.1\"", "", "street.xml:2:", "no attribute 'timeStepSize'")]
    [InlineData("commonRoad", "svg", "street.xml:2:", "not a CommonRoad scenario")]
    public void A_fault_is_named_with_its_place(string good, string bad, string place, string cause)
    {
        string message = Refusal(Busy.ToXml().Replace(good, bad));
        Assert.Contains(place, message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void Entities_are_not_expanded_and_deep_nesting_is_refused()
    {
        string xml = Busy.ToXml();
        Assert.Contains(
            "entity",
            Refusal(
                xml.Replace("<commonRoad ", "<!DOCTYPE commonRoad [<!ENTITY e '80'>]><commonRoad ")
                    .Replace("<x>80</x>", "<x>&e;</x>")
            )
        );
        Assert.Contains(
            "32 levels",
            Refusal(xml.Replace("<x>80</x>", string.Concat(Enumerable.Repeat("<x>", 100_000))))
        );
    }

    [Fact]
    public void A_dangling_link_is_passed_over_with_a_warning() =>
        Assert.Matches(
            @"street.xml:3:\d+: there is no lanelet 77",
            new Street { Controls = "<successor ref='77'/>" }
                .Load()
                .Warnings[0]
        );

    [Fact]
    public void An_obstacle_that_crosses_itself_covers_both_its_loops()
    {
        string bow =
            $"<polygon>{Street.Point(0, 0)}{Street.Point(4, 2)}{Street.Point(4, 0)}{Street.Point(0, 2)}</polygon>";
        var region = new Street { Elements = Street.Parked(bow, 50, 0) }
            .Load()
            .Obstacles[0]
            .Region;
        Assert.True(region.Contains(50.5, 1) && region.Contains(53.5, 1));
    }

    [Fact]
    public void Encodings_and_line_ends_do_not_change_the_solution()
    {
        using var scratch = new Scratch();
        using var planner = new ScenarioPlanner(Street.Roadmap);
        string xml = Busy.ToXml().Replace("ZAM_Street", "ZAM_Straße"),
            loose = "\r\n" + xml.Replace("\n", " \r\n\r\n").TrimEnd();
        string Solve(string text, Encoding encoding)
        {
            File.WriteAllText(scratch["é.XML"], text, encoding);
            return planner.Solve(Scenario.Load(scratch["é.XML"])).Solution!.ToXml();
        }

        string clean = Solve(xml, new UTF8Encoding(false));
        Assert.All([Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1], encoding =>
            Assert.Equal(clean, Solve(loose, encoding))
        );
    }

    /// <summary>Every mutant is read, and those that can be read are driven, for up to two seconds.</summary>
    [Fact]
    public void A_mutated_scenario_gives_a_result_or_an_input_error()
    {
        string[] numbers = ["0", "-1", "1e9", "-1e9", "1e-300", "1e400", "", "0.5", "77", "3"];
        using var scratch = new Scratch();
        using var planner = new ScenarioPlanner(
            Roadmaps.RoadmapFileTests.Tiny,
            new()
            {
                Planner = new() { Joins = 6, Intentions = 1 },
            }
        );
        var (random, xml, read) = (new Random(5), Busy.ToXml(), 0);
        for (int mutant = 0; mutant < 250; mutant++)
        {
            MatchCollection places = (mutant % 3 == 0 ? Leaf() : Number()).Matches(xml);
            Match place = places[random.Next(places.Count)];
            string put =
                mutant % 3 == 0
                    ? random.GetItems(["", place.Value + place.Value, place.Value[1..]], 1)[0]
                    : random.GetItems(numbers, 1)[0];
            Exception? error = Record.Exception(() =>
            {
                planner.Solve(
                    Scenario.Load(
                        scratch.Write("mutant.xml", xml[..place.Index] + put + xml[(place.Index + place.Length)..])
                    )
                );
                read++;
            });
            Assert.True(error is null or InputException, $"'{place.Value}' at {place.Index} as '{put}': {error}");
        }

        Assert.InRange(read, 50, 240);
    }

    private static string Refusal(string xml)
    {
        using var scratch = new Scratch();
        return Assert.Throws<InputException>(() => Scenario.Load(scratch.Write("street.xml", xml))).Message;
    }

    [GeneratedRegex(@"(?<=[>'""])-?[\d.]+(?=[<'""])")]
    private static partial Regex Number();

    [GeneratedRegex(@"<(\w+)>((?!<\1>).){0,120}?</\1>|<\w+ ref[^>]*/>")]
    private static partial Regex Leaf();
}
