namespace LtlPlan.Planning;

/// <summary>A transition, and the way in which the rules take it.</summary>
internal readonly record struct Hop(int Transition, Arrow Arrow);

/// <summary>What a search finds: the rules' first state, a path, and for a repeat question a cycle.</summary>
internal sealed record Route(int First, IReadOnlyList<Hop> Path, IReadOnlyList<Hop> Cycle);
