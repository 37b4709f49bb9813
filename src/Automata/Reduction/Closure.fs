/// The automaton in which every infinite run accepts: that of the words without a bad prefix. The given automaton must
/// have no useless states.
module internal LtlPlan.Automata.Closure

/// The states that have a run on every word, because each has an edge on every letter to another of them.
let private unstoppable (diagrams: Diagrams) (graph: Graph) : bool[] =
    let kept = Array.create graph.Size true

    let takesAnything (state: int) =
        diagrams.Budget.Spend(int64 graph.Arcs[state].Length)
        let join guard arc = if kept[arc.Target] then diagrams.Or(guard, arc.Guard) else guard
        Array.fold join Never graph.Arcs[state] = Anything

    let mutable changed = true

    while changed do
        changed <- false

        for state in graph.Size - 1 .. -1 .. 0 do
            if kept[state] && not (takesAnything state) then
                kept[state] <- false
                changed <- true

    kept

/// All that lies behind an unstoppable state is cut off, so a rule such as F(a & X[400] b) is left with one state.
let run (diagrams: Diagrams) (graph: Graph) : Graph =
    let accepted = unstoppable diagrams graph

    Graph.rebuild diagrams { graph with Sets = 1 } 0 (fun state ->
        if accepted[state] then
            [| { Guard = Anything; Target = state; Marks = 1UL } |]
        else
            graph.Arcs[state] |> Array.map (fun arc -> { arc with Marks = 1UL }))
