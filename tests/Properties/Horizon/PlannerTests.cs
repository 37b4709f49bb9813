using FsCheck;
using FsCheck.Xunit;
using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Planning;
using LtlPlan.Properties.Cells;
using LtlPlan.Properties.Roadmaps;
using LtlPlan.Testing;
using LtlPlan.Workspace;

namespace LtlPlan.Properties.Horizon;

public class PlannerTests
{
    private static readonly Goal Straight = Goal.Minimising(state => Math.Abs(state.Y) + Math.Abs(state.Speed - 10));
    private static readonly State Start = new(0, 0, 0, 10);

    [Property(MaxTest = 25)]
    public void Plans_are_continuous_and_clear_of_a_disc_wherever_the_car_is(DoNotSize<int> seed)
    {
        var draw = new Draw(seed.Item);
        var start = new State(
            draw.Between(4e5, 6e5),
            draw.Between(5e6, 6e6),
            draw.Between(-7, 7),
            draw.Between(4, 30),
            0,
            draw.Between(0, 999)
        );
        Point2 disc = start.Pose.Place(new Point2(start.Speed * draw.Between(3, 5), draw.Between(-2, 2)));
        using var planner = new Planner(Cars.Small, Specification.Parse("G !disc"));
        HorizonResult plan = planner.Plan(
            start,
            new Scene { { "disc", Region.Circle(disc.X, disc.Y, 2) } },
            Goal.At(disc.X, disc.Y, 0)
        );
        Assert.Equal([false, true, true], plan.Steps.Select(step => step.FromRoadmap));
        foreach (Trajectory trajectory in plan.Steps.Select(step => step.Trajectory))
        {
            State next = trajectory.Start;
            Assert.InRange(
                (next.Position - start.Position).Length
                    + Math.Abs(next.Speed - start.Speed)
                    + Math.Abs(next.Time - start.Time),
                0,
                1e-5
            );
            Assert.All(Motions.Footprints(Cars.Small.Body, trajectory, 40), p =>
                Assert.True(double.Hypot(p.X - disc.X, p.Y - disc.Y) > 2)
            );
            start = trajectory.End;
        }
    }

    [Property(MaxTest = 30)]
    public void Cells_never_miss_a_contact_and_refining_gives_the_exact_letter(DoNotSize<int> seed)
    {
        var draw = new Draw(seed.Item);
        Region region = draw.Region().Region,
            still = Region.Rectangle(-40, -draw.Between(1, 9), 90, draw.Between(1, 9));
        using var labeled = new LabeledRoadmap(Cars.Small, ["touching", "inside", "arriving"]);
        labeled.Relabel(
            new Scene
            {
                { "touching", region },
                { "inside", Proposition.Inside(still) },
                { "arriving", Proposition.Arriving(region) },
            },
            new Frame(-25, draw.Between(-5, 5), draw.Between(-0.3, 0.3), -2.5)
        );
        for (int t = 0; t < Cars.Small.Transitions.Length; t += 17)
        {
            ulong cells = labeled.Letter(t),
                exact = labeled.LetterOf(labeled.TrajectoryOf(t));
            Assert.Equal(0UL, (exact & ~cells & 1) | (cells & ~exact & 2) | ((cells ^ exact) & 4));
            Assert.Equal(exact, labeled.RefinedLetter(t));
        }
    }

    [Fact]
    public void A_transition_after_which_two_hard_rules_clash_is_not_taken()
    {
        var scene = new Scene { { "line", Region.Rectangle(45, -99, 999, 99) }, { "left", Region.Empty } };
        using var planner = new Planner(Cars.Small, Specification.Parse("r1: G(line -> F[1..5] left)\nr2: G !left"));
        HorizonResult plan = planner.Plan(Start, scene, Straight);
        Assert.Equal(3, plan.Steps.Count);
        Assert.DoesNotContain("line", plan.Steps.SelectMany(step => step.Labels));
        Assert.Equal(["r1"], plan.Blocked.Select(blocked => blocked.Rule).Distinct());
    }

    [Fact]
    public void The_monitors_state_is_carried_from_plan_to_plan()
    {
        var scene = new Scene
        {
            { "line", Region.Rectangle(-5, -50, 24, 50).During(0, 1) },
            { "fast", Proposition.Motion(motion => motion.MinSpeed > 6) },
        };
        using var planner = new Planner(Cars.Small, Specification.Parse("G(line -> X !fast)"));
        State next = planner.Execute(planner.Plan(Start, scene, Straight));
        Assert.DoesNotContain("fast", planner.Plan(next, scene, Straight).Steps[0].Labels);
        planner.Reset();
        Assert.Contains("fast", planner.Plan(next with { Speed = 10 }, scene, Straight).Steps[0].Labels);
    }

    [Fact]
    public void A_visit_that_only_the_cells_see_does_not_count()
    {
        // The speck is there for an instant, so most transitions that share its cell miss it.
        Region speck = Region.Circle(35, 1.2, 0.01).During(3.51, 3.51);
        using var planner = new Planner(Cars.Small, Specification.Parse("X speck"));
        HorizonResult plan = planner.Plan(Start, new Scene { { "speck", speck } }, Straight);
        Point2 seen = plan.Steps[1].Trajectory.PoseAt(1.51).Locate(new Point2(35, 1.2));
        Assert.InRange(seen.X, -3.43, 1.12);
        Assert.InRange(seen.Y, -0.82, 0.82);
    }

    [Fact]
    public void The_least_important_rule_gives_way_and_is_named()
    {
        var scene = new Scene
        {
            { "mud", Region.Rectangle(5, -99, 6, 99) },
            { "fast", Proposition.Motion(motion => motion.MaxSpeed > 12) },
        };
        using var planner = new Planner(
            Cars.Small,
            Specification.Parse("calm (priority 1): G !fast\ndry (priority 2): G !mud")
        );
        HorizonResult plan = planner.Plan(Start, scene, Goal.Minimising(state => 50 * Math.Abs(state.Speed - 30)));
        Assert.Equal(
            [
                ["dry"],
                [],
                [],
            ],
            plan.Steps.Select(step => step.Broken)
        );
    }

    [Fact]
    public void No_plan_names_the_rule_that_stopped_the_search()
    {
        using var planner = new Planner(Cars.Small, Specification.Parse("no_crash: G !wall"));
        HorizonResult result = planner.Plan(Start, new Scene { { "wall", Region.Rectangle(3, -99, 4, 99) } }, Straight);
        Assert.False(result.Found);
        Assert.Matches("by 'no_crash'.*on this roadmap at this resolution", result.Reason);
        Assert.Equal("no_crash", result.Blocked[0].Rule);
    }

    [Fact]
    public void Rules_that_cannot_be_planned_with_are_refused()
    {
        Assert.Contains(
            "without a bad prefix",
            Assert.Throws<InputException>(() => new Planner(Cars.Small, Specification.Parse("F dock"))).Message
        );
        using var planner = new Planner(Cars.Small, Specification.Parse("G !wal"));
        Assert.Contains(
            "wall",
            Assert
                .Throws<InputException>(() => planner.Plan(Start, new Scene { { "wall", Region.Empty } }, Straight))
                .Message
        );
    }

    [Fact]
    public void Planners_on_several_threads_share_one_roadmap_rules_and_scene()
    {
        var rules = Specification.Parse("G !disc & G(lane -> X lane)");
        var scene = new Scene
        {
            { "disc", Region.Circle(40, 0, 2) },
            { "lane", Proposition.Inside(Region.Rectangle(-9, -6, 200, 6)) },
        };
        double[] Costs()
        {
            using var planner = new Planner(Cars.Small, rules);
            return
            [
                .. Enumerable
                    .Range(5, 12)
                    .Select(speed => planner.Plan(Start with { Speed = speed }, scene, Straight).Cost),
            ];
        }

        double[][] together = [.. Enumerable.Range(0, 4).AsParallel().WithDegreeOfParallelism(4).Select(_ => Costs())];
        double[] alone = Costs();
        Assert.All(alone, cost => Assert.True(cost > 0));
        Assert.All(together, costs => Assert.Equal(alone, costs));
    }
}
