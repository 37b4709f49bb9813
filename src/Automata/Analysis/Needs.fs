namespace LtlPlan.Automata

open System.Collections.Generic

/// Some propositions, and per state whether every word that is accepted from it has a letter with one of them.
[<NoComparison; NoEquality>]
type internal Need = { Propositions: int[]; Waiting: bool[] }

/// Finds what a finite automaton waits for, which tells a search where to head.
module internal Needs =
    let private without (automaton: FiniteAutomaton) (absent: int[]) : Need =
        let nodes = automaton.Nodes
        let sources = Array.init automaton.StateCount (fun _ -> List<int>())
        let seenFrom = Array.create nodes.Length -1
        let pending = Stack<int>()

        for state in 0 .. automaton.StateCount - 1 do
            pending.Push automaton.Steps[state]

            while pending.Count > 0 do
                let diagram = pending.Pop()
                let node = nodes[diagram]

                if seenFrom[diagram] <> state then
                    seenFrom[diagram] <- state

                    if node.Variable <> LeafVariable then
                        pending.Push node.Low
                        if not (Array.contains node.Variable absent) then pending.Push node.High
                    elif node.Low <> Never then
                        sources[node.Low - 1].Add state

        let waiting = Array.init automaton.StateCount (automaton.IsAccepting >> not)
        waiting |> Array.iteri (fun state waits -> if not waits then pending.Push state)

        while pending.Count > 0 do
            for source in sources[pending.Pop()] do
                if waiting[source] then
                    waiting[source] <- false
                    pending.Push source

        { Propositions = absent; Waiting = waiting }

    /// Each proposition that the initial state cannot do without. Where there is none, a set of which it needs one.
    let ofFinite (automaton: FiniteAutomaton) : Need[] =
        let all = Array.init automaton.Propositions.Count id
        let isNeeded (need: Need) = automaton.StateCount > 0 && need.Waiting[automaton.Initial]

        let shrink (need: Need) (proposition: int) =
            let smaller = without automaton (Array.except [ proposition ] need.Propositions)
            if isNeeded smaller then smaller else need

        match all |> Array.map (Array.singleton >> without automaton) |> Array.filter isNeeded with
        | [||] ->
            [| without automaton all |] |> Array.filter isNeeded |> Array.map (fun need -> Array.fold shrink need all)
        | singles -> singles
