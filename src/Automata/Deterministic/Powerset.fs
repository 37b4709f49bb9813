/// The subset construction of Rabin and Scott, on decision diagrams, so that no alphabet is ever listed.
module internal LtlPlan.Automata.Powerset

open System.Collections.Generic

/// `covers q p` may hold only if q accepts all that p does; a subset then drops p in favour of q. A subset is final
/// when one of its members is.
let determinize (diagrams: Diagrams) (covers: int -> int -> bool) (isFinal: int -> bool) (graph: Graph) : Dfa =
    // Leaves number the subsets here, with 0 for the empty one.
    let subsets = Numbering<int[]>(ByElements<int>())
    subsets.Add [||] |> ignore

    let unite (left: int) (right: int) =
        let members = List<int>(subsets[left])
        diagrams.Budget.Spend(40L + 3L * int64 members.Count * int64 subsets[right].Length)

        for state in subsets[right] do
            if not (members.Exists(fun other -> other = state || covers other state)) then
                members.RemoveAll(fun other -> covers state other) |> ignore
                members.Add state

        members.Sort()
        diagrams.Budget.CheckEdges subsets.Count
        subsets.Add(members.ToArray())

    let union =
        diagrams.Combiner(
            (fun f g ->
                if f = Never || f = g then g
                elif g = Never then f
                else -1),
            unite
        )

    // Halving keeps the intermediate diagrams small.
    let rec unionOf (parts: int[]) =
        match parts with
        | [||] -> Never
        | [| only |] -> only
        | _ -> union (unionOf parts[.. parts.Length / 2 - 1]) (unionOf parts[parts.Length / 2 ..])

    let stepOfArc (arc: Arc) = diagrams.Choose(arc.Guard, diagrams.Leaf(subsets.Add [| arc.Target |]), Never)
    let known = Dictionary<int, int>()
    let stepOf (state: int) = memoized known state (fun () -> unionOf (Array.map stepOfArc graph.Arcs[state]))

    let states = Numbering<int>()
    states.Add(subsets.Add [| 0 |]) |> ignore

    let renumber =
        diagrams.Mapper(fun subset ->
            let leaf = if subset = 0 then 0 else 1 + states.Add subset
            diagrams.Budget.CheckStates states.Count
            leaf)

    let steps = states.Explore(fun subset -> subsets[subset] |> Array.map stepOf |> unionOf |> renumber)
    { Steps = steps; Final = states.ToArray() |> Array.map (fun subset -> Array.exists isFinal subsets[subset]) }
