/// Direct simulation, after Etessami and Holzmann, "Optimizing Büchi automata" (CONCUR 2000). State q simulates p
/// when it can answer each edge of p with one on the same letter, with at least its marks, to a state that simulates
/// its target. Then q accepts every word that p does.
module internal LtlPlan.Automata.Simulation

/// The cost is quadratic in the edges, so larger automata are left as they are.
[<Literal>]
let private MaxArcs = 4_000

[<Literal>]
let private MaxWork = 50_000_000L

let private answers (simulators: bool[][]) (better: Arc) (arc: Arc) =
    arc.Marks &&& ~~~better.Marks = 0UL && simulators[arc.Target][better.Target]

let private greatest (diagrams: Diagrams) (graph: Graph) : bool[][] =
    let simulators = Array.init graph.Size (fun _ -> Array.create graph.Size true)

    let isAnswered (replies: Arc[]) (arc: Arc) =
        let mutable left = arc.Guard
        let mutable i = 0

        while left <> Never && i < replies.Length do
            if answers simulators replies[i] arc then left <- diagrams.Without(left, replies[i].Guard)
            i <- i + 1

        diagrams.Budget.Spend(int64 (i + 4))
        left = Never

    let mutable changed = true

    while changed do
        changed <- false

        for p in graph.Size - 1 .. -1 .. 0 do
            diagrams.Budget.Spend(int64 graph.Size)

            for q in graph.Size - 1 .. -1 .. 0 do
                if p <> q && simulators[p][q] && not (Array.forall (isAnswered graph.Arcs[q]) graph.Arcs[p]) then
                    simulators[p][q] <- false
                    changed <- true

    simulators

/// Whether to look for a simulation at all. In a deterministic automaton it finds no more than bisimulation does.
let mayHelp (diagrams: Diagrams) (graph: Graph) : bool =
    graph.ArcCount <= MaxArcs && not (Graph.isDeterministic diagrams graph)

/// `result[p][q]` says that q simulates p. None where that would take too long to find.
let tryFind (diagrams: Diagrams) (graph: Graph) : bool[][] option =
    if graph.ArcCount > MaxArcs then
        None
    else
        diagrams.Budget.Attempt(System.Int32.MaxValue, MaxWork, fun () -> greatest diagrams graph)

/// Merges the states that simulate each other, and takes from each edge the letters on which a better one exists.
let reduce (diagrams: Diagrams) (graph: Graph) : Graph =
    match tryFind diagrams graph with
    | None -> graph
    | Some simulators ->
        let chosen =
            Array.init graph.Size (fun p -> seq { 0..p } |> Seq.find (fun q -> simulators[p][q] && simulators[q][p]))

        Graph.rebuild diagrams graph 0 (fun state ->
            let arcs =
                graph.Arcs[state]
                |> Array.map (fun arc -> { arc with Target = chosen[arc.Target] })
                |> Graph.merge diagrams

            arcs
            |> Array.mapi (fun i arc ->
                let mutable guard = arc.Guard

                for j in 0 .. arcs.Length - 1 do
                    if j <> i && answers simulators arcs[j] arc then guard <- diagrams.Without(guard, arcs[j].Guard)

                { arc with Guard = guard }))

/// A test of whether the first state accepts every word that the second does, as far as simulation or the states'
/// obligations show it.
let covering (graph: Graph) (simulators: bool[][] option) : int -> int -> bool =
    fun q p ->
        (simulators.IsSome && simulators.Value[p][q])
        || (graph.Obligations.Length > 0 && Bits.isSubset graph.Obligations[q] graph.Obligations[p])
