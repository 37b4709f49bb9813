/// Formulas as text that parses back to the same tree.
module internal LtlPlan.Ltl.Syntax.Printer

open System.Text

/// In double quotes, with quotes and backslashes escaped as formulas, HOA and DOT all expect.
let quote (text: string) : string = "\"" + text.Replace("\\", "\\\\").Replace("\"", "\\\"") + "\""

let name (text: string) : string = if Lexer.isPlainName text then text else quote text

let private spelling (operator: Operator) =
    match operator with
    | Operator.True -> "true"
    | Operator.False -> "false"
    | Operator.Not -> "!"
    | Operator.And -> "&"
    | Operator.Or -> "|"
    | Operator.Implies -> "->"
    | Operator.Equivalent -> "<->"
    | Operator.Xor -> "xor"
    | Operator.Next -> "X"
    | Operator.WeakNext -> "WX"
    | Operator.Eventually -> "F"
    | Operator.Always -> "G"
    | Operator.Until -> "U"
    | Operator.Release -> "R"
    | Operator.WeakUntil -> "W"
    | Operator.StrongRelease -> "M"
    | Operator.Yesterday -> "Y"
    | Operator.Once -> "O"
    | Operator.Historically -> "H"
    | Operator.Since -> "S"
    | _ -> invalidArg (nameof operator) "The operator has no spelling."

let private brackets (term: Term) =
    match term.Window.Last with
    | _ when term.Window = Term.plainWindow term.Operator -> ""
    | ValueNone -> $"[{term.Window.First}..]"
    | ValueSome last when last = term.Window.First -> $"[{last}]"
    | ValueSome last -> $"[{term.Window.First}..{last}]"

/// Operands with an infix operator are always in parentheses, so that the text means the same in tools with other
/// precedences. With `full`, every operand is.
let print (full: bool) (root: Term) : string =
    let text = StringBuilder()
    let add (part: string) = text.Append part |> ignore
    let needsParentheses (term: Term) = full || term.Operands.Length > 1

    let rec write (term: Term) =
        match term.Operands with
        | [||] -> add (if term.Operator = Operator.Proposition then name term.Name else spelling term.Operator)
        | [| inner |] ->
            add (spelling term.Operator + brackets term)
            if term.Operator <> Operator.Not && not (needsParentheses inner) then add " "
            writeOperand inner
        | operands ->
            for i in 0 .. operands.Length - 1 do
                if i > 0 then add $" {spelling term.Operator} "
                writeOperand operands[i]

    and writeOperand (term: Term) =
        if needsParentheses term then add "("
        Recursion.guard (fun () -> write term)
        if needsParentheses term then add ")"

    write root
    text.ToString()
