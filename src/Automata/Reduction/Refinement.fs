/// Partition refinement, which both bisimulation and the minimisation of deterministic automata are.
module internal LtlPlan.Automata.Refinement

open System.Collections.Generic

let private reverse (successors: int[][]) =
    let predecessors = Array.init successors.Length (fun _ -> List<int>())

    successors
    |> Array.iteri (fun state targets ->
        for target in targets do
            predecessors[target].Add state)

    predecessors

/// The class of each state in the coarsest partition in which the members of a class have one signature.
/// `signatures classes` gives a state's signature, which must show the class of each of its successors. A round looks
/// only at the states with a successor that changed class, so a long chain takes linear time.
let coarsest
    (successors: int[][])
    (comparer: IEqualityComparer<'Signature>)
    (signatures: int[] -> int -> 'Signature)
    : int[] =
    let predecessors = reverse successors
    let classes = Array.zeroCreate successors.Length
    let sizes = List<int> [ successors.Length ]

    /// The groups that must leave a class. If all its members were looked at, the largest group stays.
    let leavers (signatureOf: int -> 'Signature) (owner: int, members: int[]) =
        let groups = Dictionary<'Signature, List<int>>(comparer)

        for state in members do
            (memoized groups (signatureOf state) List<int>).Add state

        let bySize = groups.Values |> Seq.toArray |> Array.sortBy (fun group -> -group.Count)
        if members.Length = sizes[owner] then Array.tail bySize else bySize

    let mutable unsettled = Array.init successors.Length id

    while unsettled.Length > 0 do
        let moved =
            unsettled
            |> Array.filter (fun state -> sizes[classes[state]] > 1)
            |> Array.groupBy (Array.get classes)
            |> Array.collect (leavers (signatures classes))

        let affected = HashSet<int>()

        for group in moved do
            sizes[classes[group[0]]] <- sizes[classes[group[0]]] - group.Count

            for state in group do
                classes[state] <- sizes.Count
                affected.UnionWith predecessors[state]

            sizes.Add group.Count

        unsettled <- Seq.toArray affected

    classes

/// For each state, the first state of its class.
let representatives (classes: int[]) : int[] =
    let first = Dictionary<int, int>()
    classes |> Array.mapi (fun state owner -> memoized first owner (fun () -> state))
