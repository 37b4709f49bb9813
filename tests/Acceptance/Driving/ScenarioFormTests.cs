using LtlPlan.Driving;

namespace LtlPlan.Acceptance.Driving;

/// <summary>Each form of goal, obstacle and time in the format, judged by the independent checker.</summary>
public class ScenarioFormTests
{
    private static readonly string Far = Street.Goal(0, 400, $"<position>{Street.Box(20, 3, 130, 0)}</position>");
    private static readonly string Ell = Street.Polygon((0, -2), (9, -2), (9, 1), (7, 1), (7, -1), (0, -1));

    private static readonly Dictionary<string, Street> Forms = new()
    {
        ["goal beyond the horizon, from standstill"] = new()
        {
            Speed = 0,
            Goals = Street.Goal(0, 600, $"<position>{Street.Box(6, 3, 250, 0)}</position>"),
        },
        ["goal circle with speed and heading"] = new()
        {
            Goals = Street.Goal(
                93,
                97,
                "<position><circle><radius>1</radius><center><x>100</x><y>3.9</y></center></circle></position>"
                    + Street.Range("velocity", 5, 7)
                    + Street.Range("orientation", 6.2, 6.4)
            ),
        },
        ["goal of one exact heading"] = new()
        {
            Goals = Street.Goal(
                30,
                30,
                $"<position>{Street.Box(9, 3, 46, 0)}</position>{Street.Range("orientation", 0.043, 0.043)}"
            ),
        },
        ["goal lanelet"] = new() { Goals = Street.Goal(80, 90, "<position><lanelet ref='4'/></position>") },
        ["goal to wait in"] = new()
        {
            Goals = Street.Goal(
                250,
                251,
                $"<position>{Street.Box(5, 3, 60, 0)}</position>{Street.Range("velocity", 0, 0)}"
            ),
        },
        ["goal of a speed"] = new() { Goals = Street.Goal(45, 45, Street.Range("velocity", 20, 20.5)) },
        ["goals of which one is possible"] = new()
        {
            Goals = Street.Goal(0, 20, $"<position>{Street.Box(4, 3, 100, 0)}</position>") + Far,
        },
        ["circle"] = new() { Elements = Street.Parked("<circle><radius>1.5</radius></circle>", 70, 0), Goals = Far },
        ["polygon"] = new() { Elements = Street.Parked(Ell, 60, 0), Goals = Far },
        ["shape with an offset, turned"] = new()
        {
            Elements = Street
                .Parked(Street.Box(4, 2, 0, -6), 60, 6)
                .Replace("<orientation><exact>0", "<orientation><exact>3.1"),
            Goals = Far,
        },
        ["group"] = new()
        {
            Elements = Street.Parked(Street.Box(4, 2) + Street.Box(4, 2, 40, 3.5), 50, 0),
            Goals = Far,
        },
        ["occupancy over an interval"] = new()
        {
            Elements =
                $"<dynamicObstacle id='5'><shape>{Street.Box(1, 1)}</shape>{Street.State("initialState", 200, 0, 0)}<occupancySet><occupancy>"
                + $"<shape>{Street.Box(4, 9, 60, 2)}</shape>{Street.Range("time", 1, 120)}</occupancy></occupancySet></dynamicObstacle>",
            Goals = Far,
        },
        ["uncertain state"] = new()
        {
            Elements =
                $"<obstacle id='5'><role>static</role><shape>{Street.Box(3, 1)}</shape><initialState><position>{Street.Box(6, 0.5, 70, -0.5)}</position>"
                + $"{Street.Range("orientation", -1, 1)}<time><exact>0</exact></time></initialState></obstacle>",
            Goals = Far,
        },
        ["short steps and a late start"] = new()
        {
            TimeStep = 0.04,
            StartStep = 1234,
            Elements = Street.Parked(Street.Box(4, 2), 70, 0),
            Goals = Street.Goal(1450, 1450),
        },
        ["long steps"] = new()
        {
            TimeStep = 0.5,
            Speed = 18,
            Elements = Street.Parked(Street.Box(4, 2), 70, 0),
            Goals = Far,
        },
        ["steps that do not divide a transition"] = new()
        {
            TimeStep = 0.3,
            Elements = Street.Parked(Street.Box(4, 2), 70, 0),
            Goals = Far,
        },
        ["UTM coordinates"] = new()
        {
            Origin = (691_000.25, 5_336_000.75),
            Goals = Street.Goal(80, 90, "<position><lanelet ref='4'/></position>"),
        },
        ["elements that are not needed"] = new()
        {
            Elements = "<intersection id='x'><incoming>NaN</incoming></intersection><weather/>",
            Controls = "<successor ref='77'/>",
        },
    };

    public static TheoryData<string> Names => [.. Forms.Keys];

    [SharedTheory("shapely")]
    [MemberData(nameof(Names))]
    public void The_checker_accepts_the_solution(string form)
    {
        using var scratch = new Scratch();
        ScenarioResult result = Forms[form].Solve();
        Assert.True(result.Found, result.Reason);
        result.Solution!.Save(scratch["solution.xml"]);
        Assert.InRange(
            Checker.Accepts(scratch.Write("street.xml", Forms[form].ToXml()), scratch["solution.xml"]),
            0,
            0.4
        );
    }

    [Fact]
    public void What_cannot_be_done_is_given_its_reason()
    {
        Assert.Contains(
            "has no goal",
            new Street { Goals = "" }
                .Solve()
                .Reason
        );
        Assert.Contains(
            "touches obstacle 20",
            new Street { Elements = Street.Parked(Street.Box(4, 2), 12, 0) }
                .Solve()
                .Reason
        );
        Assert.Contains(
            "off the road",
            new Street { Goals = Street.Goal(0, 90, $"<position>{Street.Box(2, 2, 50, 20)}</position>") }
                .Solve()
                .Reason
        );
        Assert.Contains(
            "limit of 1200 s",
            new Street { Goals = Street.Goal(20_000, 20_010) }
                .Solve()
                .Reason
        );
        Assert.Contains(
            "too far",
            new Street { Goals = Street.Goal(0, 20, $"<position>{Street.Box(2, 2, 250, 0)}</position>") }
                .Solve()
                .Reason
        );
        Assert.Contains(
            "by 'no_collision'",
            new Street { Elements = Street.Parked(Street.Box(2, 12), 17, 1) }
                .Solve()
                .Reason
        );
    }
}
