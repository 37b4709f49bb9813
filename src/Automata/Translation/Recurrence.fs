/// Conjuncts G F p with a Boolean p. In a generalised automaton n of them take 2^n edges, so where there are many they
/// are kept out of it, as guards that an accepting run must meet again and again.
module internal LtlPlan.Automata.Recurrence

open LtlPlan.Ltl.Syntax

[<Literal>]
let private Few = 5

/// The rest of the formula, and the guards.
let separate (diagrams: Diagrams) (rewriter: Rewriter) (visible: int) (formula: Nnf) : Nnf * int[] =
    let alternating = Alternating(diagrams, rewriter.Store, false)
    let lastVariable = diagrams.LastVariable()

    let guardOf (part: Nnf) =
        match part with
        | Always(Eventually p) when p.Is Traits.Boolean ->
            alternating.Moves p
            |> Array.tryExactlyOne
            |> Option.map _.Letters
            |> Option.filter (fun guard -> lastVariable guard < visible)
        | _ -> None

    match conjuncts formula |> List.partition (guardOf >> Option.isSome) with
    | recurring, rest when recurring.Length > Few ->
        rewriter.Make(And rest), recurring |> List.choose guardOf |> List.toArray
    | _ -> formula, [||]

/// Makes rejecting each component whose edges cannot meet one of the guards.
let restrict (diagrams: Diagrams) (guards: int[]) (graph: Graph) : Graph =
    let components = Components.ofGraph graph

    let meets (index: int) (guard: int) =
        components.Members[index]
        |> Array.exists (fun state ->
            graph.Arcs[state]
            |> Array.exists (fun arc -> components.Of[arc.Target] = index && diagrams.And(arc.Guard, guard) <> Never))

    let fair = Array.init components.Members.Length (fun index -> Array.forall (meets index) guards)

    graph
    |> Graph.remark diagrams (fun _ arc -> if fair[components.Of[arc.Target]] then arc.Marks else 0UL)
    |> Pruning.prune diagrams
