namespace LtlPlan.Automata

open System
open System.Collections.Generic
open LtlPlan.Ltl.Syntax

/// What the header of an HOA automaton declares, and the reading of the labels that depend on it.
[<Sealed>]
type internal HoaHeader(tokens: HoaTokens, diagrams: Diagrams, limits: Limits) =
    let aliases = Dictionary<string, int>()
    let starts = List<int * Place>()
    let names = List<string * Place>()
    let seen = HashSet<string>()
    let mutable states = Int32.MaxValue
    let mutable declaredSets = 0

    /// The sets that a run must visit infinitely often; None when the condition is false.
    let mutable required: int list option = None

    let nested (depth: int) (read: unit -> 'T) : 'T =
        if depth >= limits.MaxNesting then tokens.Fail(Tokens.tooDeep limits) else Recursion.guard read

    let separated (sign: string) (read: unit -> 'T) : 'T list =
        [ read ()
          while tokens.Accept sign do
              read () ]

    let inParentheses (read: unit -> 'T) : 'T =
        tokens.Expect "("
        let inside = read ()
        tokens.Expect ")"
        inside

    let taking (value: 'T) : 'T =
        tokens.Advance()
        value

    let rec label (depth: int) : int =
        separated "|" (fun () ->
            separated "&" (fun () -> atom depth) |> List.reduceBack (fun f g -> diagrams.And(f, g)))
        |> List.reduceBack (fun f g -> diagrams.Or(f, g))

    and atom (depth: int) : int =
        match tokens.Current with
        | HoaToken.Word "t" -> taking Anything
        | HoaToken.Word "f" -> taking Never
        | HoaToken.Alias name when aliases.ContainsKey name -> taking aliases[name]
        | HoaToken.Alias name -> tokens.Fail $"the alias @{Names.excerpt name} is not defined"
        | HoaToken.Sign "!" -> nested depth (fun () -> diagrams.Not(atom (taking depth + 1)))
        | HoaToken.Sign "(" -> nested depth (fun () -> inParentheses (fun () -> label (depth + 1)))
        | _ ->
            diagrams.Literal(
                tokens.Number("proposition", (if seen.Contains "AP" then names.Count else LeafVariable)),
                true
            )

    let refuseAcceptance () =
        tokens.Fail "only Büchi and generalised Büchi acceptance can be read: t, f, or Inf(n) joined by '&'"

    let rec condition (depth: int) : int list option =
        let parts = separated "&" (fun () -> requirement depth)

        if tokens.Current = HoaToken.Sign "|" then refuseAcceptance ()
        elif List.contains None parts then None
        else Some(parts |> List.collect Option.get |> List.distinct)

    and requirement (depth: int) : int list option =
        match tokens.Current with
        | HoaToken.Word "t" -> taking (Some [])
        | HoaToken.Word "f" -> taking None
        | HoaToken.Sign "(" -> nested depth (fun () -> inParentheses (fun () -> condition (depth + 1)))
        | HoaToken.Word "Inf" ->
            tokens.Advance()

            inParentheses (fun () ->
                if tokens.Current = HoaToken.Sign "!" then
                    refuseAcceptance ()
                else
                    Some [ tokens.Number("acceptance set", declaredSets) ])
        | _ -> refuseAcceptance ()

    let readNames () =
        let count = tokens.Number("count of propositions", Int32.MaxValue)
        let distinct = HashSet<string>()

        while names.Count < count || tokens.Current.IsText do
            match tokens.Current with
            | HoaToken.Text _ when names.Count = count -> tokens.Fail $"there are more names than the {count} declared"
            | HoaToken.Text name when name = "" || name.AsSpan().ContainsAny('\n', '\r') ->
                tokens.Fail "a proposition's name must be one line, and not empty"
            | HoaToken.Text name when not (distinct.Add(Names.canonical name)) ->
                tokens.Fail $"the proposition '{Names.excerpt name}' is declared twice"
            | HoaToken.Text name -> names.Add(taking (name, tokens.Place))
            | _ -> tokens.Expected $"{count} names in quotes"

    let readAlias () =
        match tokens.Current with
        | HoaToken.Alias name when aliases.ContainsKey name ->
            tokens.Fail $"the alias @{Names.excerpt name} is defined twice"
        | HoaToken.Alias name -> aliases[name] <- label (taking 0)
        | _ -> tokens.Expected "an alias such as @a"

    let readItem (name: string) =
        let place = tokens.Place
        tokens.Advance()

        match name with
        | "HOA"
        | "States"
        | "AP"
        | "Acceptance" when not (seen.Add name) -> raise (place.Error $"'{name}:' appears twice")
        | "HOA" ->
            match tokens.Current with
            | HoaToken.Word version when version.Split('.')[0] = "v1" -> tokens.Advance()
            | _ -> tokens.Expected "the version v1"
        | "States" -> states <- tokens.Number("count of states", Int32.MaxValue)
        | "Start" ->
            starts.Add((tokens.Number("state", Int32.MaxValue), place))
            if tokens.Current = HoaToken.Sign "&" then tokens.Fail "alternating automata cannot be read"
        | "AP" -> readNames ()
        | "Alias" -> readAlias ()
        | "Acceptance" ->
            declaredSets <- tokens.Number("count of acceptance sets", Int32.MaxValue)
            required <- condition 0
        | _ when Char.IsUpper name[0] ->
            raise (
                place.Error $"the header '{Names.excerpt name}:' is not known, and may change the automaton's meaning"
            )
        | _ ->
            while tokens.Current.IsWord
                  || tokens.Current.IsText
                  || tokens.Current.IsNumber
                  || tokens.Current = HoaToken.Sign "!" do
                tokens.Advance()

    let readAll () =
        if tokens.Current <> HoaToken.Header "HOA" then tokens.Expected "'HOA: v1'"

        while tokens.Current <> HoaToken.Sign "--BODY--" do
            match tokens.Current with
            | HoaToken.Header name -> readItem name
            | _ -> tokens.Expected "a header or '--BODY--'"

        if not (seen.Contains "Acceptance") then tokens.Fail "the header has no 'Acceptance:'"
        seen.Add "AP" |> ignore

        let lastVariable = diagrams.LastVariable()

        for KeyValue(name, guard) in aliases do
            if lastVariable guard >= names.Count then
                tokens.Fail $"the alias @{Names.excerpt name} uses a proposition that is not declared"

        for state, place in starts do
            if state >= states then
                raise (place.Error $"there is no state {state}: the header declares {states}, numbered from 0")

        tokens.Advance()

    do readAll ()

    member _.Names: (string * Place)[] = names.ToArray()
    member _.Starts: int[] = starts |> Seq.map fst |> Seq.toArray

    /// Int32.MaxValue where the header does not say.
    member _.States: int = states

    member _.DeclaredSets: int = declaredSets
    member _.Required: int list option = required

    /// Reads a label in brackets, if one comes next.
    member _.ReadLabel() : int option =
        if tokens.Accept "[" then
            let guard = label 0
            tokens.Expect "]"
            Some guard
        else
            None
