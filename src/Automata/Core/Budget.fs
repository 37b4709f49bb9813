namespace LtlPlan.Automata

open System.Threading
open LtlPlan.Ltl.Syntax

/// A limit was passed. The text names it and says how to raise it.
exception internal LimitPassed of cause: string

/// Holds one translation to its limits, and stops it on cancellation.
[<Sealed>]
type internal Budget(limits: Limits, cancellation: CancellationToken) =
    /// A unit of work takes about as long as comparing two edges.
    static let workPerEdge = 400L
    static let nodesPerEdge = 4L

    let mutable workLeft = workPerEdge * int64 limits.MaxEdges
    let mutable maxStates = limits.MaxStates

    let passEdges (what: string) =
        raise (LimitPassed $"{what} the limit of {limits.MaxEdges} edges; raise it with --max-edges or Limits.MaxEdges")

    static member Unlimited: Budget = Budget(Limits(maxStates = System.Int32.MaxValue, maxEdges = System.Int32.MaxValue), CancellationToken.None)

    member _.Spend(work: int64) : unit =
        workLeft <- workLeft - work
        cancellation.ThrowIfCancellationRequested()
        if workLeft < 0L then passEdges "the translation takes more work than is allowed by"

    member _.CheckStates(count: int) : unit =
        if count > maxStates then
            raise (LimitPassed $"the automaton grows past the limit of {limits.MaxStates} states; raise it with --max-states or Limits.MaxStates")

    member _.CheckEdges(count: int64) : unit =
        if count > int64 limits.MaxEdges then passEdges "the automaton grows past"

    member _.CheckNodes(count: int) : unit =
        if int64 count > min (nodesPerEdge * int64 limits.MaxEdges) (1L <<< 28) then
            passEdges "the guards take more memory than is allowed by"

    /// Runs a step that the result can do without, and gives it up once it passes these tighter limits.
    member _.Attempt(states: int, work: int64, step: unit -> 'T) : 'T option =
        let statesBefore = maxStates
        let reserve = workLeft - min work (workLeft / 2L)
        maxStates <- min states maxStates
        workLeft <- workLeft - reserve

        try
            try
                Some(step ())
            with LimitPassed _ ->
                None
        finally
            maxStates <- statesBefore
            workLeft <- max workLeft 0L + reserve
