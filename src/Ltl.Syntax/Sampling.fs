/// Bounds in seconds as bounds in steps, for words whose letters come at a fixed period.
module internal LtlPlan.Ltl.Syntax.Sampling

open System
open System.Collections.Generic

let requirePeriod (period: decimal) : unit =
    if period <= 0m || period > Window.maxSeconds () then
        raise (LtlPlan.InputException $"a period must be above 0 and at most {Window.maxSeconds ()} seconds")

/// The term with each window of time replaced by the steps that fall into it. `refuse` gives the error for a cause.
let apply (period: decimal) (limits: Limits) (refuse: string -> exn) (root: Term) : Term =
    let known = Dictionary<Term, Term>()

    let steps (round: decimal -> decimal) (seconds: decimal) =
        if float seconds / float period >= float limits.MaxBound + 1.0 then
            let cause = $"{seconds} s at this period is past the limit of {limits.MaxBound} steps; "
            raise (refuse (cause + Advice.toRaise "Bound"))

        int (round (seconds / period))

    let sample (term: Term) (operands: Term[]) =
        match term.Window.Seconds with
        | None -> Term(term.Operator, term.Name, term.Window, operands, term.Comparison)
        | Some(first, last) ->
            let window =
                Window.ofSteps
                    (steps Math.Ceiling first)
                    (last |> Option.map (steps Math.Floor) |> ValueOption.ofOption)

            if Window.isEmpty window then
                Term.constant (term.Operator = Operator.Always || term.Operator = Operator.Historically)
            else
                Term(term.Operator, "", window, operands)

    let rec visit (term: Term) =
        if not (known.ContainsKey term) then
            known[term] <- sample term (Recursion.guard (fun () -> Array.map visit term.Operands))

        known[term]

    visit root
