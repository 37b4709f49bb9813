using FsCheck;
using FsCheck.Xunit;
using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Planning;
using LtlPlan.Properties.Cells;
using LtlPlan.Properties.Roadmaps;
using LtlPlan.Workspace;

namespace LtlPlan.Properties.Horizon;

/// <summary>The control loop's sweep over arrays, held to the search with QuikGraph.</summary>
public class LayeredSearchTests
{
    private static readonly string[] Formulas =
    [
        "G !a",
        "G(a -> X !a)",
        "G(a | b)",
        "!b W a",
        "G(b -> F[1..2] a)",
        "X a",
        "G(a -> X b)",
    ];

    [Property(MaxTest = 300)]
    public void On_layered_systems_it_finds_the_same_violation_and_cost(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        var system = new TransitionSystem(["a", "b"]);
        int layers = random.Next(1, 6);
        system.AddVertex("0.0");
        for (int i = 0; i < layers * 9; i++)
        {
            int layer = i / 9;
            system.Add(
                $"{layer}.{(layer == 0 ? 0 : random.Next(3))}",
                $"{layer + 1}.{random.Next(3)}",
                random.Next(9),
                [.. "ab".Where(_ => random.Next(2) == 0).Select(c => $"{c}")]
            );
        }

        AssertSame(system, 0, Rules(random), vertex =>
            system.NameOf(vertex).StartsWith($"{layers}.", StringComparison.Ordinal)
        );
    }

    [Property(MaxTest = 15)]
    public void On_the_graph_of_a_real_query_it_finds_the_same(DoNotSize<int> seed)
    {
        var draw = new Draw(seed.Item);
        var start = new State(0, 0, 0, draw.Between(3, 20));
        using var labeled = new LabeledRoadmap(Cars.Small, ["a", "b"]);
        labeled.Relabel(
            new Scene
            {
                { "a", Region.Circle(draw.Between(10, 60), draw.Between(-5, 5), 4) },
                { "b", Region.Rectangle(0, draw.Between(-2, 3), 90, 30) },
            }
        );
        var graph = new QueryGraph(labeled, 0.5) { Exact = true };
        graph.Reset(start, Goal.Minimising(state => Math.Abs(state.Y)));
        new Joiner(Cars.Small, 40).JoinStart(graph, start, Frame.World, null, []);
        AssertSame(graph, graph.Start, Rules(new Random(seed.Item)), vertex => graph.StateOf(vertex).Time > 5);
    }

    private static Specification Rules(Random random) =>
        Specification.Parse(
            string.Join(
                '\n',
                Enumerable
                    .Range(0, random.Next(1, 5))
                    .Select(i =>
                        $"r{i}{(random.Next(4) is > 0 and var priority ? $" (priority {priority})" : "")}: {Formulas[random.Next(Formulas.Length)]}"
                    )
            )
        );

    private static void AssertSame(ITransitionSystem system, int start, Specification rules, Func<int, bool> isGoal)
    {
        var product = new RuleProduct(
            rules.Rules.Select(r => new RuleAutomaton(
                r.Propositions,
                r.ToMonitor().Initial,
                r.ToMonitor().Step,
                r.Priority is not null
            )),
            system.Propositions
        );
        var sweep = new LayeredSearch();
        var penalties = new Penalties([.. rules.Rules.Select(r => r.Priority)], 6, int.MaxValue, 0);
        Assert.True(sweep.Run(system, start, product, product.Initial, penalties, choices: true, default));
        var ends = sweep.Nodes.ToArray().Index().Where(n => isGoal(n.Item.Vertex)).OrderBy(n => n.Item.Score).ToList();
        SystemPlan? expected = new ProductSearch(system, new SearchSettings { Explain = false })
            .Safe(rules, start, isGoal)
            .Plan;
        Assert.Equal(expected is not null, ends.Count > 0);
        if (expected is not null)
        {
            Assert.Equal(expected.Cost, ends[0].Item.Score.Cost, 1e-6);
            Assert.All([1, 2, 3], priority =>
                Assert.Equal(
                    expected.Broken.Where(broken => broken.Rule.Priority == priority).Sum(broken => broken.Duration),
                    sweep
                        .PathTo(ends[0].Index)
                        .Sum(node =>
                            system.Duration(node.Transition)
                            * rules
                                .Rules.Where((rule, r) => rule.Priority == priority && ((node.Skipped >> r) & 1) != 0)
                                .Count()
                        ),
                    1e-6
                )
            );
        }
    }
}
