/// Minimal weak deterministic Büchi automata, which exist for the Boolean combinations of safety properties. The
/// construction is from Dax, Eisinger and Klaedtke, "Mechanizing the powerset construction for restricted classes of
/// ω-automata" (ATVA 2007), and the minimisation from Löding, "Efficient minimization of deterministic weak
/// ω-automata" (IPL 2001).
module internal LtlPlan.Automata.Obligation

/// The components of the powerset automaton in which some accepting run of the original stays for ever.
let private acceptingComponents
    (diagrams: Diagrams)
    (original: Graph)
    (powerset: Graph)
    (components: Components)
    : bool[] =
    let product, pairs = Product.withPairs diagrams original powerset
    let parts = Components.ofGraph product
    let accepting = Array.create components.Members.Length false

    Components.innerMarks product parts
    |> Array.iteri (fun part marks ->
        let struct (_, subset) = pairs[parts.Members[part][0]]
        if Components.accepts product marks then accepting[components.Of[subset]] <- true)

    accepting

/// How often a run from each component can change between rejecting and accepting. Odd is accepting; for a state on
/// no cycle that choice is the one that lets it merge with its equals.
let private ranks (powerset: Graph) (components: Components) (accepting: bool[]) : int[] =
    let rank = Array.zeroCreate accepting.Length

    components.Members
    |> Array.iteri (fun index members ->
        let targets =
            [| for state in members do
                   for arc in powerset.Arcs[state] -> components.Of[arc.Target] |]

        let below = targets |> Array.fold (fun most target -> max most rank[target]) 0
        rank[index] <- if Array.contains index targets && accepting[index] <> (below % 2 = 1) then below + 1 else below)

    rank

let private minimize (diagrams: Diagrams) (dfa: Dfa) (acceptance: Graph -> Components -> bool[]) : Graph =
    let powerset = Dfa.toGraph diagrams dfa
    let components = Components.ofGraph powerset
    let rank = ranks powerset components (acceptance powerset components)

    { dfa with Final = components.Of |> Array.map (fun index -> rank[index] % 2 = 1) }
    |> Minimize.run diagrams
    |> Dfa.toGraph diagrams

/// Whether every cycle of every accepting component accepts.
let private isWeak (graph: Graph) (home: int[]) (accepting: bool[]) : bool =
    let hasCycleWithout (set: int) =
        let avoiding =
            graph.Arcs
            |> Array.map (Array.filter (fun arc -> accepting[home[arc.Target]] && (arc.Marks >>> set) &&& 1UL = 0UL))

        let rest = Graph.ofArcs 1 avoiding
        Components.innerMarks rest (Components.ofGraph rest) |> Array.exists (Array.isEmpty >> not)

    not (Seq.exists hasCycleWithout (seq { 0 .. graph.Sets - 1 }))

/// The minimal weak deterministic automaton with the same language, if there is one. The powerset automaton of a
/// nondeterministic one may accept too much, and `staysWithin` must say whether it does not.
let tryMinimize (diagrams: Diagrams) (staysWithin: Graph -> bool) (graph: Graph) : Graph option =
    if Graph.isDeterministic diagrams graph then
        let components = Components.ofGraph graph
        let accepting = Components.innerMarks graph components |> Array.map (Components.accepts graph)

        if isWeak graph components.Of accepting then
            let dfa = Powerset.determinize diagrams (=) (fun state -> accepting[components.Of[state]]) graph

            Some(
                minimize diagrams dfa (fun _ parts -> parts.Members |> Array.map (fun members -> dfa.Final[members[0]]))
            )
        else
            None
    else
        let dfa =
            Powerset.determinize
                diagrams
                (Simulation.covering graph (Simulation.tryFind diagrams graph))
                (fun _ -> true)
                graph

        Some(minimize diagrams dfa (acceptingComponents diagrams graph)) |> Option.filter staysWithin
