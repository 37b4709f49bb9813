namespace LtlPlan.Automata

open System
open System.Collections.Generic
open System.Runtime.InteropServices
open System.Threading

/// What the steps so far say about a rule.
type Verdict =
    /// It depends on what follows.
    | Inconclusive = 0
    /// It holds whatever follows.
    | Satisfied = 1
    /// It fails whatever follows.
    | Violated = 2

/// One rule's automata and their current states. On infinite words a good prefix is a bad one of the negation.
[<Sealed>]
type internal Watch(rule: Rule, finite: bool, positions: int[], cancellation: CancellationToken) =
    let run =
        if finite then Run(rule.ToFinite cancellation, positions) else Run(rule.ToMonitor cancellation, positions)

    /// None where the rule has no good prefix.
    let negations =
        if finite then
            None
        else
            rule.ToNegatedMonitors cancellation |> Option.map (Array.map (fun monitor -> Run(monitor, positions)))

    let mutable unsatisfied =
        match negations with
        | Some runs -> runs |> Array.sumBy (fun other -> if other.HasFailed then 0 else 1)
        | None -> 1

    member _.Rule: Rule = rule
    member _.IsAccepting: bool = run.IsAccepting

    member _.Verdict: Verdict =
        if run.HasFailed then Verdict.Violated
        elif unsatisfied = 0 || finite && run.AcceptsAll then Verdict.Satisfied
        else Verdict.Inconclusive

    /// The verdict must be inconclusive so far.
    member _.Step(letter: ReadOnlySpan<bool>) : unit =
        run.Step letter

        match negations with
        | Some runs ->
            for other in runs do
                if not other.HasFailed then
                    other.Step letter
                    if other.HasFailed then unsatisfied <- unsatisfied - 1
        | None -> ()

/// Follows a trace step by step and gives a verdict at the earliest step that decides a rule. Each rule has its own
/// automata, so rules that clash only together show later than in their conjunction. Priorities play no part.
/// For one thread; monitors of the same specification share their automata.
[<Sealed>]
type RuleMonitor(specification: Specification, [<Optional>] finite: bool, [<Optional>] cancellation: CancellationToken)
    =
    let propositions = specification.Propositions
    let position = readOnlyDict (propositions |> Seq.mapi (fun index name -> name, index))

    let watches =
        [| for rule in specification.Rules ->
               Watch(rule, finite, [| for name in rule.Propositions -> position[name] |], cancellation) |]

    let verdicts = watches |> Array.map _.Verdict
    let unpacked = Array.create propositions.Count false
    let mutable steps = 0L
    let mutable verdict = Verdict.Inconclusive
    let mutable decidedAt = Nullable<int64>()
    let mutable decidedBy = -1

    /// `latest` is a rule that has just been decided, or -1.
    let conclude (latest: int) =
        if verdict = Verdict.Inconclusive then
            let violated = Array.IndexOf(verdicts, Verdict.Violated)

            if violated >= 0 || Array.IndexOf(verdicts, Verdict.Inconclusive) < 0 then
                verdict <- if violated >= 0 then Verdict.Violated else Verdict.Satisfied
                decidedBy <- if violated >= 0 then violated else latest
                decidedAt <- Nullable(max 0L (steps - 1L))

    do conclude (watches.Length - 1)

    /// The propositions of all the rules, in the order that a letter gives them.
    member _.Propositions: IReadOnlyList<string> = propositions

    /// How many letters have been read.
    member _.Steps: int64 = steps

    /// Violated once any rule is, and satisfied once all are.
    member _.Verdict: Verdict = verdict

    /// The step, from 0, that decided the verdict; null while it is inconclusive. A specification that is decided
    /// before any step counts as decided at step 0.
    member _.DecidingStep: Nullable<int64> = decidedAt

    /// The first rule to be violated, or the last to be satisfied; null while the verdict is inconclusive.
    member _.DecidingRule: Rule | null = if decidedBy < 0 then null else watches[decidedBy].Rule

    /// The verdict of each rule, in the specification's order.
    member val Verdicts: IReadOnlyList<Verdict> = Array.AsReadOnly verdicts

    /// Reads a letter with one value per proposition. Allocates nothing.
    member _.Step(letter: ReadOnlySpan<bool>) : Verdict =
        ArgumentOutOfRangeException.ThrowIfNotEqual(letter.Length, unpacked.Length, nameof letter)
        let mutable latest = -1
        steps <- steps + 1L

        for i in 0 .. watches.Length - 1 do
            if verdicts[i] = Verdict.Inconclusive then
                watches[i].Step letter

                match watches[i].Verdict with
                | Verdict.Inconclusive -> ()
                | decided ->
                    verdicts[i] <- decided
                    latest <- i

        if latest >= 0 then conclude latest
        verdict

    /// Reads a letter whose bit i is proposition i, for at most 64 propositions. Allocates nothing.
    member this.Step(letter: uint64) : Verdict =
        if unpacked.Length > 64 then
            invalidOp "There are more than 64 propositions; give the letter as a span."

        for i in 0 .. unpacked.Length - 1 do
            unpacked[i] <- (letter >>> i) &&& 1UL = 1UL

        this.Step(ReadOnlySpan unpacked)

    /// Ends the trace. On finite traces that decides every open rule, at the last step; otherwise it changes nothing.
    member _.Finish() : Verdict =
        if finite then
            let latest = Array.LastIndexOf(verdicts, Verdict.Inconclusive)

            for i in 0..latest do
                if verdicts[i] = Verdict.Inconclusive then
                    verdicts[i] <- if watches[i].IsAccepting then Verdict.Satisfied else Verdict.Violated

            conclude latest

        verdict
