namespace LtlPlan.Automata

open System
open System.Threading
open LtlPlan
open LtlPlan.Ltl.Syntax

/// What the steps so far say about a rule.
type Verdict =
    /// It depends on what follows.
    | Inconclusive = 0
    /// It holds whatever follows.
    | Satisfied = 1
    /// It fails whatever follows.
    | Violated = 2

/// Follows one rule, or a part of one, along a trace. Once it has a verdict, it is given no more steps.
[<AbstractClass>]
type internal Watch() =
    /// The verdict before any step.
    abstract Initial: Verdict
    abstract Step: letter: ReadOnlySpan<bool> * time: Int128 -> Verdict

    /// Whether the rule holds on the finite trace that has just ended, after at least one step.
    abstract End: unit -> bool

/// A rule's automata, which give the earliest verdict. A good prefix is a bad one of the negation.
[<Sealed>]
type internal AutomatonWatch(rule: Rule, finite: bool, positionOf: string -> int, cancellation: CancellationToken) =
    inherit Watch()

    let positions = Array.map positionOf rule.Variables

    let run =
        if finite then Run(rule.ToFinite cancellation, positions) else Run(rule.ToMonitor cancellation, positions)

    /// Empty where the rule has no good prefix, or where its own automaton shows them.
    let negations = [| for negation in rule.ToNegations(finite, cancellation) -> Run(negation, positions) |]

    let mutable unsatisfied =
        if negations.Length = 0 then 1 else negations |> Array.sumBy (fun other -> if other.HasFailed then 0 else 1)

    let verdict () =
        if run.HasFailed then Verdict.Violated
        elif unsatisfied = 0 || finite && run.AcceptsAll then Verdict.Satisfied
        else Verdict.Inconclusive

    override _.Initial = verdict ()
    override _.End() = run.IsAccepting

    override _.Step(letter, _) =
        run.Step letter

        for other in negations do
            if not other.HasFailed then
                other.Step letter
                if other.HasFailed then unsatisfied <- unsatisfied - 1

        verdict ()

/// A formula on a circuit. Of G a and F a, the circuit has only a, whose first false or true row is the verdict, so
/// that no row waits for the end of the trace.
[<Sealed>]
type internal CircuitWatch(term: Term, positionOf: string -> int) =
    inherit Watch()

    /// The value that decides the formula when any row has it; 0 where only the first row counts.
    let decisive =
        match term.Operator with
        | Operator.Always when Window.isEndless term.Window -> -1
        | Operator.Eventually when Window.isEndless term.Window -> 1
        | _ -> 0

    let circuit = Circuit((if decisive = 0 then term else Demands.ofWindow term), positionOf)
    let output = circuit.Output
    let mutable isFirst = true

    let amongDecided () =
        let mutable value = 0

        for decision in output.Gate.Decisions do
            let given = output.Sign * decision.Value
            if (if decisive = 0 then decision.First = 0L else given = decisive) then value <- given

        value

    override _.Initial = Verdict.Inconclusive

    override _.Step(letter, time) =
        circuit.Step(letter, time)
        let counts = if decisive = 0 then isFirst else output.Now = decisive
        isFirst <- false

        match
            (if counts then output.Now
             elif output.Gate.HasDecisions then amongDecided ()
             else 0)
        with
        | 0 -> Verdict.Inconclusive
        | value -> if value > 0 then Verdict.Satisfied else Verdict.Violated

    override _.End() =
        circuit.End()

        match amongDecided () with
        | 0 -> decisive < 0
        | value -> value > 0

/// The conjunction of several watches.
[<Sealed>]
type internal JointWatch(parts: Watch[]) =
    inherit Watch()

    let verdicts = parts |> Array.map _.Initial

    let joint () =
        if Array.IndexOf(verdicts, Verdict.Violated) >= 0 then Verdict.Violated
        elif Array.IndexOf(verdicts, Verdict.Inconclusive) >= 0 then Verdict.Inconclusive
        else Verdict.Satisfied

    override _.Initial = joint ()

    override _.Step(letter, time) =
        let mutable hasChanged = false

        for i in 0 .. parts.Length - 1 do
            if verdicts[i] = Verdict.Inconclusive then
                verdicts[i] <- parts[i].Step(letter, time)
                hasChanged <- hasChanged || verdicts[i] <> Verdict.Inconclusive

        if hasChanged then joint () else Verdict.Inconclusive

    override _.End() =
        Array.forall2 (fun (part: Watch) verdict -> verdict = Verdict.Satisfied || part.End()) parts verdicts

module internal Watch =
    /// Up to this bound in steps, an automaton is worth all the work that the limits allow.
    [<Literal>]
    let private SmallBound = 15

    /// Past that it may be exponentially large, so up to this bound it is tried with a hundredth of them.
    [<Literal>]
    let private ModestBound = 200

    let private bounded (language: Language) : Term[] =
        Language.terms language
        |> Seq.collect Term.parts
        |> Seq.filter (fun term -> term.Window <> Window.plain term.Operator)
        |> Seq.toArray

    /// The rule under the limits that its automata get, if they are worth trying. Only automata see a clash coming, as
    /// that of F[0..500] a with G !a, so conjuncts that speak of the same thing always get a full try.
    let private forAutomata (rule: Rule) (bounds: Term[]) : Rule option =
        let limits, language = rule.Body.Limits, rule.Body.Language
        let largest = bounds |> Seq.map (fun term -> defaultValueArg term.Window.Last term.Window.First) |> Seq.max
        let mayClash () = (Language.independentParts language).Length < (Language.conjuncts language).Length

        if
            bounds |> Array.exists (fun term -> Term.isTimed term || term.Operands.Length > 1 || Term.looksBack term)
        then
            None
        elif largest <= SmallBound || mayClash () then
            Some rule
        elif largest <= ModestBound then
            let less = Limits(limits.MaxNesting, limits.MaxBound, limits.MaxStates, max 1 (limits.MaxEdges / 100))
            Some(Rule(rule.Name, rule.Priority, { rule.Body with Limits = less }))
        else
            None

    /// Automata where they are affordable, and otherwise a circuit for each conjunct with bounds.
    let create (rule: Rule) (finite: bool) (positionOf: string -> int) (cancellation: CancellationToken) : Watch =
        let automata (whole: Rule) : Watch = AutomatonWatch(whole, finite, positionOf, cancellation)

        let affordable (whole: Rule) =
            try
                Some(automata whole)
            with :? InputException ->
                None

        let byConjuncts () : Watch =
            let plain, others = Language.conjuncts rule.Body.Language |> List.partition (bounded >> Array.isEmpty)

            let parts: Watch[] =
                [| if not plain.IsEmpty then
                       yield automata (Rule(rule.Name, rule.Priority, { rule.Body with Language = Language.all plain }))
                   for term in Seq.collect Language.terms others -> CircuitWatch(term, positionOf) |]

            if parts.Length = 1 then parts[0] else JointWatch parts

        match bounded rule.Body.Language with
        | [||] -> automata rule
        | bounds -> forAutomata rule bounds |> Option.bind affordable |> Option.defaultWith byConjuncts
