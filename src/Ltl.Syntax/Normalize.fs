/// From a formula as typed to negation normal form without past operators.
///
/// Each past operator gets a hidden variable m that says whether some formula f held one step ago, defined by the
/// conjunct !m & G(f <-> X m). The word fixes m, so an automaton for the original formula results from dropping m.
module internal LtlPlan.Ltl.Syntax.Normalize

open System.Collections.Generic

/// The bounds of this term measure time, which has no normal form.
[<NoComparison>]
exception MeasuresTime of Term

/// A formula and its negation.
[<NoComparison>]
type private Pair = { Yes: Nnf; No: Nnf }

let private negate (pair: Pair) = { Yes = pair.No; No = pair.Yes }

/// Builds each operator together with its dual.
[<Sealed>]
type private Pairs(rewriter: Rewriter) =
    let pair yes no = { Yes = rewriter.Make yes; No = rewriter.Make no }

    member _.True = pair (Constant true) (Constant false)
    member _.Variable(index: int) = pair (Literal(index, true)) (Literal(index, false))
    member _.And(parts: Pair list) = pair (And(List.map _.Yes parts)) (Or(List.map _.No parts))
    member this.Or(parts: Pair list) = negate (this.And(List.map negate parts))
    member _.Next(a: Pair) = pair (Next(true, a.Yes)) (Next(false, a.No))
    member _.Until(a: Pair, b: Pair) = pair (Until(a.Yes, b.Yes)) (Release(a.No, b.No))
    member _.WeakUntil(a: Pair, b: Pair) = pair (WeakUntil(a.Yes, b.Yes)) (StrongRelease(a.No, b.No))

    member _.Equivalent(a: Pair, b: Pair) =
        let both x y = rewriter.Make(And [ x; y ])
        pair (Or [ both a.Yes b.Yes; both a.No b.No ]) (Or [ both a.Yes b.No; both a.No b.Yes ])

    /// The operand holds at some step of the window. X[n] is the case of a window of one step.
    member this.Sometime(window: Window, a: Pair) =
        let inside =
            match window.Last with
            | ValueNone -> this.Until(this.True, a)
            | ValueSome last -> pair (Within(last - window.First, a.Yes)) (Throughout(last - window.First, a.No))

        seq { 1 .. window.First } |> Seq.fold (fun b _ -> this.Next b) inside

    /// a U[m..n] b is a & X(a U[m-1..n-1] b), and a U[0..n] b is (a U b) & F[0..n] b.
    member this.Until(window: Window, a: Pair, b: Pair) =
        let inside =
            match window.Last with
            | ValueNone -> this.Until(a, b)
            | ValueSome last ->
                this.And [ this.Until(a, b); this.Sometime(Window.ofSteps 0 (ValueSome(last - window.First)), b) ]

        seq { 1 .. window.First } |> Seq.fold (fun later _ -> this.And [ a; this.Next later ]) inside

    /// The conjunct that makes `memory` say whether `remembered` held one step ago.
    member _.Definition(memory: Pair, remembered: Pair) =
        let case now later = rewriter.Make(And [ now; rewriter.Make(Next(false, later)) ])
        let step = rewriter.Make(Or [ case remembered.Yes memory.Yes; case remembered.No memory.No ])
        rewriter.Make(And [ memory.No; rewriter.Make(Release(rewriter.Make(Constant false), step)) ])

/// The operands of a conjunction or disjunction, with those under one past operator joined where it distributes, so
/// that they share a hidden variable: Y a | Y b is Y(a | b), O a | O b is O(a | b), and H a & H b is H(a & b).
let private sharePast (term: Term) : Term[] =
    let distributes (operand: Term) =
        match term.Operator, operand.Operator with
        | (Operator.And | Operator.Or), Operator.Yesterday
        | Operator.Or, Operator.Once
        | Operator.And, Operator.Historically -> Window.isAll operand.Window
        | _ -> false

    let join (operator: Operator, group: Term[]) =
        if group.Length = 1 then
            group[0]
        else
            Term.apply operator [| Term.apply term.Operator (group |> Array.collect _.Operands) |]

    let past, others = Array.partition distributes term.Operands
    Array.append others (past |> Array.groupBy _.Operator |> Array.map join)

/// `variables` numbers the propositions from 0; hidden variables are numbered after them. `tick` is called once per
/// unit of work, and may throw to stop it.
let toNnf (rewriter: Rewriter) (variables: IReadOnlyDictionary<string, int>) (tick: int -> unit) (root: Term) : Nnf =
    let build = Pairs rewriter
    let known = Dictionary<Term, Pair>()
    let definitions = List<Nnf>()

    let remember (define: Pair -> Pair) =
        let memory = build.Variable(variables.Count + definitions.Count)
        let remembered = define memory
        definitions.Add(build.Definition(memory, remembered))
        memory, remembered

    let yesterday (a: Pair) =
        tick 1
        fst (remember (fun _ -> a))

    /// a S[m..n] b is a & Y(a S[m-1..n-1] b), and a S[0..n] b is b | a & Y(a S[0..n-1] b).
    let since (window: Window) (a: Pair) (b: Pair) =
        let extend (before: Pair) = build.Or [ b; build.And [ a; before ] ]

        let inside =
            match window.Last with
            | ValueNone -> snd (remember extend)
            | ValueSome last -> seq { window.First .. last - 1 } |> Seq.fold (fun sofar _ -> extend (yesterday sofar)) b

        seq { 1 .. window.First } |> Seq.fold (fun sofar _ -> build.And [ a; yesterday sofar ]) inside

    let combine (term: Term) (operands: Pair list) =
        match term.Operator, operands with
        | Operator.True, _ -> build.True
        | Operator.False, _ -> negate build.True
        | (Operator.Proposition | Operator.Comparison), _ -> build.Variable variables[term.Name]
        | Operator.Not, [ a ] -> negate a
        | Operator.And, _ -> build.And operands
        | Operator.Or, _ -> build.Or operands
        | Operator.Implies, [ a; b ] -> build.Or [ negate a; b ]
        | Operator.Equivalent, [ a; b ] -> build.Equivalent(a, b)
        | Operator.Xor, [ a; b ] -> negate (build.Equivalent(a, b))
        | (Operator.Next | Operator.Eventually), [ a ] -> build.Sometime(term.Window, a)
        | (Operator.WeakNext | Operator.Always), [ a ] -> negate (build.Sometime(term.Window, negate a))
        | Operator.Until, [ a; b ] -> build.Until(term.Window, a, b)
        | Operator.Release, [ a; b ] -> negate (build.Until(negate a, negate b))
        | Operator.WeakUntil, [ a; b ] -> build.WeakUntil(a, b)
        | Operator.StrongRelease, [ a; b ] -> negate (build.WeakUntil(negate a, negate b))
        | Operator.Yesterday, [ a ] -> yesterday a
        | Operator.Once, [ a ] -> since term.Window build.True a
        | Operator.Historically, [ a ] -> negate (since term.Window build.True (negate a))
        | Operator.Since, [ a; b ] -> since term.Window a b
        | _ -> invalidOp $"{term.Operator} has {operands.Length} operands."

    let rec convert (term: Term) : Pair =
        match known.TryGetValue term with
        | true, pair -> pair
        | _ when Term.isTimed term -> raise (MeasuresTime term)
        | _ ->
            let operands = Recursion.guard (fun () -> [ for operand in sharePast term -> convert operand ])
            tick term.Window.First
            tick (1 + operands.Length)
            let pair = combine term operands
            known[term] <- pair
            pair

    let body = rewriter.WaitOnce (convert root).Yes
    rewriter.Make(And(body :: List.ofSeq definitions))
