namespace LtlPlan.Automata

open System.Collections.Generic
open System.Threading
open LtlPlan

/// A letter that is partly chosen: the monitors before `Monitor` have stepped, and that one has come to `Node`.
[<Struct>]
type private PartialStep = { Monitor: int; Node: int; Chosen: Map<string, bool>; Reached: int list }

/// Tells whether the monitors of some safety rules can all run for ever from given states, on one word. Each can alone,
/// so this finds the bad prefixes of the rules' conjunction without building its monitor. One serves one thread.
[<Sealed>]
type internal JointMonitors(monitors: SafetyMonitor[]) =
    static let maxSteps = 1 <<< 22

    let known = Dictionary<int[], bool>(ByElements<int>())

    let lastReader =
        dict
            [ for index, monitor in Array.indexed monitors do
                  for name in monitor.Propositions -> name, index ]

    /// The tuples of states that one letter leads to, with None after each step of the work.
    let successors (states: int[]) : seq<int[] option> =
        seq {
            let seen = HashSet<int list * Map<string, bool>>(HashIdentity.Structural)

            let pending =
                Stack [ { Monitor = 0; Node = monitors[0].Steps[states[0]]; Chosen = Map.empty; Reached = [] } ]

            while pending.Count > 0 do
                let step = pending.Pop()
                let node = monitors[step.Monitor].Nodes[step.Node]
                yield None

                if node.Variable <> LeafVariable then
                    let name = monitors[step.Monitor].Propositions[node.Variable]

                    for value, branch in [ true, node.High; false, node.Low ] do
                        if step.Chosen.TryFind name <> Some(not value) then
                            pending.Push { step with Node = branch; Chosen = step.Chosen.Add(name, value) }
                elif node.Low <> Never then
                    let next, reached = step.Monitor + 1, node.Low - 1 :: step.Reached
                    let chosen = step.Chosen |> Map.filter (fun name _ -> lastReader[name] >= next)

                    if next = monitors.Length then
                        yield Some(reached |> List.rev |> Array.ofList)
                    elif seen.Add((reached, chosen)) then
                        pending.Push
                            { Monitor = next
                              Node = monitors[next].Steps[states[next]]
                              Chosen = chosen
                              Reached = reached }
        }

    /// A depth-first search for a cycle. A tuple counts as live while it is on the path, and stays so if one is found.
    let search (start: int[]) (cancellation: CancellationToken) : unit =
        let path = Stack<int[] * IEnumerator<int[] option>>()
        let mutable steps = 0

        let enter (states: int[]) =
            known[states] <- true
            path.Push((states, (successors states).GetEnumerator()))

        enter start

        try
            while path.Count > 0 do
                cancellation.ThrowIfCancellationRequested()
                steps <- steps + 1

                if steps > maxSteps then
                    raise (
                        InputException "the hard rules interlock in too many ways to tell whether they can all be kept"
                    )

                let states, untried = path.Peek()

                if not (untried.MoveNext()) then
                    known[states] <- false
                    path.Pop() |> ignore
                else
                    match untried.Current with
                    | Some next when not (known.ContainsKey next) -> enter next
                    | Some next when known[next] -> path.Clear()
                    | _ -> ()
        finally
            for states, _ in path do
                known.Remove states |> ignore

    /// Whether some infinite word leads no monitor from its state to -1. The array must not change afterwards.
    member _.IsLive(states: int[], cancellation: CancellationToken) : bool =
        if not (known.ContainsKey states) then search states cancellation
        known[states]
