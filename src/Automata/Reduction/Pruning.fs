/// Pruning by strongly connected components, after Somenzi and Bloem, "Efficient Büchi automata from LTL formulae"
/// (CAV 2000).
module internal LtlPlan.Automata.Pruning

/// The acceptance sets that a component with these inner marks needs: not those on all its edges, nor those that
/// come with another.
let neededSets (sets: int) (marks: uint64[]) : int[] =
    let has (set: int) (some: uint64) = (some >>> set) &&& 1UL = 1UL
    let everywhere = Array.fold (&&&) (Graph.allMarks sets) marks

    let comesWith =
        Array.init sets (fun set ->
            marks |> Array.fold (fun all some -> if has set some then all &&& some else all) (Graph.allMarks sets))

    let replaces other set = other <> set && has set comesWith[other] && (other < set || not (has other comesWith[set]))

    [| for set in 0 .. sets - 1 do
           if
               not (has set everywhere) && not (Seq.exists (fun other -> replaces other set) (seq { 0 .. sets - 1 }))
           then
               set |]

/// Removes the states from which no accepting cycle is reachable, and the marks that decide nothing. Each component
/// numbers the sets it needs from 0 and is in the remaining ones throughout.
let prune (diagrams: Diagrams) (graph: Graph) : Graph =
    let successors = Graph.successors graph
    let components = Components.find successors
    let inner = Components.innerMarks graph components
    let accepting = Array.map (Components.accepts graph) inner
    let useful = Components.reaching successors components accepting
    let needed = inner |> Array.mapi (fun i marks -> if accepting[i] then neededSets graph.Sets marks else [||])
    let sets = needed |> Array.fold (fun most kept -> max most kept.Length) 1

    let renumber (arc: Arc) =
        let home = components.Of[arc.Target]
        let mutable marks = if accepting[home] then Graph.allMarks sets else 0UL

        for i in 0 .. needed[home].Length - 1 do
            if (arc.Marks >>> needed[home][i]) &&& 1UL = 0UL then marks <- marks &&& ~~~(1UL <<< i)

        { arc with Marks = marks }

    Graph.rebuild diagrams { graph with Sets = sets } 0 (fun state ->
        graph.Arcs[state] |> Array.filter (fun arc -> useful[components.Of[arc.Target]]) |> Array.map renumber)
