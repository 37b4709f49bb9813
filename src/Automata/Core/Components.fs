namespace LtlPlan.Automata

open System.Collections.Generic

/// The strongly connected components of a graph, numbered so that no edge leads to a higher one.
[<NoComparison; NoEquality>]
type internal Components = { Of: int[]; Members: int[][] }

module internal Components =
    /// Tarjan, "Depth-first search and linear graph algorithms" (SIAM J. Computing 1972), with an explicit stack.
    let find (successors: int[][]) : Components =
        let order = Array.create successors.Length -1
        let lowest = Array.zeroCreate successors.Length
        let nextEdge = Array.zeroCreate successors.Length
        let owner = Array.create successors.Length -1
        let members = List<int[]>()
        let path, waiting = Stack<int>(), Stack<int>()
        let visited = ref 0

        let enter state =
            order[state] <- visited.Value
            lowest[state] <- visited.Value
            visited.Value <- visited.Value + 1
            path.Push state
            waiting.Push state

        let leave state =
            if lowest[state] = order[state] then
                let found =
                    [| while waiting.Count > 0 && order[waiting.Peek()] >= order[state] do
                           waiting.Pop() |]

                for other in found do
                    owner[other] <- members.Count

                members.Add found
            else
                lowest[path.Peek()] <- min lowest[path.Peek()] lowest[state]

        for root in 0 .. successors.Length - 1 do
            if order[root] < 0 then enter root

            while path.Count > 0 do
                let state = path.Peek()

                if nextEdge[state] = successors[state].Length then
                    leave (path.Pop())
                else
                    let target = successors[state][nextEdge[state]]
                    nextEdge[state] <- nextEdge[state] + 1

                    if order[target] < 0 then enter target
                    elif owner[target] < 0 then lowest[state] <- min lowest[state] order[target]

        { Of = owner; Members = members.ToArray() }

    let ofGraph (graph: Graph) : Components = find (Graph.successors graph)

    /// For each component, the marks of each edge that stays inside it. It has no cycle if there is none.
    let innerMarks (graph: Graph) (components: Components) : uint64[][] =
        components.Members
        |> Array.mapi (fun index members ->
            [| for state in members do
                   for arc in graph.Arcs[state] do
                       if components.Of[arc.Target] = index then arc.Marks |])

    /// Whether a component with these inner marks has an accepting cycle.
    let accepts (graph: Graph) (marks: uint64[]) : bool = Array.fold (|||) 0UL marks = Graph.allMarks graph.Sets

    /// For each component, whether it reaches one of the goal components.
    let reaching (successors: int[][]) (components: Components) (goals: bool[]) : bool[] =
        let reaches = Array.copy goals

        components.Members
        |> Array.iteri (fun index members ->
            for state in members do
                for target in successors[state] do
                    if reaches[components.Of[target]] then reaches[index] <- true)

        reaches
