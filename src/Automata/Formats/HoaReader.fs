/// Reads Büchi and generalised Büchi automata in the format of Babiak et al., "The Hanoi Omega-Automata format"
/// (CAV 2015).
module internal LtlPlan.Automata.HoaReader

open System.Collections.Generic
open System.Text.RegularExpressions
open System.Threading
open LtlPlan.Ltl.Syntax

/// Whether a text is meant as an automaton and not as rules.
let recognizes (text: string) : bool =
    let start = text.TrimStart()

    start.StartsWith("/*", System.StringComparison.Ordinal)
    || start.StartsWith("HOA:", System.StringComparison.Ordinal) && Regex.IsMatch(start, @"\AHOA:\s*(v\d|/\*)")

/// Reads a list of acceptance sets in braces, if one comes next, as marks for those that the condition requires.
let private readMarks (tokens: HoaTokens) (header: HoaHeader) : uint64 =
    let mutable marks = if header.Required = Some [] then 1UL else 0UL

    if tokens.Accept "{" then
        while not (tokens.Accept "}") do
            let set = tokens.Number("acceptance set", header.DeclaredSets)

            match header.Required |> Option.bind (List.tryFindIndex ((=) set)) with
            | Some index -> marks <- marks ||| (1UL <<< index)
            | None -> ()

    marks

/// Where edges have no labels, edge i is taken on the letter whose bits are those of i.
let private letter (diagrams: Diagrams) (variables: int) (index: int) : int =
    (Anything, seq { variables - 1 .. -1 .. 0 })
    ||> Seq.fold (fun rest variable -> diagrams.And(diagrams.Literal(variable, (index >>> variable) &&& 1 = 1), rest))

let private readState (tokens: HoaTokens) (header: HoaHeader) (diagrams: Diagrams) (variables: int) : int * Arc[] =
    let place = tokens.Place
    tokens.Advance()
    let stateLabel = header.ReadLabel()
    let state = tokens.Number("state", header.States)
    if tokens.Current.IsText then tokens.Advance()
    let stateMarks = readMarks tokens header

    let edges =
        [| while tokens.Current.IsNumber || tokens.Current = HoaToken.Sign "[" do
               let label = header.ReadLabel()
               let target = tokens.Number("state", header.States)
               if tokens.Current = HoaToken.Sign "&" then tokens.Fail "alternating automata cannot be read"
               label, { Guard = Never; Target = target; Marks = stateMarks ||| readMarks tokens header } |]

    let labelled = edges |> Seq.filter (fst >> Option.isSome) |> Seq.length

    let guardOf: int -> int =
        match stateLabel with
        | Some _ when labelled > 0 -> raise (place.Error $"state {state} has a label, so its edges may have none")
        | Some guard -> fun _ -> guard
        | None when labelled = edges.Length -> fun i -> (fst edges[i]).Value
        | None when labelled = 0 && variables < 31 && edges.Length = (1 <<< variables) -> letter diagrams variables
        | None ->
            raise (
                place.Error
                    $"state {state} needs a label on every edge, or one edge for each of the 2^{variables} letters"
            )

    state, edges |> Array.mapi (fun i (_, arc) -> { arc with Guard = guardOf i })

let private readBody (tokens: HoaTokens) (header: HoaHeader) (diagrams: Diagrams) : Dictionary<int, Arc[]> =
    let listed = Dictionary<int, Arc[]>()
    let variables = header.Names.Length

    while tokens.Current = HoaToken.Header "State" do
        let place = tokens.Place
        let state, arcs = readState tokens header diagrams variables
        if not (listed.TryAdd(state, arcs)) then raise (place.Error $"state {state} is listed twice")
        diagrams.Budget.CheckStates listed.Count

    tokens.Expect "--END--"

    if tokens.Current <> HoaToken.End then
        tokens.Fail "there is more after '--END--'; a file may hold one automaton"

    listed

/// The automaton, and the place of each proposition's name.
let read (text: string) (start: Place) (limits: Limits) : Loaded * (string * Place)[] =
    use tokens = new HoaTokens(text, start)
    let diagrams = Diagrams(Budget(limits, CancellationToken.None))

    try
        let header = HoaHeader(tokens, diagrams, limits)
        let sets = header.Required |> Option.fold (fun least required -> max least required.Length) 1
        Graph.checkSets sets
        let listed = readBody tokens header diagrams
        let arcsOf (state: int) = listed.GetValueOrDefault(state, [||])

        // Several initial states, or none, become a new one with the edges of them all.
        let states = Numbering<int>()
        states.Add(if header.Starts.Length = 1 then header.Starts[0] else -1) |> ignore

        let arcs =
            Graph.explore diagrams states (fun state ->
                (if state < 0 then Array.collect arcsOf (Array.distinct header.Starts) else arcsOf state)
                |> Array.map (fun arc -> { arc with Target = states.Add arc.Target }))

        { Names = Array.map fst header.Names; Store = diagrams; Graph = Graph.ofArcs sets arcs }, header.Names
    with LimitPassed cause ->
        tokens.Fail cause
