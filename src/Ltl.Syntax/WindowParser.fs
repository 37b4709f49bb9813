/// The bounds in brackets after an operator: [3], [2..5], [..5], [2..], [0..60s], [500ms..2s].
module internal LtlPlan.Ltl.Syntax.WindowParser

open System
open System.Globalization
open FParsec
open LtlPlan.Ltl.Syntax.Tokens

/// One end of a window as typed, and the seconds in its unit if it has one.
type private Bound = { Digits: string; Unit: decimal option; Place: Place }

let private steps (limits: Limits) (bound: Bound) : int =
    match Int32.TryParse bound.Digits with
    | true, value when value <= limits.MaxBound -> value
    | _ when bound.Digits.Contains '.' ->
        raise (
            bound.Place.Error $"{Names.excerpt bound.Digits} is no whole number of steps; for time, add ms, s or min"
        )
    | _ ->
        let cause = $"the bound {Names.excerpt bound.Digits} is past the limit of {limits.MaxBound} steps; "
        raise (bound.Place.Error(cause + Advice.toRaise "Bound"))

let private seconds (shared: decimal) (bound: Bound) : decimal =
    let unit = defaultArg bound.Unit shared

    match Decimal.TryParse(bound.Digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture) with
    | true, value when value <= Window.maxSeconds () / unit -> value * unit
    | _ -> raise (bound.Place.Error $"the bound is past the limit of {Window.maxSeconds ()} seconds")

let private toWindow (reading: Reading, place: Place) (first: Bound, last: Bound option) : Window =
    let window =
        match first.Unit |> Option.orElse (last |> Option.bind _.Unit) with
        | Some unit -> Window.ofSeconds (seconds unit first) (Option.map (seconds unit) last)
        | None ->
            let count = steps reading.Limits
            Window.ofSteps (count first) (last |> Option.map count |> ValueOption.ofOption)

    if Window.isEmpty window then raise (place.Error $"the range {Window.text window} is empty")
    window

let private brackets (operator: Operator) : Reader<Window> =
    let digits = many1SatisfyL isDigit "a number" >>. optional (skipChar '.' >>? skipMany1Satisfy isDigit) |> skipped

    let unit =
        pipe2 here (notFollowedByString "to" >>. many1Satisfy isLetter <?> "") (fun (_, place) word ->
            match word with
            | "ms" -> 0.001m
            | "s" -> 1m
            | "min" -> 60m
            | _ -> raise (place.Error $"the unit of a bound is ms, s or min, not '{Names.excerpt word}'"))
        .>> blanks

    let bound =
        pipe3 here (digits .>> blanks) (opt unit) (fun (_, place) text unit ->
            { Digits = text; Unit = unit; Place = place })

    let separator = choiceL (List.map token [ ".."; "…"; ":"; ","; "to" ]) "'..'"
    let zero = followedBy separator >>. here <?> "" |>> fun (_, place) -> { Digits = "0"; Unit = None; Place = place }
    let last = (bound |>> Some) <|> (optional (token "$" <|> token "inf") >>% None)

    let ends =
        pipe2 (bound <|> zero) (opt (separator >>. last)) (fun first last -> first, defaultArg last (Some first))

    let range = pipe2 here ends toWindow

    let count =
        pipe2 here bound (fun (reading, place) only ->
            if only.Unit.IsSome then raise (place.Error "X counts steps; for time, use F or G")
            Window.steps (steps reading.Limits only))

    let inside =
        match operator with
        | Operator.Next -> (token "!" >>% Window.steps 1) <|> (count .>> optional (token "!"))
        | Operator.WeakNext -> count
        | Operator.Eventually -> range .>> optional (token "!")
        | _ when Window.isTakenBy operator -> range
        | _ -> here |>> fun (_, place) -> raise (place.Error "only X, WX, F, G, U, O, H and S take bounds")

    token "[" >>. inside .>> token "]"

/// The window after an operator, or the plain one where no bracket follows. "[]" is the operator G.
let after (operator: Operator) : Reader<Window> =
    fun stream ->
        if stream.Peek() = '[' && stream.Peek 1 <> ']' then brackets operator stream else Reply(Window.plain operator)
