using LtlPlan.Abstraction;

namespace LtlPlan.Properties.Roadmaps;

internal static class Cars
{
    public static Bicycle Car { get; } = new();

    public static Roadmap Small { get; } = Roadmap.Sample(Car, new RoadmapSettings { Transitions = 12_000 });

    public static int Transition(int seed) => (int)((uint)seed % Small.Transitions.Length);
}
