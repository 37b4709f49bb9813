/// What a rule asks of each row of a trace.
module internal LtlPlan.Automata.Demands

open LtlPlan.Ltl.Syntax

let private atFirstRow () = Term.apply Operator.Not [| Term.apply Operator.Yesterday [| Term.constant true |] |]

/// For G[..] a, the formula that must hold at every row, and for F[..] a the one that must hold at some row.
let ofWindow (term: Term) : Term =
    if Window.isAll term.Window then
        term.Operands[0]
    else
        let inside = Term(Operator.Once, "", term.Window, [| atFirstRow () |])

        Term.apply
            (if term.Operator = Operator.Always then Operator.Implies else Operator.And)
            [| inside; term.Operands[0] |]

/// For a formula with a G among its conjuncts, the one that must hold at every row; None for any other.
let ofEveryRow (term: Term) : Term option =
    let conjuncts = Language.conjuncts (Ltl term) |> Seq.collect Language.terms |> Seq.toArray
    let isAlways (part: Term) = part.Operator = Operator.Always

    let demand (part: Term) =
        if isAlways part then ofWindow part else Term.apply Operator.Implies [| atFirstRow (); part |]

    if Array.exists isAlways conjuncts then
        Some(Term.junction Operator.And (Array.map demand conjuncts))
    else
        None
