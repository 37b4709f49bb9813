/// The spellings of operators and names.
module internal LtlPlan.Ltl.Syntax.Lexer

open System
open System.Globalization
open FParsec

/// Operators before an operand. Longer spellings come before those they start with.
let prefixSymbols: (string * Operator) list =
    [ for operator, spellings in
          [ Operator.Not, [ "!"; "~"; "¬" ]
            Operator.Always, [ "[]"; "□"; "◻"; "☐" ]
            Operator.Eventually, [ "<>"; "◇"; "◊"; "⋄"; "♢" ]
            Operator.Next, [ "○"; "◯" ] ] do
          for spelling in spellings -> spelling, operator ]

let prefixWords: Map<string, Operator> =
    Map
        [ "X", Operator.Next
          "next", Operator.Next
          "WX", Operator.WeakNext
          "F", Operator.Eventually
          "eventually", Operator.Eventually
          "G", Operator.Always
          "always", Operator.Always
          "not", Operator.Not
          "Y", Operator.Yesterday
          "O", Operator.Once
          "H", Operator.Historically ]

let infixSymbols: (string * Operator) list =
    [ for operator, spellings in
          [ Operator.And, [ "&&"; "&"; "/\\"; "*"; "∧"; "∩" ]
            Operator.Or, [ "||"; "|"; "\\/"; "+"; "∨"; "∪" ]
            Operator.Implies, [ "->"; "-->"; "=>"; "–>"; "−>"; "⇒"; "→"; "⟶"; "⟹" ]
            Operator.Equivalent, [ "<->"; "<-->"; "<=>"; "⇔"; "↔"; "⟷"; "⟺" ]
            Operator.Xor, [ "^"; "⊕" ] ] do
          for spelling in spellings -> spelling, operator ]

let infixWords: Map<string, Operator> =
    Map
        [ "and", Operator.And
          "or", Operator.Or
          "implies", Operator.Implies
          "xor", Operator.Xor
          "U", Operator.Until
          "until", Operator.Until
          "R", Operator.Release
          "V", Operator.Release
          "W", Operator.WeakUntil
          "M", Operator.StrongRelease
          "S", Operator.Since ]

let constantOf (word: string) : bool option =
    match word.ToUpperInvariant() with
    | "TRUE"
    | "1" -> Some true
    | "FALSE"
    | "0" -> Some false
    | _ -> None

/// Spaces of every width, and the invisible marks that come with pasted text.
let isBlank (c: char) : bool = Char.IsWhiteSpace c || Char.GetUnicodeCategory c = UnicodeCategory.Format

let private isWordStart (c: char) = Char.IsLetterOrDigit c || c = '_'

let private isWordPart (c: char) =
    isWordStart c
    || c = '.'
    || Char.GetUnicodeCategory c = UnicodeCategory.NonSpacingMark
    || Char.GetUnicodeCategory c = UnicodeCategory.SpacingCombiningMark

/// How many letters at the start of a word are the operators F, G and X: all of "GF", two of "GFp0", none of "Goal".
let operatorLetters (word: string) : int =
    let rest = word.TrimStart('F', 'G', 'X')

    if rest = "" || Char.IsAsciiLetterLower rest[0] && Seq.forall Char.IsAsciiDigit (rest.Substring 1) then
        word.Length - rest.Length
    else
        0

/// Whether a name reads as itself without quotes.
let isPlainName (name: string) : bool =
    name <> ""
    && isWordStart name[0]
    && not (Char.IsDigit name[0])
    && String.forall isWordPart name
    && operatorLetters name = 0
    && not (prefixWords.ContainsKey name || infixWords.ContainsKey name || (constantOf name).IsSome)

/// In double quotes, with quotes and backslashes escaped as formulas, HOA and DOT all expect.
let quote (text: string) : string = "\"" + text.Replace("\\", "\\\\").Replace("\"", "\\\"") + "\""

/// A name as it is written in a formula.
let spell (name: string) : string = if isPlainName name then name else quote name

let blanks<'State> : Parser<unit, 'State> =
    skipManySatisfy isBlank
    >>. skipMany (skipSatisfy ((=) '#') >>. skipRestOfLine true >>. skipManySatisfy isBlank)

let word<'State> : Parser<string, 'State> = many1Satisfy2 isWordStart isWordPart

/// A name in straight or curly quotes. A backslash takes the quote or backslash after it literally.
let quoted<'State> : Parser<string, 'State> =
    let within (opening: string) (closing: string) =
        let escaped = attempt (skipChar '\\' >>. anyOf ("\\" + closing))

        skipAnyOf opening >>. manyChars (escaped <|> noneOf ("\n" + closing))
        .>> (skipAnyOf closing <?> "a closing quote")

    within "\"" "\"" <|> within "“”„" "“”\"" <|> within "'‘’‚" "'‘’"

let symbol (spellings: (string * 'T) list) : Parser<'T, 'State> =
    choiceL [ for spelling, meaning in spellings -> stringReturn spelling meaning ] ""
