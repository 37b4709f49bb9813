using LtlPlan.Automata;
using LtlPlan.Planning;

namespace LtlPlan.Cli;

/// <summary>A system with its plan, for drawing.</summary>
internal sealed record PlannedGraph(TransitionSystem System, SystemPlan? Plan);

/// <summary>Python's call on a graph, whose edges come as arrays.</summary>
internal static class GraphCalls
{
    public static object Plan(Call call)
    {
        TransitionSystem system = System(call);
        string[] parts = ["finish", "repeat", "rules"];
        Specification[] read =
        [
            .. parts.Select(part => call.RulesOrNull(system.Propositions, part)).OfType<Specification>(),
        ];
        var rules = new Specification(read.SelectMany(part => part.Rules));
        call.Warnings.AddRange(read.SelectMany(part => part.Warnings));

        var search = new ProductSearch(system, call.Search);
        int start = call.Whole("start") ?? 0;
        SearchResult result =
            call.Whole("goal") is { } goal ? search.Safe(rules, start, vertex => vertex == goal, call.Cancellation)
            : call.Flag("repeats") ? search.Repeat(rules, start, call.Cancellation)
            : search.Finish(rules, start, call.Cancellation);
        SystemPlan? plan = result.Plan;
        return new
        {
            Kept = new Kept(new PlannedGraph(system, plan)),
            Status = result.Found ? "planned" : "no-plan",
            Reason = result.Obstruction?.Message,
            Cause = result.Obstruction?.Kind,
            plan?.Cost,
            plan?.CycleCost,
            plan?.Optimal,
            plan?.LowerBound,
            Broken = plan?.Broken.Select(MissionCommand.Describe) ?? [],
            Edges = plan?.Path.Select(step => step.Transition) ?? [],
            CycleEdges = plan?.Cycle.Select(step => step.Transition) ?? [],
        };
    }

    private static TransitionSystem System(Call call)
    {
        string[] names = call.Texts("nodes");
        string[][] letters = call.List("letters", "a list", letter =>
            letter.EnumerateArray().Select(name => name.GetString()!).ToArray()
        );
        var (edges, weights) = (call.Array<int>("edges"), call.Array<double>("weights"));
        var system = new TransitionSystem(call.Texts("propositions"));
        Array.ForEach(names, name => system.AddVertex(name));
        for (int i = 0; i < edges.Length / 3; i++)
        {
            var (source, target, letter) = (edges[3 * i], edges[(3 * i) + 1], edges[(3 * i) + 2]);
            system.Add(
                new NamedTransition(names[source], names[target], weights[2 * i], weights[(2 * i) + 1], letters[letter])
            );
        }

        return system;
    }
}
