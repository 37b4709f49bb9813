namespace LtlPlan.Automata

open System.Collections.Generic

/// A lasso whose letters list the variables that are true. A finite word has no loop.
[<NoComparison; NoEquality>]
type internal Witness = { Stem: int list list; Loop: int list list }

/// Finds a short accepted word, and checks a word against an automaton.
module internal Witness =
    /// A shortest path of allowed edges that ends in a wanted one. There must be one.
    let private pathTo (graph: Graph) (allowed: Arc -> bool) (wanted: Arc -> bool) (start: int) : Arc list =
        let paths = Dictionary<int, Arc list>(dict [ start, [] ])
        let queue = Queue<int> [ start ]
        let mutable found = None

        while found.IsNone do
            let state = queue.Dequeue()
            let arcs = Array.filter allowed graph.Arcs[state]
            found <- arcs |> Array.tryFind wanted |> Option.map (fun last -> last :: paths[state])

            for arc in arcs do
                if paths.TryAdd(arc.Target, arc :: paths[state]) then queue.Enqueue arc.Target

        List.rev found.Value

    /// A letter that meets the guard, with each variable false where it can be.
    let private letterOf (diagrams: Diagrams) (whole: int) : int list =
        let descend (guard: int) =
            match diagrams.Nodes[guard] with
            | { Variable = LeafVariable } -> None
            | { Low = Never } as node -> Some([ node.Variable ], node.High)
            | node -> Some([], node.Low)

        List.unfold descend whole |> List.concat

    let private cycleThrough (graph: Graph) (inside: Arc -> bool) (entry: int) : Arc list =
        let cycle = List<Arc>()
        let mutable missing = Graph.allMarks graph.Sets
        let mutable state = entry

        while missing <> 0UL || state <> entry do
            let wanted = missing

            for arc in
                pathTo
                    graph
                    inside
                    (fun arc -> if wanted = 0UL then arc.Target = entry else arc.Marks &&& wanted <> 0UL)
                    state do
                cycle.Add arc
                missing <- missing &&& ~~~arc.Marks
                state <- arc.Target

        List.ofSeq cycle

    /// An accepted word, if there is one. Every state must be reachable.
    let tryFind (diagrams: Diagrams) (graph: Graph) : Witness option =
        let components = Components.ofGraph graph
        let accepting = Components.innerMarks graph components |> Array.map (Components.accepts graph)
        let arrived (state: int) = accepting[components.Of[state]]

        if not (Array.contains true accepting) then
            None
        else
            let stem = if arrived 0 then [] else pathTo graph (fun _ -> true) (fun arc -> arrived arc.Target) 0
            let entry = stem |> List.fold (fun _ arc -> arc.Target) 0
            let loop = cycleThrough graph (fun arc -> components.Of[arc.Target] = components.Of[entry]) entry
            let letters = List.map (fun (arc: Arc) -> letterOf diagrams arc.Guard)
            Some { Stem = letters stem; Loop = letters loop }

    let isAccepted (diagrams: Diagrams) (variables: int) (word: Witness) (graph: Graph) : bool =
        let letters = word.Stem @ word.Loop |> List.map HashSet |> List.toArray

        let edge (step: int) (letter: HashSet<int>) =
            let guard =
                (Anything, seq { variables - 1 .. -1 .. 0 })
                ||> Seq.fold (fun rest v -> diagrams.And(diagrams.Literal(v, letter.Contains v), rest))

            [| { Guard = guard
                 Target = (if step + 1 < letters.Length then step + 1 else word.Stem.Length)
                 Marks = 1UL } |]

        not (Product.areDisjoint diagrams graph (Graph.ofArcs 1 (Array.mapi edge letters)))

    /// A shortest finite word that is accepted, if there is one.
    let tryFindFinite (diagrams: Diagrams) (dfa: Dfa) : Witness option =
        let successors = Dfa.successors diagrams dfa
        let states, sources = Numbering<int>(), Dictionary<int, int>()
        if dfa.Steps.Length > 0 then states.Add 0 |> ignore

        let visit (state: int) =
            for target in successors[state] do
                if sources.TryAdd(target, state) then states.Add target |> ignore

            state

        let stepInto (state: int) =
            if state = 0 then
                None
            else
                let guard =
                    diagrams.Mapper (fun leaf -> if leaf = state + 1 then Anything else Never) dfa.Steps[sources[state]]

                Some(letterOf diagrams guard, sources[state])

        states.Explore visit
        |> Array.tryFind (Array.get dfa.Final)
        |> Option.map (fun final -> { Stem = List.rev (List.unfold stepInto final); Loop = [] })

    let isAcceptedFinite (diagrams: Diagrams) (variables: int) (word: Witness) (dfa: Dfa) : bool =
        let step (state: int) (letter: int list) =
            let values = Array.init variables (fun variable -> List.contains variable letter)
            if state < 0 then -1 else diagrams.Evaluate(dfa.Steps[state], System.ReadOnlySpan values) - 1

        let last = List.fold step (min 0 (dfa.Steps.Length - 1)) word.Stem
        last >= 0 && dfa.Final[last]
