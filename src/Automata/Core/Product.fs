/// The synchronous product, whose language is the intersection.
module internal LtlPlan.Automata.Product

/// The product, and the pair behind each of its states. The acceptance sets of `right` follow those of `left`.
let withPairs (diagrams: Diagrams) (left: Graph) (right: Graph) : Graph * struct (int * int)[] =
    Graph.checkSets (left.Sets + right.Sets)
    let pairs = Numbering<struct (int * int)>()
    pairs.Add(struct (0, 0)) |> ignore

    let successors (struct (p, q)) =
        let arcs = ResizeArray<Arc>()

        for a in left.Arcs[p] do
            diagrams.Budget.Spend(4L * int64 right.Arcs[q].Length)
            diagrams.Budget.CheckEdges arcs.Count

            for b in right.Arcs[q] do
                match diagrams.And(a.Guard, b.Guard) with
                | Never -> ()
                | guard ->
                    arcs.Add
                        { Guard = guard
                          Target = pairs.Add(struct (a.Target, b.Target))
                          Marks = a.Marks ||| (b.Marks <<< left.Sets) }

        arcs.ToArray()

    let arcs = Graph.explore diagrams pairs successors
    Graph.ofArcs (left.Sets + right.Sets) arcs, pairs.ToArray()

let intersect (diagrams: Diagrams) (left: Graph) (right: Graph) : Graph = fst (withPairs diagrams left right)

/// Whether no word is accepted by both.
let areDisjoint (diagrams: Diagrams) (left: Graph) (right: Graph) : bool =
    let both = intersect diagrams left right
    Components.innerMarks both (Components.ofGraph both) |> Array.exists (Components.accepts both) |> not
