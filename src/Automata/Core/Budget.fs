namespace LtlPlan.Automata

open System.Threading
open LtlPlan.Ltl.Syntax

/// A limit was passed. The text names it and says how to raise it.
exception internal LimitPassed of cause: string

/// Holds one translation to its limits, and stops it on cancellation.
[<Sealed>]
type internal Budget private (limits: Limits, cancellation: CancellationToken, activity: string) =
    static let nodesPerEdge = 4L

    /// A unit of work takes about as long as comparing two edges, and 400 are allowed for each edge.
    let allowance = 400L * int64 limits.MaxEdges

    let mutable workLeft = allowance
    let mutable maxStates = limits.MaxStates

    let pass (what: string) (limit: string) (advice: string) =
        raise (LimitPassed $"{what} the limit of {limit}; {advice}")

    let passEdges (what: string) = pass what $"{limits.MaxEdges} edges" (Advice.toRaise "Edges")

    new(limits: Limits, cancellation: CancellationToken) = Budget(limits, cancellation, "the translation")

    /// The same limits without cancellation, for listing the edges of an automaton that outlives its translation.
    member _.ForListing: Budget = Budget(limits, CancellationToken.None, "that")

    /// Allows all the work again, for another job.
    member _.Renew() : unit = workLeft <- allowance

    member _.Spend(work: int64) : unit =
        workLeft <- workLeft - work
        cancellation.ThrowIfCancellationRequested()
        if workLeft < 0L then passEdges (activity + " takes more work than is allowed by")

    member _.CheckStates(count: int) : unit =
        if count > maxStates then
            pass "the automaton grows past" $"{limits.MaxStates} states" (Advice.toRaise "States")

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
