/// Reads rule files: one rule per line, as `name (priority n): formula` or `name: @automaton.hoa`.
module internal LtlPlan.Automata.RuleFile

open System
open System.Collections.Generic
open System.IO
open FParsec
open LtlPlan
open LtlPlan.Ltl.Syntax

/// The largest rule file or automaton.
[<Literal>]
let MaxBytes = 33_554_432L

/// What the whole text is read with.
[<NoComparison; NoEquality>]
type Context = { Declared: Dictionary<string, string> option; Limits: Limits; Folder: string; Grammar: Reader<Term> }

/// The name and the remark in parentheses before a colon, and the length of all that. No formula starts this way.
let private heading: Parser<string * string option * int, unit> =
    let blanks = skipManySatisfy Lexer.isBlank
    let bare = manySatisfy (isNoneOf ":#()[]\"'“”„‘’‚@") |>> _.Trim()
    let remark = skipChar '(' >>. manySatisfy (isNoneOf "()\"“”[#") .>> skipChar ')' .>> blanks

    // Without a blank after the colon, "G !zone:1" would be the formula 1 under the name "G !zone".
    let colon (name: string, remark: string option) =
        let isOneWord = name |> String.forall (fun c -> Char.IsLetterOrDigit c || "_-.".Contains c)

        skipChar ':'
        >>. (if isOneWord || remark.IsSome then preturn () else followedBy (satisfy Lexer.isBlank))
        >>. getPosition
        |>> fun at -> name, remark, int at.Index

    (blanks >>. (Lexer.quoted <|> bare) .>> blanks) .>>. opt remark >>= colon

let private priorityOf (place: Place) (remark: string) : int =
    let words = remark.Split([| ' '; '\t'; '\u00A0'; '='; ':' |], StringSplitOptions.RemoveEmptyEntries)

    match words, Int32.TryParse(Array.tryLast words |> Option.defaultValue "") with
    | [| word; _ |], (true, value) when word.Equals("priority", StringComparison.OrdinalIgnoreCase) && value >= 1 ->
        value
    | _ -> raise (place.Error $"expected '(priority N)' with N from 1 but found '({Names.excerpt remark})'")

let private automaton (context: Context) (text: string) (start: Place) (shown: string) : RuleBody =
    let read = if NeverClaimReader.recognizes text then NeverClaimReader.read else HoaReader.read
    let loaded, mentions = read text start context.Limits

    let resolve (name: string, place: Place) =
        match context.Declared with
        | None -> name
        | Some declared ->
            match declared.TryGetValue(Names.canonical name) with
            | true, spelling -> spelling
            | _ -> raise (place.Error(Names.unknown name declared.Values))

    { Text = shown
      Language = Given { loaded with Names = Array.map resolve mentions }
      Place = Some start
      Mentions = mentions
      Warnings = [||]
      IsDeclared = context.Declared.IsSome
      Limits = context.Limits }

/// The text before any comment. A '#' in a quoted name starts none.
let private withoutComment: Parser<string, unit> =
    skipMany (attempt (Lexer.quoted |>> ignore) <|> skipNoneOf "#") |> skipped

let private trimmed (text: string) =
    match run withoutComment text with
    | Success(kept, _, _) -> kept.Trim()
    | Failure _ -> text.Trim()

let private readBody (context: Context) (text: string) (place: Place) : RuleBody =
    let typed = trimmed text

    if typed.StartsWith '@' then
        let path = Path.Combine(context.Folder, typed.Substring(1).Trim().Trim('"', '“', '”'))

        let content =
            try
                TextFile.Read(path, MaxBytes)
            with :? InputException as error ->
                raise (place.Error error.Message)

        automaton context content { Source = path; Line = 1; Column = 1 } typed
    else
        let term, reading = Parser.parse context.Grammar text place context.Declared context.Limits

        { Text = typed
          Language = Ltl term
          Place = Some place
          Mentions = reading.Mentions.ToArray()
          Warnings = reading.Warnings.ToArray()
          IsDeclared = context.Declared.IsSome
          Limits = context.Limits }

let private readLine (context: Context) (line: string, place: Place) =
    let name, remark, length =
        match run heading line with
        | Success(found, _, _) -> found
        | Failure _ -> "", None, 0

    let skipped = length + (line.Substring length |> Seq.takeWhile Lexer.isBlank |> Seq.length)
    let priority = remark |> Option.map (priorityOf place) |> Option.toNullable
    name, priority, readBody context (line.Substring skipped) { place with Column = place.Column + skipped }

let private readRules (context: Context) (text: string) (start: Place) : Rule[] =
    let lines =
        text.Split([| "\r\n"; "\n"; "\r" |], StringSplitOptions.None)
        |> Array.mapi (fun i line ->
            line, { start with Line = start.Line + i; Column = if i = 0 then start.Column else 1 })
        |> Array.filter (fun (line, _) -> line |> Seq.tryFind (Lexer.isBlank >> not) |> Option.exists ((<>) '#'))

    let parsed = Array.map (readLine context) lines
    let taken = Dictionary<string, int>()

    for (name, _, _), (_, place) in Array.zip parsed lines do
        if name <> "" && not (taken.TryAdd(name, place.Line)) then
            raise (place.Error $"the name '{Names.excerpt name}' is already used on line {taken[name]}")

    let nameByText (text: string) (line: int) =
        let short = Names.excerpt text
        if taken.TryAdd(short, line) then short else $"{short} (line {line})"

    (parsed, lines)
    ||> Array.map2 (fun (name, priority, body) (_, place) ->
        Rule((if name = "" then nameByText body.Text place.Line else name), priority, body))

/// The rules of a text, or the one rule that an automaton is. A rule without a name is named by its own text.
let read (context: Context) (text: string) (start: Place) : Rule[] =
    if HoaReader.recognizes text || NeverClaimReader.recognizes text then
        [| Rule(start.Source, Nullable(), automaton context text start $"@{start.Source}") |]
    else
        readRules context text start
