namespace LtlPlan.Automata

open System.Collections.Generic

/// An edge as the algorithms see it. Bit i of `Marks` says that it is in acceptance set i.
[<Struct>]
type internal Arc = { Guard: int; Target: int; Marks: uint64 }

/// A transition-based generalised Büchi automaton that starts in state 0. A state-based one is the case where all
/// the edges that leave a state have the same marks.
[<NoComparison; NoEquality>]
type internal Graph =
    {
        Arcs: Arc[][]
        /// The number of acceptance sets, from 1 to 64.
        Sets: int
        /// For each state the formulas that it must satisfy, so that fewer mean a larger language. Empty if unknown.
        Obligations: Bits[]
    }

    member this.Size: int = this.Arcs.Length
    member this.ArcCount: int = this.Arcs |> Array.sumBy Array.length

module internal Graph =
    [<Literal>]
    let MaxSets = 64

    let checkSets (count: int) : unit =
        if count > MaxSets then
            raise (LimitPassed $"the automaton needs {count} acceptance sets, past the fixed limit of {MaxSets}")

    let allMarks (sets: int) : uint64 = if sets = MaxSets then System.UInt64.MaxValue else (1UL <<< sets) - 1UL

    let ofArcs (sets: int) (arcs: Arc[][]) : Graph = { Arcs = arcs; Sets = sets; Obligations = [||] }

    let empty: Graph = ofArcs 1 [| [||] |]

    /// For an automaton without useless states: whether it accepts nothing.
    let isEmpty (graph: Graph) : bool = graph.Arcs[0].Length = 0

    /// Joins the edges that differ only in their guard, and sorts them, so that equal sets of edges are equal arrays.
    let merge (diagrams: Diagrams) (arcs: Arc[]) : Arc[] =
        diagrams.Budget.Spend(10L * int64 arcs.Length)
        let sorted = Array.copy arcs

        System.Array.Sort(
            sorted,
            fun a b -> if a.Target <> b.Target then compare a.Target b.Target else compare a.Marks b.Marks
        )

        let merged = List<Arc>(arcs.Length)

        for arc in sorted do
            let last = merged.Count - 1

            if last >= 0 && merged[last].Target = arc.Target && merged[last].Marks = arc.Marks then
                merged[last] <- { arc with Guard = diagrams.Or(merged[last].Guard, arc.Guard) }
            elif arc.Guard <> Never then
                merged.Add arc

        merged.ToArray()

    /// The edges of every state in `states`, and of each that `successors` adds to it.
    let explore (diagrams: Diagrams) (states: Numbering<'State>) (successors: 'State -> Arc[]) : Arc[][] =
        let total = ref 0L

        states.Explore(fun state ->
            let arcs = merge diagrams (successors state)
            total.Value <- total.Value + int64 arcs.Length
            diagrams.Budget.CheckStates states.Count
            diagrams.Budget.CheckEdges total.Value
            arcs)

    /// The part that is reachable from `start` once each state has the edges that `arcsOf` gives it.
    let rebuild (diagrams: Diagrams) (graph: Graph) (start: int) (arcsOf: int -> Arc[]) : Graph =
        let states = Numbering<int>()
        states.Add start |> ignore

        let arcs =
            explore diagrams states (fun state ->
                [| for arc in arcsOf state do
                       if arc.Guard <> Never then { arc with Target = states.Add arc.Target } |])

        { graph with
            Arcs = arcs
            Obligations =
                if graph.Obligations.Length = 0 then
                    [||]
                else
                    states.ToArray() |> Array.map (Array.get graph.Obligations) }

    /// The same automaton with the marks that `marksOf` gives each edge, from its source and the edge.
    let remark (diagrams: Diagrams) (marksOf: int -> Arc -> uint64) (graph: Graph) : Graph =
        let change state = Array.map (fun arc -> { arc with Marks = marksOf state arc }) >> merge diagrams
        { graph with Arcs = Array.mapi change graph.Arcs }

    /// The automaton of the words that any of these accepts. Each must have one acceptance set.
    let union (diagrams: Diagrams) (parts: Graph list) : Graph =
        let states = Numbering<struct (int * int)>()
        states.Add(struct (-1, 0)) |> ignore

        let arcsOf (part: int) (state: int) =
            parts[part].Arcs[state]
            |> Array.map (fun arc -> { arc with Target = states.Add(struct (part, arc.Target)) })

        explore diagrams states (fun (struct (part, state)) ->
            if part < 0 then
                Array.init parts.Length (fun first -> arcsOf first 0) |> Array.concat
            else
                arcsOf part state)
        |> ofArcs 1

    /// For a state-based automaton with one acceptance set.
    let acceptingStates (graph: Graph) : bool[] = graph.Arcs |> Array.map (Array.exists (fun arc -> arc.Marks <> 0UL))

    let successors (graph: Graph) : int[][] = graph.Arcs |> Array.map (Array.map _.Target)

    let isDeterministic (diagrams: Diagrams) (graph: Graph) : bool =
        let disjoint (arcs: Arc[]) =
            let mutable seen = Never
            let mutable i = 0

            while i < arcs.Length && diagrams.And(seen, arcs[i].Guard) = Never do
                seen <- diagrams.Or(seen, arcs[i].Guard)
                i <- i + 1

            i = arcs.Length

        Array.forall disjoint graph.Arcs
