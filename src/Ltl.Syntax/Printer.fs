/// Formulas as text that parses back to the same tree.
module internal LtlPlan.Ltl.Syntax.Printer

open System.Text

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

/// The operator with its window.
let private symbol (term: Term) =
    if term.Window = Window.plain term.Operator then
        spelling term.Operator
    else
        spelling term.Operator + "[" + Window.text term.Window + "]"

/// Operands with an infix operator are always in parentheses, so that the text means the same in tools with other
/// precedences. With `full`, every operand is.
let print (full: bool) (root: Term) : string =
    let text = StringBuilder()
    let add (part: string) = text.Append part |> ignore
    let needsParentheses (term: Term) = full || term.Operands.Length > 1 || Variable.isBareComparison term.Name

    let rec write (term: Term) =
        match term.Operands with
        | [||] -> add (if term.Name <> "" then Variable.spell term.Name else spelling term.Operator)
        | [| inner |] ->
            add (symbol term)
            if term.Operator <> Operator.Not && not (needsParentheses inner) then add " "
            writeOperand inner
        | operands ->
            for i in 0 .. operands.Length - 1 do
                if i > 0 then add (" " + symbol term + " ")
                writeOperand operands[i]

    and writeOperand (term: Term) =
        if needsParentheses term then add "("
        Recursion.guard (fun () -> write term)
        if needsParentheses term then add ")"

    write root
    text.ToString()
