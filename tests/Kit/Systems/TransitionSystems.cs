using FsCheck;
using FsCheck.Fluent;
using LtlPlan.Planning;

namespace LtlPlan.Testing;

/// <summary>Generators of transition systems that are small enough for <see cref="BruteForce"/>.</summary>
public static class TransitionSystems
{
    /// <summary>
    /// Systems over vertices v0, v1 and so on, with loops, parallel transitions and dead ends. Costs are whole numbers
    /// from 0 to 9, so that ties occur, and durations from 1 to 3.
    /// </summary>
    public static Gen<TransitionSystem> Small(IReadOnlyList<string> names, int maxVertices = 4, int maxDegree = 3) =>
        from count in Gen.Choose(1, maxVertices)
        from degrees in Gen.Frequency((1, Gen.Constant(0)), (9, Gen.Choose(1, maxDegree))).ArrayOf(count)
        from transitions in Gen.CollectToArray(
            degrees.SelectMany((degree, v) => Enumerable.Repeat(Leaving(v, count, names), degree))
        )
        select Build(names, count, transitions);

    private static Gen<NamedTransition> Leaving(int vertex, int count, IReadOnlyList<string> names) =>
        from target in Gen.Choose(0, count - 1)
        from cost in Gen.Choose(0, 9)
        from duration in Gen.Choose(1, 3)
        from letter in Words.Letter(names)
        select new NamedTransition($"v{vertex}", $"v{target}", cost, duration, [.. letter]);

    private static TransitionSystem Build(IReadOnlyList<string> names, int count, NamedTransition[] transitions)
    {
        var system = new TransitionSystem(names);
        for (int vertex = 0; vertex < count; vertex++)
        {
            system.AddVertex($"v{vertex}");
        }

        Array.ForEach(transitions, system.Add);
        return system;
    }
}
