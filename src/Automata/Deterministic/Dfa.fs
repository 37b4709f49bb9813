namespace LtlPlan.Automata

open System.Collections.Generic

/// A deterministic automaton on finite words that starts in state 0. One with no states accepts nothing.
[<NoComparison; NoEquality>]
type internal Dfa =
    {
        /// For each state a diagram from letters to the next state plus one, or to 0 where there is none.
        Steps: int[]
        Final: bool[]
    }

module internal Dfa =
    let empty: Dfa = { Steps = [||]; Final = [||] }

    let private joinBranches (diagrams: Diagrams) (variable: int) (low: Arc[]) (high: Arc[]) =
        diagrams.Budget.Spend(10L * int64 (low.Length + high.Length))
        let joined = List<Arc>(low.Length + high.Length)
        let mutable i, j = 0, 0

        while i < low.Length || j < high.Length do
            let inLow = j = high.Length || i < low.Length && low[i].Target <= high[j].Target
            let inHigh = i = low.Length || j < high.Length && high[j].Target <= low[i].Target

            let guard =
                diagrams.Test(
                    variable,
                    (if inLow then low[i].Guard else Never),
                    (if inHigh then high[j].Guard else Never)
                )

            joined.Add { (if inLow then low[i] else high[j]) with Guard = guard }
            if inLow then i <- i + 1
            if inHigh then j <- j + 1

        joined.ToArray()

    /// A function from a state's diagram to its unmarked edges, in order of target.
    let private arcsOf (diagrams: Diagrams) : int -> Arc[] =
        let leaf value = if value = 0 then [||] else [| { Guard = Anything; Target = value - 1; Marks = 0UL } |]
        diagrams.Folder(leaf, joinBranches diagrams)

    /// The state-based Büchi automaton with the same states and edges.
    let toGraph (diagrams: Diagrams) (dfa: Dfa) : Graph =
        if dfa.Steps.Length = 0 then
            Graph.empty
        else
            let unmarked = arcsOf diagrams
            let states = Numbering<int>()

            for state in 0 .. dfa.Steps.Length - 1 do
                states.Add state |> ignore

            Graph.explore diagrams states (fun state ->
                unmarked dfa.Steps[state]
                |> Array.map (fun arc -> { arc with Marks = if dfa.Final[state] then 1UL else 0UL }))
            |> Graph.ofArcs 1

    let successors (diagrams: Diagrams) (dfa: Dfa) : int[][] =
        let join _ (low: int[]) (high: int[]) =
            diagrams.Budget.Spend(4L * int64 (low.Length + high.Length))
            Array.distinct (Array.append low high)

        Array.map (diagrams.Folder((fun value -> if value = 0 then [||] else [| value - 1 |]), join)) dfa.Steps

    /// The automaton of the words that this one rejects.
    let complement (diagrams: Diagrams) (dfa: Dfa) : Dfa =
        let sink = dfa.Steps.Length + 1
        let complete = diagrams.Mapper(fun leaf -> if leaf = 0 then sink else leaf)

        { Steps = [| yield! Array.map complete dfa.Steps; diagrams.Leaf sink |]
          Final = [| yield! Array.map not dfa.Final; true |] }

    /// The automaton of the words that both accept.
    let intersect (diagrams: Diagrams) (left: Dfa) (right: Dfa) : Dfa =
        if left.Steps.Length = 0 || right.Steps.Length = 0 then
            empty
        else
            let pairs = Numbering<struct (int * int)>()
            pairs.Add(struct (0, 0)) |> ignore

            let pair (p: int) (q: int) =
                diagrams.Budget.CheckStates pairs.Count
                1 + pairs.Add(struct (p - 1, q - 1))

            let combine = diagrams.Combiner((fun f g -> if f = Never || g = Never then Never else -1), pair)
            let steps = pairs.Explore(fun (struct (p, q)) -> combine left.Steps[p] right.Steps[q])

            { Steps = steps
              Final = pairs.ToArray() |> Array.map (fun (struct (p, q)) -> left.Final[p] && right.Final[q]) }
