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
            Array.fold
                (fun all arc -> if home[arc.Target] = home[state] then all &&& arc.Marks else all)
                (Graph.allMarks graph.Sets))

    graph |> Graph.remark diagrams (fun state arc -> (arc.Marks &&& ~~~shared[state]) ||| shared[arc.Target])

/// `arrange` orders the sets that a component waits for. After them it waits for a letter that meets each `recurring`
/// guard, which the edges of every accepting component must allow.
let run (diagrams: Diagrams) (arrange: int[] -> int[]) (recurring: int[]) (graph: Graph) : Graph =
    let components = Components.ofGraph graph
    let home = components.Of
    let inner = Components.innerMarks graph components
    let accepting = Array.map (Components.accepts graph) inner

    let awaited =
        inner
        |> Array.mapi (fun i marks -> if accepting[i] then arrange (Pruning.neededSets graph.Sets marks) else [||])

    let top = awaited |> Array.mapi (fun i sets -> if accepting[i] then sets.Length + recurring.Length else 0)

    /// The levels that an inner edge leads to, each with its share of the guard.
    let advance (level: int) (arc: Arc) : struct (int * int) list =
        let sets, last = awaited[home[arc.Target]], top[home[arc.Target]]
        let mutable next = if level = last then 0 else level
        let mutable guard = arc.Guard
        let mutable stops = []

        while next < last && guard <> Never do
            let passes =
                if next >= sets.Length then recurring[next - sets.Length]
                elif (arc.Marks >>> sets[next]) &&& 1UL = 1UL then Anything
                else Never

            let stopped = diagrams.Without(guard, passes)
            if stopped <> Never then stops <- struct (next, stopped) :: stops
            guard <- diagrams.And(guard, passes)
            next <- next + 1

        if guard = Never then stops else struct (last, guard) :: stops

    // The counter may start at any level. Every state has a copy in a bottom component of the counted copies, and
    // entering there leaves all other copies unreachable.
    let entry = Array.zeroCreate graph.Size
    let copies = Numbering<struct (int * int)>()
    components.Members |> Array.iteri (fun i members -> copies.Add(struct (Array.last members, top[i])) |> ignore)

    let counted =
        copies.Explore(fun (struct (state, level)) ->
            diagrams.Budget.CheckStates copies.Count
            diagrams.Budget.Spend(10L * int64 graph.Arcs[state].Length)

            Array.distinct
                [| for arc in graph.Arcs[state] do
                       if home[arc.Target] = home[state] then
                           for struct (next, _) in advance level arc -> copies.Add(struct (arc.Target, next)) |])

    for members in Array.rev (Components.find counted).Members do
        for copy in Array.sortDescending members do
            let struct (state, level) = copies[copy]
            entry[state] <- level

    let states = Numbering<struct (int * int)>()
    states.Add(struct (0, entry[0])) |> ignore

    let successors (struct (state, level)) =
        let marks = if accepting[home[state]] && level = top[home[state]] then 1UL else 0UL

        [| for arc in graph.Arcs[state] do
               let levels =
                   if home[arc.Target] = home[state] then
                       advance level arc
                   else
                       [ struct (entry[arc.Target], arc.Guard) ]

               for struct (next, guard) in levels ->
                   { Guard = guard; Target = states.Add(struct (arc.Target, next)); Marks = marks } |]

    Graph.ofArcs 1 (Graph.explore diagrams states successors)
