/// Comparisons: bare ones of a signal with a number, a signal or text, and those with arithmetic in braces.
module internal LtlPlan.Ltl.Syntax.ComparisonParser

open System
open System.Globalization
open System.Text.RegularExpressions
open FParsec
open LtlPlan.Ltl.Syntax.Tokens

/// Quantities are printed and evaluated by plain recursion.
[<Literal>]
let private MaxDepth = 500

[<Literal>]
let private BracesAdvice = "arithmetic goes in braces, as in {a + 2 * b > 3}"

/// What to add to a syntax error at this text in a formula that seems to compare something.
let advice (formula: string) (rest: string) : string =
    let compares = Regex.IsMatch(formula, @"[^-=<–−]>|<[^-=>]|<-[^->]|<=[^>]|[=!]=|[≤≥≠]")

    if compares && Regex.IsMatch(rest, @"\A[-−/(<>=≤≥\d]") then
        "; a comparison has two sides, and " + BracesAdvice
    else
        ""

/// Whether a relation comes next, and not one of the operators that start like one.
let relationFollows (stream: CharStream<Reading>) : bool =
    match stream.Peek() with
    | '<' -> not (stream.Match "<>" || stream.Match "<->" || stream.Match "<-->" || stream.Match "<=>")
    | '=' -> stream.Peek 1 <> '>'
    | '!' -> stream.Peek 1 = '='
    | c -> "><≤≥≠".Contains c

let private leaf (kind: QuantityKind) (name: string) = Quantity(kind, 0.0, name, [||])
let private constant (value: float) = Quantity(QuantityKind.Number, value + 0.0, "", [||])

let private apply (place: Place) (kind: QuantityKind) (operands: Quantity[]) =
    let result = Quantity(kind, 0.0, "", operands)

    if result.Depth > MaxDepth then
        raise (place.Error $"the arithmetic is past the limit of {MaxDepth} levels")

    result

/// Checks the signals against the declared names, which needs the whole comparison for its message.
let private finish (reading: Reading, place: Place) (typed: Comparison) : Term =
    let whole = Names.excerpt (typed.ToString())

    let rec resolve (part: Quantity) =
        if part.Kind = QuantityKind.Signal then
            let unknown (declared: string seq) =
                let isText = obj.ReferenceEquals(part, typed.Right) && typed.Relation = Relation.Equal

                $"unknown signal '{Names.excerpt part.Name}' in the comparison '{whole}'"
                + (if isText then " (text goes in quotes); " else "; ")
                + Names.suggest part.Name declared

            leaf part.Kind (reading.Resolve(part.Name, place, unknown))
        else
            Quantity(part.Kind, part.Number, part.Name, [| for operand in part.Operands -> resolve operand |])

    if typed.Right.Kind = QuantityKind.Text && typed.Left.Kind <> QuantityKind.Signal then
        raise (place.Error $"only a signal can be compared with text, as it is not in '{whole}'")

    let term = Term.comparison (Comparison(resolve typed.Left, typed.Relation, resolve typed.Right))
    reading.Mentions.Add((term.Name, place))
    term

/// The parsers, which are put together only for a formula that needs them.
[<Sealed>]
type private Grammar() =
    let minus = skipAnyOf "-−" .>> blanks

    let unsigned: Reader<float> =
        let form = NumberLiteralOptions.AllowFraction ||| NumberLiteralOptions.AllowFractionWOIntegerPart

        let digits =
            attempt (numberLiteral (form ||| NumberLiteralOptions.AllowExponent) "" .>> notFollowedBy word)
            <?> "a number"

        pipe2 here (digits .>> blanks) (fun (_, place) literal ->
            let value = Double.Parse(literal.String, CultureInfo.InvariantCulture)
            if Double.IsInfinity value then raise (place.Error "the number is too large")
            value)

    let number = (minus >>? unsigned |>> (~-)) <|> (optional (skipChar '+') >>? unsigned) |>> constant

    let signal: Reader<Quantity> =
        let named (text: string) =
            match Lexer.constantOf text with
            | Some value -> constant (if value then 1.0 else 0.0)
            | None -> leaf QuantityKind.Signal text

        (notFollowedBy digit >>. word |>> named) <|> (Lexer.quoted |>> leaf QuantityKind.Signal) .>> blanks

    let relation: Reader<Relation> =
        Lexer.symbol
            [ for meaning, spellings in
                  [ Relation.LessOrEqual, [ "<="; "≤" ]
                    Relation.GreaterOrEqual, [ ">="; "≥" ]
                    Relation.Equal, [ "=="; "=" ]
                    Relation.NotEqual, [ "!="; "≠" ]
                    Relation.Less, [ "<" ]
                    Relation.Greater, [ ">" ] ] do
                  for spelling in spellings -> spelling, meaning ]
        .>> blanks
        <?> "a relation such as '<' or '=='"

    /// The relation and the right side. After == and !=, quotes that `alone` follows hold text.
    let rest (side: Reader<Quantity>) (alone: Reader<unit>) (left: Quantity) : Reader<Comparison> =
        let text = Lexer.quoted .>> blanks .>>? alone |>> leaf QuantityKind.Text

        relation
        >>= fun meaning ->
            (if meaning = Relation.Equal || meaning = Relation.NotEqual then text <|> side else side)
            <?> "a number or a signal"
            |>> fun right -> Comparison(left, meaning, right)

    let sum, sumRef = createParserForwardedToRef<Quantity, Reading>()
    let factor, factorRef = createParserForwardedToRef<Quantity, Reading>()

    let call (_: Reading, place: Place) (name: string) (operands: Quantity list) =
        match name, operands.Length with
        | "abs", 1 -> apply place QuantityKind.Abs [| operands.Head |]
        | "sqrt", 1 -> apply place QuantityKind.Sqrt [| operands.Head |]
        | "min", 2 -> apply place QuantityKind.Min (List.toArray operands)
        | "max", 2 -> apply place QuantityKind.Max (List.toArray operands)
        | _ -> raise (place.Error "the functions are abs(a), sqrt(a), min(a, b) and max(a, b)")

    let negate (_: Reading, place: Place) (inner: Quantity) =
        if inner.Kind = QuantityKind.Number then
            constant -inner.Number
        else
            apply place QuantityKind.Negate [| inner |]

    let chain (signs: (string * QuantityKind) list) (item: Reader<Quantity>) =
        chainl1 item (pipe2 here (Lexer.symbol signs .>> blanks) (fun (_, at) kind a b -> apply at kind [| a; b |]))

    do
        factorRef.Value <-
            choiceL
                [ number
                  pipe2 here (minus >>. nested factor) negate
                  token "(" >>. nested sum .>> token ")"
                  pipe3 here (word .>> blanks .>>? token "(") (sepBy1 (nested sum) (token ",") .>> token ")") call
                  signal ]
                "a number, a signal or '('"

        sumRef.Value <-
            factor
            |> chain [ "*", QuantityKind.Multiply; "/", QuantityKind.Divide ]
            |> chain [ "+", QuantityKind.Add; "-", QuantityKind.Subtract; "−", QuantityKind.Subtract ]

    member _.Number: Reader<Quantity> = number
    member _.Bare(left: Quantity) : Reader<Comparison> = rest (number <|> signal) (preturn ()) left

    member val Braced: Reader<Comparison> = token "{" >>. sum >>= rest sum (followedByString "}") .>> token "}"

let private grammar = lazy Grammar()

/// The rest of a comparison without braces that starts at the index `start`.
let private bare (reading: Reading, place: Place) (start: int64) (left: Quantity) : Reader<Term> =
    pipe2 (grammar.Value.Bare left) getPosition (fun typed after ->
        let before = reading.Text.Substring(0, int start).TrimEnd()
        let next = reading.Text.AsSpan(int after.Index)

        if before.EndsWith '+' || before.EndsWith '*' || not next.IsEmpty && "+*".Contains next[0] then
            reading.Warn(place, "next to a comparison, + is read as 'or' and * as 'and'; " + BracesAdvice)

        finish (reading, place) typed)

/// The rest of a comparison whose left side is this signal, which starts at the index `start`.
let afterSignal (at: Reading * Place) (start: int64) (name: string) : Reader<Term> =
    bare at start (leaf QuantityKind.Signal name)

/// A comparison in braces.
let braced (stream: CharStream<Reading>) : Reply<Term> =
    if stream.Peek() = '{' then pipe2 here grammar.Value.Braced finish stream else Reply(Error, NoErrorMessages)

/// A comparison that starts with a number.
let afterNumber (stream: CharStream<Reading>) : Reply<Term> =
    if isDigit (stream.Peek()) || "-−.".Contains(stream.Peek()) then
        let compared: Reader<unit> =
            fun input -> if relationFollows input then Reply(()) else Reply(Error, NoErrorMessages)

        let start = stream.Index
        (attempt (here .>>. grammar.Value.Number .>> compared) >>= fun (at, left) -> bare at start left) stream
    else
        Reply(Error, NoErrorMessages)
