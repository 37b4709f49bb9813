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

/// Questions about what rules mean on infinite words, or with `finite` on finite ones (LTLf), which are given as a
/// lasso without a cycle. Priorities play no part.
[<AbstractClass; Sealed>]
type Checks =
    static member private Ask
        (rules: Rule seq, finite: bool, cancellation: CancellationToken, question: Solver -> Witness option)
        : Lasso | null =
        let all = Rule.Conjunction rules

        let answer (translator: Translator) =
            let solver = Solver(translator, finite)
            question solver |> Option.map solver.ToLasso

        Translator.Run(all.Subject, all.Variables, all.Body.Limits, cancellation, answer) |> Option.toObj

    static member private Languages(rules: Rule seq) : Language list = [ for rule in rules -> rule.Body.Language ]

    /// A word that satisfies all the rules, or null if they are unsatisfiable.
    static member FindSatisfying
        (specification: Specification, [<Optional>] cancellation: CancellationToken)
        : Lasso | null =
        Checks.FindSatisfying(specification, false, cancellation)

    /// The same among finite or infinite words.
    static member FindSatisfying
        (specification: Specification, finite: bool, [<Optional>] cancellation: CancellationToken)
        : Lasso | null =
        Checks.Ask(specification.Rules, finite, cancellation, _.FindWord(Checks.Languages specification.Rules))

    /// A word that violates some rule, or null if they are always true.
    static member FindViolating
        (specification: Specification, [<Optional>] cancellation: CancellationToken)
        : Lasso | null =
        Checks.FindViolating(specification, false, cancellation)

    /// The same among finite or infinite words.
    static member FindViolating
        (specification: Specification, finite: bool, [<Optional>] cancellation: CancellationToken)
        : Lasso | null =
        Checks.FindCounterexample(Specification [], specification, finite, cancellation)

    /// A word that satisfies the premise and violates the conclusion, or null if the one implies the other.
    static member FindCounterexample
        (premise: Specification, conclusion: Specification, [<Optional>] cancellation: CancellationToken)
        : Lasso | null =
        Checks.FindCounterexample(premise, conclusion, false, cancellation)

    /// The same among finite or infinite words.
    static member FindCounterexample
        (premise: Specification, conclusion: Specification, finite: bool, [<Optional>] cancellation: CancellationToken)
        : Lasso | null =
        Checks.Ask(
            Seq.append premise.Rules conclusion.Rules,
            finite,
            cancellation,
            _.FindCounterexample(Checks.Languages premise.Rules, Checks.Languages conclusion.Rules)
        )

    /// A word that satisfies exactly one of the two, or null if they are equivalent.
    static member FindDifference
        (first: Specification, second: Specification, [<Optional>] cancellation: CancellationToken)
        : Lasso | null =
        Checks.FindDifference(first, second, false, cancellation)

    /// The same among finite or infinite words.
    static member FindDifference
        (first: Specification, second: Specification, finite: bool, [<Optional>] cancellation: CancellationToken)
        : Lasso | null =
        match Checks.FindCounterexample(first, second, finite, cancellation) with
        | null -> Checks.FindCounterexample(second, first, finite, cancellation)
        | word -> word

    /// Sets of rules that no word satisfies together, though one does if any rule is left out of the set. There are
    /// none if the specification is satisfiable, and it becomes so without the last rule of each set.
    static member FindConflicts
        (specification: Specification, [<Optional>] cancellation: CancellationToken)
        : IReadOnlyList<IReadOnlyList<Rule>> =
        Checks.FindConflicts(specification, false, cancellation)

    /// The same among finite or infinite words.
    static member FindConflicts
        (specification: Specification, finite: bool, [<Optional>] cancellation: CancellationToken)
        : IReadOnlyList<IReadOnlyList<Rule>> =
        let clash (rules: Rule list) = isNull (Checks.FindSatisfying(Specification rules, finite, cancellation))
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
