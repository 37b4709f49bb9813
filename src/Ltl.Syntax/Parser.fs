namespace LtlPlan.Ltl.Syntax

open System
open System.Collections.Generic
open FParsec
open LtlPlan

/// Where a text starts in its file. Lines and columns count from 1.
type internal Place =
    { Source: string
      Line: int
      Column: int }

    member this.Error(cause: string) : InputException = InputException.At(this.Source, this.Line, this.Column, cause)

    /// The place of a position in the text that starts here.
    member this.Advance(position: Position) : Place =
        { this with
            Line = this.Line + int position.Line - 1
            Column = int position.Column + (if position.Line = 1L then this.Column - 1 else 0) }

/// One run of the parser: what it may assume, and where it has seen each name.
[<Sealed>]
type internal Reading(start: Place, declared: Dictionary<string, string> option, limits: Limits) =
    member _.Declared = declared
    member _.Limits = limits
    member val Depth = 0 with get, set
    member val Mentions = List<string * Place>()

    member _.PlaceOf(position: Position) : Place = start.Advance position

    member _.Find(name: string) : string option =
        declared
        |> Option.bind (fun table ->
            match table.TryGetValue(Names.canonical name) with
            | true, spelling -> Some spelling
            | _ -> None)

/// The grammar. From loosest to tightest: implication and equivalence, xor, or, and, U R W M S, prefix operators.
module internal Parser =
    type private Reader<'T> = Parser<'T, Reading>

    let private blanks: Reader<unit> = Lexer.blanks
    let private word: Reader<string> = Lexer.word
    let private token (text: string) : Reader<unit> = skipString text >>. blanks

    let private here: Reader<Reading * Place> =
        fun stream -> Reply((stream.UserState, stream.UserState.PlaceOf stream.Position))

    let tooDeep (limits: Limits) : string =
        $"the nesting passes the limit of {limits.MaxNesting} levels; " + Advice.toRaise "Nesting"

    let private checkNesting (reading: Reading, place: Place) (depth: int) =
        if depth > reading.Limits.MaxNesting then raise (place.Error(tooDeep reading.Limits))

    let private nested (inner: Reader<Term>) : Reader<Term> =
        fun stream ->
            let reading = stream.UserState
            reading.Depth <- reading.Depth + 1
            checkNesting (reading, reading.PlaceOf stream.Position) reading.Depth
            let reply = Recursion.guard (fun () -> inner stream)
            reading.Depth <- reading.Depth - 1
            reply

    let private anyInfix: Reader<Operator> =
        let spelled =
            word >>= fun text -> Lexer.infixWords.TryFind text |> Option.map preturn |> Option.defaultValue pzero

        (Lexer.symbol Lexer.infixSymbols <|> attempt spelled) .>> blanks

    let private infix (operators: Operator list) : Reader<Operator> =
        fun stream ->
            let before = stream.State
            let reply = anyInfix stream

            if reply.Status = Ok && List.contains reply.Result operators then
                reply
            else
                stream.BacktrackTo before
                Reply(Error, expected "an operator")

    let private bound: Reader<int> =
        pipe2 here (many1SatisfyL isDigit "a number of steps" .>> blanks) (fun (reading, place) digits ->
            match Int32.TryParse digits with
            | true, value when value <= reading.Limits.MaxBound -> value
            | _ ->
                let cause = $"the bound {Names.excerpt digits} is past the limit of {reading.Limits.MaxBound} steps; "
                raise (place.Error(cause + Advice.toRaise "Bound")))

    let private range: Reader<Window> =
        let separator = choiceL (List.map token [ ".."; "…"; ":"; ","; "to" ]) "'..'"
        let last = (bound |>> ValueSome) <|> (optional (token "$" <|> token "inf") >>% ValueNone)

        pipe3 here bound (opt (separator >>. last)) (fun (_, place) first last ->
            match last with
            | None -> Term.steps first
            | Some(ValueSome last) when last < first -> raise (place.Error $"the range {first}..{last} is empty")
            | Some last -> { First = first; Last = last })

    /// The window in brackets after an operator, if it has one.
    let private windowOf: Operator -> Reader<Window> =
        let brackets inside = notFollowedByString "[]" >>? token "[" >>. inside .>> token "]" <?> ""
        let count = bound |>> Term.steps
        let strong = brackets ((token "!" >>% Term.steps 1) <|> (count .>> optional (token "!")))
        let weak = brackets count
        let eventually = brackets (range .>> optional (token "!"))
        let always = brackets range

        fun operator ->
            match operator with
            | Operator.Next -> strong
            | Operator.WeakNext -> weak
            | Operator.Eventually -> eventually
            | Operator.Always -> always
            | _ -> pzero
            <|>% Term.plainWindow operator

    let private formula, private formulaRef = createParserForwardedToRef<Term, Reading>()
    let private operand, private operandRef = createParserForwardedToRef<Term, Reading>()

    let private prefixed (operator: Operator) : Reader<Term> =
        pipe2 (windowOf operator) (nested operand) (fun window inner -> Term(operator, "", window, [| inner |]))

    let private named (reading: Reading, place: Place) (name: string) : Term =
        match reading.Find name, reading.Declared with
        | _ when name = "" -> raise (place.Error "the name in quotes is empty")
        | None, Some declared -> raise (place.Error(Names.unknown name declared.Values))
        | found, _ ->
            let spelling = defaultArg found name
            reading.Mentions.Add((spelling, place))
            Term.proposition spelling

    let private operandFollows: Reader<bool> =
        (followedBy (eof <|> skipChar ')' <|> (anyInfix |>> ignore)) >>% false) <|>% true

    /// A word where an operand is due: a name, a constant, an operator, or operators run together with a name.
    let private afterWord (reading: Reading, place: Place) (text: string) (hasOperand: bool) : Reader<Term> =
        let letters = Lexer.operatorLetters text
        checkNesting (reading, place) letters
        let isOperator = letters = text.Length || Lexer.prefixWords.ContainsKey text

        let wrap (count: int) (inner: Term) =
            Seq.foldBack
                (fun letter term -> Term.apply Lexer.prefixWords[string letter] [| term |])
                (text.Substring(0, count))
                inner

        match Lexer.constantOf text with
        | Some value when text.Length = 1 || (reading.Find text).IsNone -> preturn (Term.constant value)
        | _ when (reading.Find text).IsSome && not (isOperator && hasOperand) -> preturn (named (reading, place) text)
        | _ when Lexer.prefixWords.ContainsKey text -> prefixed Lexer.prefixWords[text]
        | _ when isOperator -> prefixed Lexer.prefixWords[text.Substring(letters - 1)] |>> wrap (letters - 1)
        | _ when Lexer.infixWords.ContainsKey text ->
            raise (place.Error $"the operator '{text}' has nothing on its left; as a name, write it in quotes")
        | _ when Char.IsDigit text[0] ->
            raise (place.Error $"the name '{Names.excerpt text}' starts with a digit; write it in quotes")
        | _ ->
            let split =
                seq { 0..letters }
                |> Seq.find (fun count -> count = letters || (reading.Find(text.Substring count)).IsSome)

            preturn (wrap split (named (reading, { place with Column = place.Column + split }) (text.Substring split)))

    operandRef.Value <-
        choiceL
            [ token "(" >>. nested formula .>> token ")"
              tuple3 here (word .>> blanks) operandFollows
              >>= fun (at, text, hasOperand) -> afterWord at text hasOperand
              Lexer.symbol Lexer.prefixSymbols .>> blanks >>= prefixed
              Lexer.symbol [ "⊤", true; "⊥", false ] .>> blanks |>> Term.constant
              pipe2 here (Lexer.quoted .>> blanks) named ]
            "a proposition, a prefix operator or '('"

    let private chain (operators: Operator list) (join: Term -> (Operator * Term) list -> Term) (item: Reader<Term>) =
        pipe2 item (many (infix operators .>>. item)) (fun first rest ->
            if rest.IsEmpty then first else join first rest)

    let private flat (first: Term) (rest: (Operator * Term) list) =
        Term.apply (fst rest.Head) [| first; yield! List.map snd rest |]

    let private leftToRight (first: Term) (rest: (Operator * Term) list) =
        List.fold (fun left (operator, right) -> Term.apply operator [| left; right |]) first rest

    let private rightToLeft (first: Term) (rest: (Operator * Term) list) =
        let terms = [| first; yield! List.map snd rest |]
        let lefts = rest |> List.mapi (fun i (operator, _) -> operator, terms[i])
        List.foldBack (fun (operator, left) right -> Term.apply operator [| left; right |]) lefts (Array.last terms)

    formulaRef.Value <-
        operand
        |> chain
            [ Operator.Until; Operator.Release; Operator.WeakUntil; Operator.StrongRelease; Operator.Since ]
            rightToLeft
        |> chain [ Operator.And ] flat
        |> chain [ Operator.Or ] flat
        |> chain [ Operator.Xor ] leftToRight
        |> chain [ Operator.Implies; Operator.Equivalent ] rightToLeft

    let private whole: Reader<Term> = blanks >>. formula .>> (eof <?> "")

    /// "expected A or B but found C", from FParsec's list of what would have fitted.
    let describe (text: string) (error: ParserError) : string =
        let wanted =
            ErrorMessageList.ToSortedArray error.Messages
            |> Array.choose (function
                | Expected label when label <> "" -> Some label
                | ExpectedString spelling -> Some $"'{spelling}'"
                | _ -> None)
            |> String.concat " or "

        let rest = text.Substring(int error.Position.Index)
        let next = rest |> Seq.takeWhile (Char.IsWhiteSpace >> not) |> Seq.truncate 20 |> Seq.toArray |> String

        let found =
            if rest = "" then "the end"
            elif next = "" then "a space or the end of the line"
            else $"'{Names.excerpt next}'"

        if wanted = "" then $"did not expect {found}" else $"expected {wanted} but found {found}"

    /// The term, and the place of each name in it.
    let parse
        (text: string)
        (start: Place)
        (declared: Dictionary<string, string> option)
        (limits: Limits)
        : Term * (string * Place)[] =
        let reading = Reading(start, declared, limits)

        match runParserOnString whole reading "" text with
        | Success(term, _, _) ->
            checkNesting (reading, start) term.Depth
            term, reading.Mentions.ToArray()
        | Failure(_, error, _) -> raise (reading.PlaceOf(error.Position).Error(describe text error))
