/// The grammar. From loosest to tightest: implication and equivalence, xor, or, and, U R W M S, prefix operators,
/// comparisons.
module internal LtlPlan.Ltl.Syntax.Parser

open System
open System.Collections.Generic
open FParsec
open LtlPlan.Ltl.Syntax.Tokens

/// An infix operator with its window, and the operand on its right.
type private Link<'T> = (Operator * Window) * 'T

let private anyInfix: Reader<Operator> =
    let spelled =
        word >>= fun text -> Lexer.infixWords.TryFind text |> Option.map preturn |> Option.defaultValue pzero

    (Lexer.symbol Lexer.infixSymbols <|> attempt spelled) .>> blanks

let private infix (operators: Operator list) : Reader<Operator * Window> =
    fun stream ->
        let before = stream.State
        let reply = anyInfix stream

        if reply.Status = Ok && List.contains reply.Result operators then
            let window = WindowParser.after reply.Result stream
            Reply(window.Status, (reply.Result, window.Result), window.Error)
        else
            stream.BacktrackTo before
            Reply(Error, expected "an operator")

let private formula, private formulaRef = createParserForwardedToRef<Term, Reading>()
let private operand, private operandRef = createParserForwardedToRef<Term, Reading>()

let private prefixed (operator: Operator) : Reader<Term> =
    pipe2 (WindowParser.after operator) (nested operand) (fun window inner -> Term(operator, "", window, [| inner |]))

let named (reading: Reading, place: Place) (name: string) : Term =
    Term.proposition (reading.Resolve(name, place, Names.unknown name))

/// A proposition, or a comparison where a relation follows its name, which starts at the index `start`.
let private atom (at: Reading * Place) (start: int64) (name: string) : Reader<Term> =
    fun stream ->
        if ComparisonParser.relationFollows stream then
            ComparisonParser.afterSignal at start name stream
        else
            Reply(named at name)

let private operandFollows: Reader<bool> =
    (followedBy (eof <|> skipChar ')' <|> (anyInfix |>> ignore)) >>% false) <|>% true

/// The term under the operators that these letters spell.
let under (letters: string) (inner: Term) : Term =
    Seq.foldBack (fun letter term -> Term.apply Lexer.prefixWords[string letter] [| term |]) letters inner

/// How many letters at the start of a word are operators on a name. A declared name is never split.
let operatorsBeforeName (reading: Reading) (text: string) : int =
    let letters = Lexer.operatorLetters text
    seq { 0..letters } |> Seq.find (fun count -> count = letters || (reading.Find(text.Substring count)).IsSome)

/// A word where an operand is due: a name, a constant, an operator, or operators run together with a name.
let private afterWord (reading: Reading, place: Place) (start: int64) (text: string) : Reader<Term> =
    fun stream ->
        let letters = Lexer.operatorLetters text
        checkNesting (reading, place) letters
        let isOperator = letters = text.Length || Lexer.prefixWords.ContainsKey text
        let isKeyword = isOperator || Lexer.infixWords.ContainsKey text
        let whole = atom (reading, place) start text

        let reader =
            match Lexer.constantOf text with
            | Some value when text.Length = 1 || (reading.Find text).IsNone -> preturn (Term.constant value)
            | _ when isKeyword && ComparisonParser.relationFollows stream -> whole
            | _ when (reading.Find text).IsSome && not (isOperator && (operandFollows stream).Result) -> whole
            | _ when Lexer.prefixWords.ContainsKey text -> prefixed Lexer.prefixWords[text]
            | _ when isOperator ->
                prefixed Lexer.prefixWords[text.Substring(letters - 1)] |>> under (text.Substring(0, letters - 1))
            | _ when isKeyword ->
                raise (place.Error $"the operator '{text}' has nothing on its left; as a name, write it in quotes")
            | _ when Char.IsDigit text[0] ->
                let cause = $"the name '{Names.excerpt text}' starts with a digit; write it in quotes"
                raise (place.Error(cause + ComparisonParser.advice reading.Text text))
            | _ ->
                let split = operatorsBeforeName reading text
                let name = text.Substring split

                if reading.Declared.IsNone then
                    Names.overlined name |> Option.iter (fun why -> reading.Warn(place, why))

                atom (reading, { place with Column = place.Column + split }) start name
                |>> under (text.Substring(0, split))

        reader stream

/// A name or word, and then what `next` makes of it with its place and its index.
let private followed (name: Reader<string>) (next: Reading * Place -> int64 -> string -> Reader<Term>) : Reader<Term> =
    fun stream ->
        let at, start = (here stream).Result, stream.Index
        let reply = name stream
        if reply.Status = Ok then next at start reply.Result stream else Reply(reply.Status, reply.Error)

operandRef.Value <-
    choiceL
        [ token "(" >>. nested formula .>> token ")"
          ComparisonParser.afterNumber
          followed (word .>> blanks) afterWord
          Lexer.symbol Lexer.prefixSymbols .>> blanks >>= prefixed
          Lexer.symbol [ "⊤", true; "⊥", false ] .>> blanks |>> Term.constant
          followed (Lexer.quoted .>> blanks) atom
          ComparisonParser.braced ]
        "a proposition, a prefix operator or '('"

let private links (operators: Operator list) (item: Reader<'T>) : Reader<'T * Link<'T> list> =
    item .>>. many (infix operators .>>. item)

let private flat (first: Term, rest: Link<Term> list) =
    if rest.IsEmpty then first else Term.apply (fst (fst rest.Head)) [| first; yield! List.map snd rest |]

let private rightToLeft (first: Term, rest: Link<Term> list) =
    let terms = [| first; yield! List.map snd rest |]
    let join ((operator, window), left) right = Term(operator, "", window, [| left; right |])
    List.foldBack join (rest |> List.mapi (fun i (link, _) -> link, terms[i])) (Array.last terms)

/// Disjunctions joined by xor, from left to right.
let private exclusive (reading: Reading, place: Place) (first: Term * Link<Term> list, rest: Link<_> list) =
    if not rest.IsEmpty && first :: List.map snd rest |> List.exists (fun (_, more) -> not more.IsEmpty) then
        let example = "'a xor b | c' is read as 'a xor (b | c)', but as '(a xor b) | c' by Spot"
        reading.Warn(place, $"xor and | are mixed: {example}; add parentheses")

    List.fold (fun left (_, right) -> Term.apply Operator.Xor [| left; flat right |]) (flat first) rest

formulaRef.Value <-
    let temporal = [ Operator.Until; Operator.Release; Operator.WeakUntil; Operator.StrongRelease; Operator.Since ]
    let conjunction = links [ Operator.And ] (links temporal operand |>> rightToLeft) |>> flat
    let disjunction = pipe2 here (links [ Operator.Xor ] (links [ Operator.Or ] conjunction)) exclusive
    links [ Operator.Implies; Operator.Equivalent ] disjunction |>> rightToLeft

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

/// The grammar in which operators stand between their operands.
let infixNotation: Reader<Term> = formula

/// The term that a grammar reads from the whole text, and the reading with its names and warnings.
let parse
    (grammar: Reader<Term>)
    (text: string)
    (start: Place)
    (declared: Dictionary<string, string> option)
    (limits: Limits)
    : Term * Reading =
    let reading = Reading(text, start, declared, limits)

    match runParserOnString (blanks >>. grammar .>> (eof <?> "")) reading "" text with
    | Success(term, _, _) ->
        checkNesting (reading, start) term.Depth
        term, reading
    | Failure(_, error, _) ->
        let rest = text.Substring(int error.Position.Index)

        let advice =
            if rest = text && (rest.StartsWith '&' || rest.StartsWith '|') then
                "; prefix notation needs --syntax prefix"
            else
                ComparisonParser.advice text rest

        raise (reading.PlaceOf(error.Position).Error(describe text error + advice))
