using LtlPlan.Automata;
using LtlPlan.Planning;

namespace LtlPlan.Properties.Search;

public class SearchExamples
{
    // The paper's figure gives the two routes; the other transitions make up its 6 states and 9 transitions.
    private static readonly TransitionSystem Lanes = new()
    {
        { "v0", "v1", 0, "split_lane" },
        { "v0", "v2", 1 },
        { "v1", "v2", 1 },
        { "v1", "v3", 0, "split_lane" },
        { "v1", "v4", 1 },
        { "v2", "v3", 1, "split_lane" },
        { "v2", "v4", 1 },
        { "v3", "v5", 0 },
        { "v4", "v5", 0 },
    };

    private static readonly TransitionSystem House = new(["cellar"])
    {
        { "hall", "lab", 1, "wet" },
        { "lab", "dock", 1, "dock" },
        { "hall", "yard", 5, "cold" },
        { "yard", "dock", 5, "dock" },
        { "dock", "hall", 1 },
        { "hall", "attic", 0 },
    };

    [Fact]
    public void The_papers_split_lane_example_takes_the_dearer_path()
    {
        Assert.Equal((6, 9), (Lanes.VertexCount, Lanes.Count()));
        SystemPlan free = Lanes.Safe("true", "v0", "v5").Plan!,
            lawful = Lanes.Safe("G(split_lane -> X !split_lane)", "v0", "v5").Plan!;
        Assert.Equal(("v0 v1 v3 v5", 0), (free.ToString(), free.Cost));
        Assert.Equal(("v0 v1 v4 v5", 1), (lawful.ToString(), lawful.Cost));
    }

    [Fact]
    public void A_resumed_search_remembers_the_last_transition()
    {
        var past = RuleProgress
            .Begin(Specification.Parse("G(split_lane -> X !split_lane)"), QueryKind.Safe)
            .After(["split_lane"], 1);
        Assert.Equal(
            "v1 v4 v5",
            new ProductSearch(Lanes).Resume(past, Lanes.VertexOf("v1"), v => v == Lanes.VertexOf("v5")).ToString()
        );
        SearchResult late = new ProductSearch(Lanes).Resume(past.After(["split_lane"], 1), 0, _ => true);
        Assert.Equal(ObstructionKind.StartBreaksRule, late.Obstruction!.Kind);
    }

    [Theory]
    [InlineData("F dock")]
    [InlineData("!wet U dock")]
    [InlineData("soon (priority 1): F dock")]
    public void A_safe_question_refuses_a_rule_that_it_would_ignore(string rule) =>
        Assert.Contains(
            "finish or repeat",
            Assert.Throws<InputException>(() => House.Safe(rule, "hall", "attic")).Message
        );

    [Fact]
    public void The_less_important_rule_is_broken()
    {
        SystemPlan plan = House.Finish("F dock\ndry (priority 1): G !wet\nwarm (priority 2): G !cold", "hall").Plan!;
        BrokenRule broken = Assert.Single(plan.Broken);
        Assert.Equal(
            ("hall yard dock", "warm", 1, 0),
            (plan.ToString(), broken.Rule.Name, broken.Duration, broken.Steps.Single())
        );
    }

    [Fact]
    public void A_soft_goal_that_cannot_be_met_is_broken_throughout()
    {
        Assert.Equal(2, House.Finish("F dock\nextra (priority 1): F cellar", "hall").Plan!.Broken.Single().Duration);
        Assert.Equal(
            3,
            House.Repeat("GF dock\nextra (priority 1): GF cellar", "hall").Plan!.Broken.Single().CycleDuration
        );
    }

    [Fact]
    public void A_goal_that_is_given_up_leaves_a_less_important_one_its_detour()
    {
        const string Soft = "\nhopeless (priority 1): F cellar\nfresh (priority 2): F cold";
        SystemPlan plan = House.Finish("F dock" + Soft, "hall").Plan!;
        BrokenRule broken = Assert.Single(plan.Broken);
        Assert.Equal(("hopeless", true), (broken.Rule.Name, broken.GivenUp));
        Assert.Equal("hall lab dock hall yard", plan.ToString());
        Assert.Equal("hopeless", Assert.Single(House.Repeat("GF dock" + Soft, "hall").Plan!.Broken).Rule.Name);
    }

    [Fact]
    public void Ten_soft_goals_take_no_more_states_than_hard_ones()
    {
        var star = new TransitionSystem(["nowhere"]);
        foreach (int goal in Enumerable.Range(0, 9))
        {
            star.Add("hub", $"v{goal}", 1, $"p{goal}");
            star.Add($"v{goal}", "hub", 1);
        }

        var rules = Specification.Parse(
            string.Join('\n', star.Propositions.Select(name => $"{name} (priority 1): F {name}").Append("true"))
        );
        SystemPlan plan = new ProductSearch(star, new() { MaxProductStates = 200_000 }).Finish(rules, 0).Plan!;
        Assert.Equal((17, "nowhere"), (plan.Cost, Assert.Single(plan.Broken).Rule.Name));
        Assert.All(plan.Path, step => Assert.Equal(-1, step.RuleStates[0]));
    }

    [Fact]
    public void A_one_off_goal_on_the_cycle_needs_no_path() =>
        Assert.Equal("hall (lab dock hall)*", House.Repeat("F wet & GF dock", "hall").ToString());

    [Theory]
    [InlineData("x: F dock & G !dock", "hall", ObstructionKind.Unsatisfiable, "x")]
    [InlineData("x: F dock\ny: G !wet\nz: G !dock", "hall", ObstructionKind.Unsatisfiable, "x z")]
    [InlineData("x: F dock\ny: G !cold", "attic", ObstructionKind.NoRoute, "")]
    [InlineData("x: F wet\ny: !dock", "lab", ObstructionKind.StartBreaksRule, "y")]
    [InlineData("x: F dock\ny: F cellar", "hall", ObstructionKind.OutOfReach, "y")]
    [InlineData("w: G !cellar\nx: F dock\ny: G !wet\nz: G !cold", "hall", ObstructionKind.Conflict, "x y z")]
    public void No_plan_comes_with_its_reason(string rules, string start, ObstructionKind kind, string blamed)
    {
        Obstruction why = House.Finish(rules, start).Obstruction!;
        Assert.Equal((kind, blamed), (why.Kind, string.Join(' ', why.Rules.Select(rule => rule.Name))));
    }

    [Fact]
    public void No_plan_shows_how_far_the_search_got()
    {
        Obstruction why = House.Finish("F dock\ndry: G !wet\nwarm: G !cold", "hall").Obstruction!;
        Assert.Equal(["hall", "attic"], why.Reached.Select(House.NameOf));
        Assert.Equal(
            [("lab", "dry"), ("yard", "warm")],
            why.Refusals.Select(r => (House[r.Transition].To, r.Rule.Name))
        );
    }

    [Fact]
    public void A_plan_lists_the_closed_transitions_on_request()
    {
        var search = new ProductSearch(House, new SearchSettings { ListRefusals = true });
        SearchResult result = search.Finish(Specification.Parse("F dock\ndry: G !wet"), House.VertexOf("hall"));
        Assert.Equal(("hall yard dock", "lab"), (result.ToString(), House[result.Refusals.Single().Transition].To));
    }

    [Fact]
    public void The_manuals_three_questions_have_its_answers()
    {
        Assert.Equal("hall yard dock", House.Safe("G !wet", "hall", "dock").ToString());
        Assert.Equal("hall lab dock hall yard", House.Finish("F(dock & F cold)", "hall").ToString());
        Assert.Equal("hall (lab dock hall)*", House.Repeat("GF dock", "hall").ToString());
    }

    [Fact]
    public void A_search_stops_at_its_limit_and_on_request()
    {
        var rules = Specification.Parse("X[200] dock");
        var small = new ProductSearch(House, new SearchSettings { MaxProductStates = 100 });
        Assert.Contains("100 product states", Assert.Throws<InputException>(() => small.Finish(rules, 0)).Message);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            new ProductSearch(House).Finish(rules, 0, new CancellationToken(true))
        );
    }

    [Theory]
    [InlineData("G(a -> X b)\nG !b")]
    [InlineData("G(a -> X b) & G !b")]
    [InlineData("G(a -> X[3] c)\nG(c -> X b)\nG !b")]
    public void Hard_rules_are_one_conjunction(string rules)
    {
        var system = new TransitionSystem(["b", "c"])
        {
            { "s", "g", 1, "a" },
            { "s", "m", 5 },
            { "m", "g", 5 },
        };
        Assert.Equal("s m g", system.Safe(rules, "s", "g").ToString());
    }

    [Fact]
    public void Hard_rules_that_are_checked_for_bad_prefixes_only_are_one_conjunction_too()
    {
        var system = new TransitionSystem(["b"])
        {
            { "s", "g", 1, "a" },
            { "s", "m", 5 },
            { "m", "g", 5 },
        };
        var search = new ProductSearch(system, new SearchSettings { BadPrefixesOnly = true });
        SystemPlan plan = search.Safe(Specification.Parse("G(a -> F b)\nG !b"), 0, vertex => vertex == 1).Plan!;
        Assert.Equal(("s m g", 2), (plan.ToString(), plan.Path[0].RuleStates.Count));
    }

    [Fact]
    public void A_patrol_that_is_asked_to_finish_is_told_to_repeat()
    {
        Assert.Contains("use 'repeat'", House.Finish("GF dock & GF cold", "hall").Obstruction!.Message);
        Assert.DoesNotContain("repeat", House.Finish("F dock\nG !wet\nG !cold", "hall").Obstruction!.Message);
    }

    [Theory]
    [InlineData("F", 12, true)]
    [InlineData("F", 100, false)]
    [InlineData("GF", 12, true)]
    [InlineData("GF", 100, false)]
    public void Many_goals_on_a_ring_are_met_going_round_it(string operators, int count, bool optimal)
    {
        var ring = new TransitionSystem();
        int[] goals = [.. Enumerable.Range(0, count).Select(place => place * 7 % count)];
        for (int place = 0; place < count; place++)
        {
            ring.Add($"v{place}", $"v{(place + 1) % count}", 1, $"p{goals[(place + 1) % count]}");
            ring.Add($"v{(place + 1) % count}", $"v{place}", 1, $"p{goals[place]}");
        }

        string rules = string.Join(" & ", Enumerable.Range(0, count).Select(goal => $"{operators} p{goal}"));
        SystemPlan plan = (operators == "F" ? ring.Finish(rules, "v0") : ring.Repeat(rules, "v0")).Plan!;
        Assert.Equal((count, count, optimal), (plan.Cost + plan.CycleCost, plan.LowerBound, plan.Optimal));
        Assert.Equal(count, plan.Path.Concat(plan.Cycle).SelectMany(step => step.Labels).Distinct().Count());
    }

    [Fact]
    public void A_thousand_rules_over_as_many_propositions_are_kept()
    {
        var system = new TransitionSystem(Enumerable.Range(0, 1100).Select(i => $"p{i}"))
        {
            { "s", "g", 1, "p1099", "p0" },
            { "s", "g", 2, "p1098", "p0" },
            { "s", "g", 3, "p0" },
        };
        string rules = string.Join('\n', Enumerable.Range(1, 1098).Select(i => $"G !p{i}").Append("F p0"));
        Assert.Equal(3, system.Finish($"{rules}\nlast (priority 1): G !p1099", "s").Plan!.Cost);
        Assert.Equal(
            3,
            system.Repeat($"G !({string.Join('|', system.Propositions.Skip(1))})", "s").Obstruction!.Refusals.Count + 1
        );
    }

    [Fact]
    public void Rules_too_many_to_guide_a_search_get_a_sixteenth_of_the_limit()
    {
        var star = new TransitionSystem(["alarm"]);
        foreach (int goal in Enumerable.Range(0, 60))
        {
            star.Add("hub", $"v{goal}", 1, $"p{goal}");
            star.Add($"v{goal}", "hub", 1);
        }

        var rules = Specification.Parse(string.Join('\n', Enumerable.Range(0, 60).Select(goal => $"!alarm U p{goal}")));
        Assert.Contains(
            "limit of 1000000",
            Assert.Throws<InputException>(() => new ProductSearch(star).Finish(rules, 0)).Message
        );
    }

    [Fact]
    public void Bad_input_is_named()
    {
        Assert.Contains(
            "did you mean 'dock'",
            Assert.Throws<InputException>(() => House.Finish("F dok", "hall")).Message
        );
        Assert.Contains(
            "no vertex 'roof'",
            Assert.Throws<InputException>(() => House.Finish("F dock", "roof")).Message
        );
        Assert.Throws<InputException>(() => new TransitionSystem { { "a", "b", -1 } });
        Assert.Throws<InputException>(() => new TransitionSystem { { "a", "b", double.NaN } });
    }
}
