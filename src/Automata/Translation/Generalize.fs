/// Stage 2 of Gastin and Oddoux: sets of alternating states become the states of a nondeterministic automaton, with
/// one acceptance set for each eventuality that must not be put off for ever.
module internal LtlPlan.Automata.Generalize

open System.Collections.Generic
open LtlPlan.Ltl.Syntax

/// A function from a set of states to its moves. Sets that begin alike share the work on what they have in common.
let private movesOfSets (diagrams: Diagrams) (alternating: Alternating) : Bits -> Move[] =
    let products = Dictionary<struct (int * int), int * Move[]>()
    let stored = ref 0L

    let extend (prefix: int, moves: Move[]) (formula: Nnf) =
        memoized products (struct (prefix, formula.Id)) (fun () ->
            let product = Moves.both diagrams moves (alternating.Moves formula)
            stored.Value <- stored.Value + int64 product.Length + 4L
            diagrams.Budget.CheckEdges(stored.Value / 3L)
            products.Count, product)

    // Formulas with one move go first, since they only narrow. Later variables go before earlier ones, which are
    // then added at the top of the guards.
    fun set ->
        alternating.Essentials set
        |> Array.sortBy (fun formula ->
            (if alternating.Moves(formula).Length > 1 then System.Int32.MaxValue else 0) - formula.Id)
        |> Array.fold extend (-1, Moves.reading Anything)
        |> snd

/// The reachable sets, and their edges. Until `assignMarks`, an edge's marks are the number of its postponed set.
let private explore (diagrams: Diagrams) (alternating: Alternating) (visible: int) (formula: Nnf) : Graph * Bits[] =
    let movesOf = movesOfSets diagrams alternating
    let sets, postponed = Numbering<Bits>(), Numbering<Bits>()

    let hide =
        diagrams.Folder(
            id,
            fun variable low high -> if variable >= visible then Anything else diagrams.Test(variable, low, high)
        )

    sets.Add(alternating.Start formula) |> ignore

    let toArc (move: Move) =
        { Guard = hide move.Letters; Target = sets.Add move.Next; Marks = uint64 (postponed.Add move.Postponed) }

    let arcs = Graph.explore diagrams sets (movesOf >> Array.map toArc)
    { Arcs = arcs; Sets = 1; Obligations = sets.ToArray() }, postponed.ToArray()

/// A component that puts off some eventuality on all its edges is rejecting and needs no acceptance set, so only the
/// eventualities of the others are numbered.
let private assignMarks (diagrams: Diagrams) (graph: Graph, postponed: Bits[]) : Graph =
    let components = Components.ofGraph graph

    let inner =
        Components.innerMarks graph components |> Array.map (Array.distinct >> Array.map (fun i -> postponed[int i]))

    let rejects (sets: Bits[]) =
        sets.Length > 0 && Bits.toArray sets[0] |> Array.exists (fun state -> Array.forall (Bits.contains state) sets)

    let rejecting = Array.map rejects inner

    let eventualities =
        inner
        |> Seq.indexed
        |> Seq.filter (fun (i, _) -> not rejecting[i])
        |> Seq.collect snd
        |> Seq.fold Bits.union Bits.empty
        |> Bits.toArray

    Graph.checkSets eventualities.Length
    let sets = max 1 eventualities.Length

    let marksOf (set: Bits) =
        let mutable marks = Graph.allMarks sets

        for i in 0 .. eventualities.Length - 1 do
            if Bits.contains eventualities[i] set then marks <- marks ^^^ (1UL <<< i)

        marks

    let marks = Array.map marksOf postponed

    { graph with Sets = sets }
    |> Graph.remark diagrams (fun _ arc -> if rejecting[components.Of[arc.Target]] then 0UL else marks[int arc.Marks])

/// The automaton of a formula on infinite words. Variables from `visible` on are hidden.
let onInfiniteWords (diagrams: Diagrams) (store: NnfStore) (visible: int) (formula: Nnf) : Graph =
    explore diagrams (Alternating(diagrams, store, false)) visible formula |> assignMarks diagrams

/// The automaton of a formula on finite words, whose marks mean nothing, and the states where a word may end.
let onFiniteWords (diagrams: Diagrams) (store: NnfStore) (visible: int) (formula: Nnf) : Graph * bool[] =
    let alternating = Alternating(diagrams, store, true)
    let graph, _ = explore diagrams alternating visible formula
    graph, Array.map alternating.MayEnd graph.Obligations
