/// Minimal weak deterministic Büchi automata, which exist for the Boolean combinations of safety properties. The
/// construction is from Dax, Eisinger and Klaedtke, "Mechanizing the powerset construction for restricted classes of
/// ω-automata" (ATVA 2007), and the minimisation from Löding, "Efficient minimization of deterministic weak
/// ω-automata" (IPL 2001).
module internal LtlPlan.Automata.Obligation

/// The components of the powerset automaton in which some accepting run of the original stays for ever.
let private acceptingComponents (diagrams: Diagrams) (original: Graph) (powerset: Graph) (components: Components) : bool[] =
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
        let targets = [| for state in members do for arc in powerset.Arcs[state] -> components.Of[arc.Target] |]
        let below = targets |> Array.fold (fun most target -> max most rank[target]) 0
        rank[index] <- if Array.contains index targets && accepting[index] <> (below % 2 = 1) then below + 1 else below)

    rank

/// A weak deterministic automaton that accepts every word that this one does. If any weak deterministic automaton has
/// exactly that language, the result is the minimal one; the caller must check.
let candidate (diagrams: Diagrams) (graph: Graph) : Graph =
    let dfa = Powerset.determinize diagrams (Simulation.covering graph (Simulation.tryFind diagrams graph)) (fun _ -> true) graph
    let powerset = Dfa.toGraph diagrams dfa
    let components = Components.ofGraph powerset
    let rank = ranks powerset components (acceptingComponents diagrams graph powerset components)

    { dfa with Final = components.Of |> Array.map (fun index -> rank[index] % 2 = 1) }
    |> Minimize.run diagrams
    |> Dfa.toGraph diagrams
