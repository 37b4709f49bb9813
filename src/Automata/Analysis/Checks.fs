namespace LtlPlan.Automata

open System
open System.Collections.Generic
open System.Runtime.InteropServices
open System.Threading

/// Whether finite prefixes can decide a rule.
[<Flags>]
type RuleClass =
    /// Some violations, and some successes, show in no finite prefix.
    | Neither = 0
    /// Every violation has a bad prefix.
    | Safety = 1
    /// Every success has a good prefix.
    | CoSafety = 2
    /// A fixed number of steps decides it.
    | Both = 3

/// Questions about what rules mean on infinite words. Priorities play no part.
[<AbstractClass; Sealed>]
type Checks =
    static member private Ask
        (rules: Rule seq, cancellation: CancellationToken, question: Translator -> Solver -> 'T)
        : 'T =
        let all = Rule.Conjunction rules

        Translator.Run(
            all.Subject,
            Seq.toArray all.Propositions,
            all.Body.Limits,
            cancellation,
            fun translator -> question translator (Solver translator)
        )

    static member private Languages(rules: Rule seq) : Language list = [ for rule in rules -> rule.Body.Language ]

    /// A word that satisfies all the rules, or null if they are unsatisfiable.
    static member FindSatisfying
        (specification: Specification, [<Optional>] cancellation: CancellationToken)
        : Lasso | null =
        Checks.Ask(
            specification.Rules,
            cancellation,
            fun _ solver -> solver.FindWord(Checks.Languages specification.Rules) |> Option.map solver.ToLasso
        )
        |> Option.toObj

    /// A word that violates some rule, or null if they are always true.
    static member FindViolating
        (specification: Specification, [<Optional>] cancellation: CancellationToken)
        : Lasso | null =
        Checks.FindCounterexample(Specification [], specification, cancellation)

    /// A word that satisfies the premise and violates the conclusion, or null if the one implies the other.
    static member FindCounterexample
        (premise: Specification, conclusion: Specification, [<Optional>] cancellation: CancellationToken)
        : Lasso | null =
        Checks.Ask(
            Seq.append premise.Rules conclusion.Rules,
            cancellation,
            fun _ solver ->
                solver.FindCounterexample(Checks.Languages premise.Rules, Checks.Languages conclusion.Rules)
                |> Option.map solver.ToLasso
        )
        |> Option.toObj

    /// A word that satisfies exactly one of the two, or null if they are equivalent.
    static member FindDifference
        (first: Specification, second: Specification, [<Optional>] cancellation: CancellationToken)
        : Lasso | null =
        match Checks.FindCounterexample(first, second, cancellation) with
        | null -> Checks.FindCounterexample(second, first, cancellation)
        | word -> word

    /// Sets of rules that no word satisfies together, though one does if any rule is left out of the set. There are
    /// none if the specification is satisfiable, and it becomes so without the last rule of each set.
    static member FindConflicts
        (specification: Specification, [<Optional>] cancellation: CancellationToken)
        : IReadOnlyList<IReadOnlyList<Rule>> =
        let clash (rules: Rule list) =
            Checks.Ask(rules, cancellation, fun _ solver -> solver.FindWord(Checks.Languages rules).IsNone)

        let conflicts = List<IReadOnlyList<Rule>>()
        let mutable rules = List.distinct (List.ofSeq specification.Rules)

        while clash rules do
            let dropIfNeedless (rule: Rule) (kept: Rule list) =
                let others = List.except [ rule ] kept
                if clash others then others else kept

            let conflict = List.foldBack dropIfNeedless rules rules
            conflicts.Add(Array.AsReadOnly(List.toArray conflict))
            rules <- List.except [ List.last conflict ] rules

        conflicts

    /// Whether a rule is a safety rule, a co-safety rule, both or neither.
    static member Classify(rule: Rule, [<Optional>] cancellation: CancellationToken) : RuleClass =
        let provided (holds: bool) (kind: RuleClass) = if holds then kind else RuleClass.Neither

        provided (rule.IsSafety cancellation) RuleClass.Safety
        ||| provided (rule.IsCoSafety cancellation) RuleClass.CoSafety
