/// Reads a never claim as Spin, ltl2ba, Spot and NeverClaimWriter write it: labelled states, each a choice of guarded
/// jumps. Its language is the words that the claim accepts.
module internal LtlPlan.Automata.NeverClaimReader

open System
open System.Collections.Generic
open System.Text.RegularExpressions
open System.Threading
open FParsec
open LtlPlan.Ltl.Syntax

/// Where a step leads. Past the last state, or a failed assertion, the claim accepts whatever follows.
type private Jump =
    | Label of string * Place
    | Stay
    | Onward
    | Accept

[<NoComparison; NoEquality>]
type private State = { Labels: (string * Place) list; Steps: (int * Jump) list }

/// Whether a text is meant as a never claim.
let recognizes (text: string) : bool =
    text.Contains("never", StringComparison.Ordinal)
    && Regex.IsMatch(text, @"\A(?>\s+|/\*[\s\S]*?\*/|//.*)*never\s*(\w+\s*)?\{")

/// The names that NeverClaimWriter has replaced, from its comments.
let private originalNames (text: string) : Map<string, string> =
    Map
        [ for note in Regex.Matches(text, @"/\* (p_\w*) stands for ""((?:[^""\\\n]|\\.)+)"" \*/") ->
              note.Groups[1].Value, Regex.Replace(note.Groups[2].Value, @"\\(.)", "$1") ]

let private blanks () : Reader<unit> =
    let comment = skipString "/*" >>. skipCharsTillString "*/" true Int32.MaxValue
    skipMany (skipMany1Satisfy Lexer.isBlank <|> comment <|> (skipString "//" >>. skipRestOfLine true)) <?> ""

let private token (text: string) : Reader<unit> = skipString text >>. blanks ()
let private keyword (text: string) : Reader<unit> = skipString text .>>? notFollowedBy Tokens.word >>. blanks ()

/// A Boolean expression as a diagram. A comparison such as x > 3 is a name, as it is for Spot.
let private guard (diagrams: Diagrams) (variableOf: Place -> string -> int) : Reader<int> =
    let whole, wholeRef = createParserForwardedToRef<int, Reading>()
    let factor, factorRef = createParserForwardedToRef<int, Reading>()

    let atom (_: Reading, place: Place) (text: string) =
        match text.TrimEnd() with
        | "1"
        | "true"
        | "skip" -> Anything
        | "0"
        | "false" -> Never
        | "else" -> raise (place.Error "'else' cannot be read; write its guard out")
        | name -> diagrams.Literal(variableOf place name, true)

    let name = regex @"\w[\w.\[\]@]*(\s*(<=|>=|==|!=|<|>)\s*-?[\w.\[\]]+)?" .>> blanks ()

    factorRef.Value <-
        choiceL
            [ token "!" >>. Tokens.nested factor |>> diagrams.Not
              token "(" >>. Tokens.nested whole .>> token ")"
              pipe2 Tokens.here name atom ]
            "a name, '!' or '('"

    let conjunction = chainl1 factor (token "&&" >>% fun f g -> diagrams.And(f, g))
    wholeRef.Value <- chainl1 conjunction (token "||" >>% fun f g -> diagrams.Or(f, g))
    whole

let private claim (diagrams: Diagrams) (guard: Reader<int>) : Reader<State list> =
    let name = pipe2 Tokens.here (Tokens.word .>> blanks ()) (fun (_, place) text -> text, place) <?> "a label"
    let semicolons = skipMany (token ";")
    let arrow = token "->" <|> token ";"
    let goto = keyword "goto" >>. name |>> Label

    // Spin's way to accept at once: atomic { g -> assert(!g) }.
    let assertion =
        keyword "atomic" >>. token "{" >>. guard .>> arrow .>> keyword "assert" .>>. guard
        .>> semicolons
        .>> token "}"
        >>= fun (taken, asserted) ->
            if diagrams.And(taken, asserted) = Never then
                preturn (taken, Accept)
            else
                Tokens.here |>> fun (_, place) -> raise (place.Error "an assertion must deny the guard before it")

    let step (onward: Jump) =
        (choice [ goto |>> (fun jump -> Anything, jump); assertion; guard .>>. (arrow >>? goto <|>% onward) ]
         <?> "a guard")
        .>> semicolons

    let options (opening: string) (closing: string) (onward: Jump) =
        keyword opening >>. many (token "::" >>. step onward) .>> keyword closing .>> semicolons

    let single = notFollowedBy (keyword "goto") >>. step Onward |>> List.singleton
    let body = options "if" "fi" Onward <|> options "do" "od" Stay <|> single <?> "'if', 'do' or 'skip'"

    let state =
        pipe2 (many (attempt (name .>> notFollowedByString "::" .>> token ":") <?> "")) body (fun labels steps ->
            { Labels = labels; Steps = steps })

    blanks () >>. keyword "never" >>. optional name >>. token "{" >>. many1 state .>> token "}" .>> eof

let private toGraph (diagrams: Diagrams) (listed: State[]) : Graph =
    let numbers = Dictionary<string, int>()

    for number, state in Seq.indexed listed do
        for label, place in state.Labels do
            if not (numbers.TryAdd(label, number)) then
                raise (place.Error $"the label '{Names.excerpt label}' is used twice")

    let target (source: int) (jump: Jump) =
        match jump with
        | Label(label, _) when numbers.ContainsKey label -> numbers[label]
        | Label(label, place) -> raise (place.Error $"there is no label '{Names.excerpt label}'")
        | Stay -> source
        | Onward -> source + 1
        | Accept -> listed.Length

    let arcsOf (source: int) (state: State) =
        let accepts =
            state.Labels |> List.exists (fun (label, _) -> label.StartsWith("accept", StringComparison.Ordinal))

        [| for taken, jump in state.Steps ->
               { Guard = taken; Target = target source jump; Marks = if accepts then 1UL else 0UL } |]

    let ended = [| { Guard = Anything; Target = listed.Length; Marks = 1UL } |]
    let arcs = Array.append (Array.mapi arcsOf listed) [| ended |]
    Graph.rebuild diagrams (Graph.ofArcs 1 arcs) 0 (Array.get arcs)

/// The automaton, and the place where each proposition is first used.
let read (text: string) (start: Place) (limits: Limits) : Loaded * (string * Place)[] =
    let diagrams = Diagrams(Budget(limits, CancellationToken.None))
    let reading = Reading(text, start, None, limits)
    let names, originals = Numbering<string>(), originalNames text

    let variableOf (place: Place) (typed: string) =
        let variable = names.Add(originals.TryFind typed |> Option.defaultValue (typed.ReplaceLineEndings " "))
        if variable = reading.Mentions.Count then reading.Mentions.Add((names[variable], place))
        variable

    try
        match runParserOnString (claim diagrams (guard diagrams variableOf)) reading "" text with
        | Success(states, _, _) ->
            let graph = toGraph diagrams (List.toArray states)
            { Names = names.ToArray(); Store = diagrams; Graph = graph }, reading.Mentions.ToArray()
        | Failure(_, error, _) -> raise (reading.PlaceOf(error.Position).Error(Parser.describe text error))
    with LimitPassed cause ->
        raise (start.Error cause)
