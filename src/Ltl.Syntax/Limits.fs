namespace LtlPlan.Ltl.Syntax

open System
open System.Runtime.InteropServices

/// How large a formula and its automata may grow before they are refused with an InputException.
[<Sealed>]
type Limits
    (
        [<Optional; DefaultParameterValue(1_000)>] maxNesting: int,
        [<Optional; DefaultParameterValue(10_000)>] maxBound: int,
        [<Optional; DefaultParameterValue(100_000)>] maxStates: int,
        [<Optional; DefaultParameterValue(1_000_000)>] maxEdges: int
    ) =
    do
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxNesting, nameof maxNesting)
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxBound, nameof maxBound)
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxStates, nameof maxStates)
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxEdges, nameof maxEdges)

    /// The limits that apply where none are given.
    static member val Default: Limits = Limits()

    /// Levels of operators and parentheses. A chain of conjunctions or of disjunctions is one level.
    member _.MaxNesting: int = maxNesting

    /// The largest number in X[n], F[a..b] and G[a..b].
    member _.MaxBound: int = maxBound

    /// States of any automaton built on the way to the result.
    member _.MaxStates: int = maxStates

    /// Edges of any automaton built on the way. The memory for guards and the total work are held in proportion.
    member _.MaxEdges: int = maxEdges

module internal Advice =
    /// How to raise the limit whose property is "Max" and this word.
    let toRaise (limit: string) : string = $"raise it with --max-{limit.ToLowerInvariant()} or Limits.Max{limit}"
