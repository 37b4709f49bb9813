using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Acceptance.Roadmaps;

/// <summary>It weighs the whole heap, so no other test may run beside it.</summary>
[CollectionDefinition(nameof(LongRunTests), DisableParallelization = true)]
[Collection(nameof(LongRunTests))]
public class LongRunTests
{
    [Fact]
    public void Ten_thousand_queries_show_no_growth_in_memory()
    {
        var roadmap = Roadmap.Sample(
            new Bicycle(),
            new RoadmapSettings
            {
                Transitions = 3000,
                X = new(-48, 272, 7),
                Y = new(-64, 64, 6),
                TimeBits = 2,
            }
        );
        var rules = Specification.Parse("clear (priority 1): G !post\nrest (priority 2): G(fast -> F[1..3] !fast)");
        using var planner = new Planner(roadmap, rules, new() { Joins = 6, Intentions = 1 });
        var state = new State(0, 0, 0, 10);
        long HeapAfter(int queries)
        {
            for (int query = 0; query < queries; query++)
            {
                Point2 post = state.Pose.Place(new Point2(40, (query % 7) - 3));
                var scene = new Scene
                {
                    { "post", Region.Circle(post.X, post.Y, 0.5) },
                    { "fast", Proposition.Motion(motion => motion.MinSpeed > 10) },
                };
                state = planner.Execute(
                    planner.Plan(
                        state,
                        scene,
                        Goal.Minimising(s => 5 * (Math.Abs(s.Speed - 12) + Math.Abs(50 * s.Steering)))
                    )
                );
            }

            return GC.GetTotalMemory(forceFullCollection: true);
        }

        long settled = HeapAfter(1000);

        // Keeping as little as 32 bytes of each query would show.
        Assert.InRange(HeapAfter(10_000) - settled, long.MinValue, 300_000);
        Assert.Equal(22_000, state.Time, 1e-3);
    }
}
