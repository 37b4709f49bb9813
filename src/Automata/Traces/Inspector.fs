namespace LtlPlan.Automata

open System
open LtlPlan
open LtlPlan.Ltl.Syntax

/// The rows that have been read and may still have to be shown.
[<Sealed>]
type internal History(cursor: Cursor) =
    let sample = cursor.Sample
    let times, dates = Ring<Int128>(), Ring<string | null>()
    let numbers = sample.Signals |> Array.map (fun _ -> Ring<float>())
    let texts = sample.Signals |> Array.map (fun _ -> Ring<string>())
    let isText (slot: int) = (sample.UsesOf slot).HasFlag Uses.Text
    let noTime = Int128.MinValue

    member _.Count: int64 = times.Count

    member _.AddCurrent() : unit =
        times.Add(defaultValueArg cursor.Stamp.Time noTime)
        dates.Add cursor.Stamp.Date

        for slot in 0 .. numbers.Length - 1 do
            if isText slot then texts[slot].Add(sample.TextOf slot) else numbers[slot].Add(sample.NumberOf slot)

    member _.At(step: int64) : TraceRow =
        let time = if Ticks.before noTime (times.At step) then ValueSome(times.At step) else ValueNone
        sample.ToRow(step, time, dates.At step, (fun slot -> numbers[slot].At step), (fun slot -> texts[slot].At step))

    member _.DropBefore(step: int64) : unit =
        times.DropBefore step
        dates.DropBefore step

        for slot in 0 .. numbers.Length - 1 do
            numbers[slot].DropBefore step
            texts[slot].DropBefore step

/// Works out one rule's truth at every row, and reports each run of rows that violate it once that has ended.
[<Sealed>]
type internal Inspector(rule: Rule, rules: Specification, history: History, report: Action<Violation>) =
    let term =
        match rule.Body.Language with
        | Ltl term -> term
        | _ ->
            raise (
                InputException.In(rule.Subject, "an automaton has no truth at each row; write this rule as a formula")
            )

    let everyRow = Demands.ofEveryRow term
    let circuit = Circuit(defaultArg everyRow term, rules.PositionOf)
    let output = circuit.Output
    let truths, deciders = Ring<sbyte>(), Ring<int64>()

    /// The rows before this one have been looked at.
    let mutable next = 0L

    /// The first row of the violation that has not ended yet, and the row that decided it.
    let mutable begun: (TraceRow * TraceRow) option = None

    let noteDecided () =
        for decision in output.Gate.Decisions do
            for row in decision.First .. decision.Stop - 1L do
                truths.At row <- sbyte (output.Sign * decision.Value)
                deciders.At row <- truths.Count - 1L

    let close () =
        for first, decided in Option.toList begun do
            report.Invoke(
                Violation(rule, first, (if first.Step = next - 1L then first else history.At(next - 1L)), decided)
            )

        begun <- None

    let lookAtNext () =
        if truths.At next < 0y && (everyRow.IsSome || next = 0L) then
            if begun.IsNone then
                let first = history.At next
                begun <- Some(first, (if deciders.At next = next then first else history.At(deciders.At next)))
        elif begun.IsSome then
            close ()

        next <- next + 1L

    /// No row before this one is needed any more.
    member _.Needed: int64 = next - 1L

    member _.TruthAt(step: int64) : Verdict =
        match truths.At step with
        | 0y -> Verdict.Inconclusive
        | truth -> if truth > 0y then Verdict.Satisfied else Verdict.Violated

    /// Takes in the row that the history has just been given.
    member _.Step(letter: ReadOnlySpan<bool>, time: Int128) : unit =
        circuit.Step(letter, time)
        deciders.Add truths.Count
        truths.Add(sbyte output.Now)
        noteDecided ()

        while next < truths.Count && truths.At next <> 0y do
            lookAtNext ()

        deciders.DropBefore next

    member _.Forget() : unit = truths.DropBefore next

    member _.End(finite: bool) : unit =
        if finite then
            circuit.End()
            noteDecided ()

        while next < truths.Count do
            lookAtNext ()

        close ()
