/// Merges the states that have the same edges, up to merged states. This is the state simplification of Gastin and
/// Oddoux, carried to its greatest fixed point.
module internal LtlPlan.Automata.Bisimulation

let reduce (diagrams: Diagrams) (graph: Graph) : Graph =
    let redirect (targets: int[]) (state: int) =
        graph.Arcs[state] |> Array.map (fun arc -> { arc with Target = targets[arc.Target] })

    let chosen =
        Refinement.coarsest (Graph.successors graph) (ByElements<Arc>()) (fun classes ->
            redirect classes >> Graph.merge diagrams)
        |> Refinement.representatives

    Graph.rebuild diagrams graph 0 (redirect chosen)
