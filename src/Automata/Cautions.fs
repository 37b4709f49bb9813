/// Warnings of rules that are read as documented, but perhaps not as they were meant.
module internal LtlPlan.Automata.Cautions

open LtlPlan.Ltl.Syntax

let private undeclared (rules: Rule seq) : string[] =
    rules
    |> Seq.filter (fun rule -> not rule.Body.IsDeclared)
    |> Seq.collect _.Variables
    |> Seq.distinct
    |> Seq.toArray

let ofText (rules: Rule seq) : string[] =
    [| for rule in rules do
           yield! rule.Body.Warnings
       yield! Names.suspicious (undeclared rules) |]

let private ofComparisons (atoms: Term[]) : string list =
    match Theory.doubtful atoms with
    | [||] -> []
    | doubtful ->
        [ $"'{Names.excerpt (Variable.text doubtful[0].Name)}' is related only to comparisons of the same quantities, "
          + "so a word may have letters that no values give" ]

let ofWords (rules: Rule seq) (finite: bool) (atoms: Lazy<Term[]>) : string list =
    [ if finite && Array.contains "last" (undeclared rules) then
          "'last' is read as an ordinary proposition; " + Names.LastAdvice
      if rules |> Seq.exists (fun rule -> Array.exists Variable.isComparison rule.Variables) then
          yield! ofComparisons atoms.Value ]

/// A monitor judges a formula at the first row, where the past is empty.
let ofMonitor (rules: Rule seq) : string[] =
    [| for rule in rules do
           for term in Language.conjuncts rule.Body.Language |> Seq.collect Language.terms do
               let parts = Term.parts term

               if Array.exists Term.looksBack parts && not (Array.exists Term.looksAhead parts) then
                   let show (part: Term) = Names.excerpt (Printer.print false part)
                   let isPlainH = term.Operator = Operator.Historically && Window.isAll term.Window

                   $"{rule.Subject}: '{show term}' looks only at the past, so the first row decides it; "
                   + $"to check every row, write G({show (if isPlainH then term.Operands[0] else term)})" |]
