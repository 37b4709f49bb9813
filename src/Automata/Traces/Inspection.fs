namespace LtlPlan.Automata

open System
open System.Collections.Generic
open System.Globalization
open System.IO

/// A whole trace with each rule's truth at each row, and every violation. The truth of G a at a row is that of a, since
/// that is what the rule asks of the row. That of any other rule is its own, as if it began there.
[<Sealed>]
type Inspection
    internal
    (rules: Specification, monitor: RuleMonitor, history: History, inspectors: Inspector[], violations: Violation seq) =
    let requireRow (step: int64) =
        ArgumentOutOfRangeException.ThrowIfNegative(step, nameof step)
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(step, history.Count, nameof step)

    /// The rules that were checked.
    member _.Specification: Specification = rules

    /// The verdicts, and the number of rows, at the end of the trace.
    member _.Monitor: RuleMonitor = monitor

    /// The violations of all rules, in the order in which they began.
    member val Violations: IReadOnlyList<Violation> =
        Array.AsReadOnly(violations |> Seq.sortBy _.First.Step |> Seq.toArray)

    /// The time and the values of a row.
    member _.RowAt(step: int64) : TraceRow =
        requireRow step
        history.At step

    /// The truth at a row of the rule with this index; inconclusive where it depends on rows after the end.
    member _.TruthAt(step: int64, rule: int) : Verdict =
        requireRow step
        inspectors[rule].TruthAt step

    /// Writes CSV with the step, the time in seconds if there is one, and for each rule 1, 0 or nothing.
    member _.WriteTruth(output: TextWriter) : unit =
        // A spreadsheet would run a cell that starts like a formula.
        let cell (name: string) =
            let text = if name <> "" && "=+-@\t".Contains name[0] then "'" + name else name
            if text.AsSpan().ContainsAny(",;\"\t\r\n".AsSpan()) then "\"" + text.Replace("\"", "\"\"") + "\"" else text

        let hasTime = history.Count > 0L && (history.At 0L).Time.HasValue
        output.Write(if hasTime then "step,time" else "step")
        output.Write(String.Concat [ for rule in rules.Rules -> "," + cell rule.Name ] + "\n")

        for step in 0L .. history.Count - 1L do
            output.Write(step.ToString CultureInfo.InvariantCulture)

            if hasTime then
                output.Write("," + Convert.ToString((history.At step).Time, CultureInfo.InvariantCulture))

            for inspector in inspectors do
                match inspector.TruthAt step with
                | Verdict.Satisfied -> output.Write ",1"
                | Verdict.Violated -> output.Write ",0"
                | _ -> output.Write ','

            output.Write '\n'
