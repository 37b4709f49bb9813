/// Stage 3 of Gastin and Oddoux: a counter waits for each acceptance set in turn, which gives a state-based Büchi
/// automaton. Each component has its own counter, as in Babiak et al., "Compositional approach to suspension and other
/// improvements to LTL translation" (SPIN 2013). The automaton must have no useless states.
module internal LtlPlan.Automata.Degeneralize

/// The same language, with the marks that all of a state's inner edges share moved to the edges that enter it.
let anticipate (diagrams: Diagrams) (graph: Graph) : Graph =
    let home = (Components.ofGraph graph).Of

    let shared =
        graph.Arcs
        |> Array.mapi (fun state ->
            Array.fold (fun all arc -> if home[arc.Target] = home[state] then all &&& arc.Marks else all) (Graph.allMarks graph.Sets))

    graph |> Graph.remark diagrams (fun state arc -> (arc.Marks &&& ~~~shared[state]) ||| shared[arc.Target])

/// `arrange` orders the sets that a component waits for.
let run (diagrams: Diagrams) (arrange: int[] -> int[]) (graph: Graph) : Graph =
    let components = Components.ofGraph graph
    let home = components.Of
    let inner = Components.innerMarks graph components
    let accepting = Array.map (Components.accepts graph) inner
    let awaited = inner |> Array.mapi (fun i marks -> if accepting[i] then arrange (Pruning.neededSets graph.Sets marks) else [||])

    let advance (level: int) (arc: Arc) =
        let sets = awaited[home[arc.Target]]
        let mutable next = if level = sets.Length then 0 else level
        while next < sets.Length && (arc.Marks >>> sets[next]) &&& 1UL = 1UL do next <- next + 1
        struct (arc.Target, next)

    // The counter may start at any level. Every state has a copy in a bottom component of the counted copies, and
    // entering there leaves all other copies unreachable.
    let entry = Array.zeroCreate graph.Size
    let copies = Numbering<struct (int * int)>()
    components.Members |> Array.iteri (fun i members -> copies.Add(struct (Array.last members, awaited[i].Length)) |> ignore)

    let counted =
        copies.Explore(fun (struct (state, level)) ->
            diagrams.Budget.CheckStates copies.Count
            diagrams.Budget.Spend(10L * int64 graph.Arcs[state].Length)
            Array.distinct [| for arc in graph.Arcs[state] do if home[arc.Target] = home[state] then copies.Add(advance level arc) |])

    for members in Array.rev (Components.find counted).Members do
        for copy in Array.sortDescending members do
            let struct (state, level) = copies[copy]
            entry[state] <- level

    let states = Numbering<struct (int * int)>()
    states.Add(struct (0, entry[0])) |> ignore

    let successors (struct (state, level)) =
        let marks = if accepting[home[state]] && level = awaited[home[state]].Length then 1UL else 0UL

        graph.Arcs[state]
        |> Array.map (fun arc ->
            let target = if home[arc.Target] = home[state] then advance level arc else struct (arc.Target, entry[arc.Target])
            { arc with Target = states.Add target; Marks = marks })

    Graph.ofArcs 1 (Graph.explore diagrams states successors)
