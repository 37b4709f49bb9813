namespace LtlPlan.Automata

open System
open System.Collections.Generic
open System.Runtime.InteropServices
open System.Threading
open LtlPlan

/// Follows a trace step by step. A rule without bounds gets its verdict at the earliest step that decides it, and one
/// with bounds at the latest when its windows have passed. Each rule is followed apart, so rules that clash only
/// together show later than in their conjunction. Priorities play no part. For one thread; monitors of the same
/// specification share their automata.
[<Sealed>]
type RuleMonitor(specification: Specification, [<Optional>] finite: bool, [<Optional>] cancellation: CancellationToken)
    =
    let propositions = specification.Propositions
    let isTimed = specification.IsTimed

    let watches =
        [| for rule in specification.Rules -> Watch.create rule finite specification.PositionOf cancellation |]

    let verdicts = watches |> Array.map _.Initial
    let unpacked = Array.create propositions.Count false
    let mutable steps = 0L
    let mutable verdict = Verdict.Inconclusive
    let mutable decidedAt = Nullable<int64>()
    let mutable decidedBy = -1
    let mutable decidingRow: TraceRow | null = null

    let error (cause: string) : exn = InputException $"step {steps}: {cause}"
    let stamp = Stamp("time", 0, true, error)
    let sample = lazy Sample(specification, error)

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
    member _.DecidingRule: Rule | null = if decidedBy < 0 then null else specification.Rules[decidedBy]

    /// The time and the values of the deciding step, where a TraceReader has read one; otherwise null.
    member _.DecidingRow: TraceRow | null = decidingRow

    member internal _.NoteDecidingRow(row: TraceRow) : unit = decidingRow <- row

    /// The verdict of each rule, in the specification's order.
    member val Verdicts: IReadOnlyList<Verdict> = Array.AsReadOnly verdicts

    member internal _.Advance(letter: ReadOnlySpan<bool>, time: Int128) : Verdict =
        ArgumentOutOfRangeException.ThrowIfNotEqual(letter.Length, unpacked.Length, nameof letter)
        let mutable latest = -1
        steps <- steps + 1L

        for i in 0 .. watches.Length - 1 do
            if verdicts[i] = Verdict.Inconclusive then
                match watches[i].Step(letter, time) with
                | Verdict.Inconclusive -> ()
                | decided ->
                    verdicts[i] <- decided
                    latest <- i

        if latest >= 0 then conclude latest
        verdict

    /// Reads a letter with one value per proposition, for rules that do not measure time. Rules without bounds
    /// allocate nothing.
    member this.Step(letter: ReadOnlySpan<bool>) : Verdict =
        if isTimed then raise (error "a rule measures time, so each step needs its time")
        this.Advance(letter, Int128.Zero)

    /// Reads a letter at a time in seconds, which must not be before the last.
    member this.Step(time: decimal, letter: ReadOnlySpan<bool>) : Verdict =
        stamp.Take time
        this.Advance(letter, stamp.Ticks)

    /// Reads the value of each of the specification's Signals, with 1 and 0 for true and false, at a time in seconds.
    /// The time counts as the shortest decimal that gives it, so 0.1 is a tenth.
    member this.Step(time: float, signals: ReadOnlySpan<float>) : Verdict =
        let row = sample.Value
        ArgumentOutOfRangeException.ThrowIfNotEqual(signals.Length, row.Signals.Length, nameof signals)

        for slot in 0 .. signals.Length - 1 do
            row.Take(slot, signals[slot])

        row.Compare()
        stamp.Take time
        this.Advance(ReadOnlySpan row.Letter, stamp.Ticks)

    /// Reads a letter whose bit i is proposition i, for at most 64 propositions.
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
                    verdicts[i] <- if steps > 0L && watches[i].End() then Verdict.Satisfied else Verdict.Violated

            conclude latest

        verdict
