/// Applies the reductions in turn until none helps.
module internal LtlPlan.Automata.Shrink

/// Fewer states first, then fewer edges.
let cost (graph: Graph) : int * int = graph.Size, graph.ArcCount

/// A run takes finitely many edges between components, so their marks are free to choose, and some choices let more
/// states merge. With `stateBased`, only the edges of states that lie on no cycle are changed.
let private markTransient (diagrams: Diagrams) (stateBased: bool) (marks: uint64) (graph: Graph) : Graph =
    let home = (Components.ofGraph graph).Of
    let leaves state (arc: Arc) = home[arc.Target] <> home[state]
    let transient = graph.Arcs |> Array.mapi (fun state -> Array.forall (leaves state))

    graph
    |> Graph.remark diagrams (fun state arc ->
        if transient[state] || not stateBased && leaves state arc then marks else arc.Marks)

/// Above this many edges only one pass is made.
[<Literal>]
let private MaxRetried = 1_500

let private simulate (diagrams: Diagrams) (graph: Graph) =
    if Simulation.mayHelp diagrams graph then Simulation.reduce diagrams graph else graph

let private pass (diagrams: Diagrams) = Bisimulation.reduce diagrams >> simulate diagrams

let rec private improve (diagrams: Diagrams) (stateBased: bool) (tidy: Graph -> Graph) (graph: Graph) : Graph =
    let better =
        if graph.Size = 1 || graph.ArcCount > MaxRetried then
            None
        else
            [ Graph.allMarks graph.Sets; 0UL ]
            |> Seq.map (fun marks -> graph |> markTransient diagrams stateBased marks |> pass diagrams |> tidy)
            |> Seq.tryFind (fun other -> cost other < cost graph)

    match better with
    | Some smaller -> improve diagrams stateBased tidy smaller
    | None -> graph

/// A small equivalent automaton without useless states.
let generalized (diagrams: Diagrams) (graph: Graph) : Graph =
    let prune = Pruning.prune diagrams
    graph |> prune |> pass diagrams |> prune |> improve diagrams false prune

/// The same for a state-based automaton without useless states, which stays state-based.
let stateBased (diagrams: Diagrams) (graph: Graph) : Graph = graph |> pass diagrams |> improve diagrams true id
