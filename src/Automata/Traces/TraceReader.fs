namespace LtlPlan.Automata

open System
open System.Collections.Generic
open System.IO
open System.Runtime.InteropServices
open System.Threading
open LtlPlan

module private Opening =
    let ofText (text: TextReader) (source: string) (rules: RuleSource) (clock: TraceClock) : Rows =
        let records = Records(text, source)
        let header = TraceHeader.find records source rules
        let cursor = Cursor(header.Columns, header.Rules, clock, (fun () -> records.Place))

        match header.Layout with
        | Separated separator -> CsvRows(cursor, records, source, separator, header.Columns)
        | Json paths -> JsonRows(cursor, records, paths)

    let ofColumns (columns: TraceColumns) (rules: RuleSource) (clock: TraceClock | null) : Rows =
        let read, names = Columns.fit rules columns.Names |> Result.defaultWith raise
        let given = clock |> Option.ofObj |> Option.defaultValue (TraceClock())
        ColumnRows(Cursor(names, read, given, (fun () -> "the trace")), columns)

/// Streams a trace with a row per step: CSV with a header, JSON lines, or columns in memory. It reads only the columns
/// that the rules use, and the time. The caller keeps ownership of the text reader. For one thread.
[<Sealed>]
type TraceReader private (rows: Rows, source: string) =
    let cursor = rows.Cursor
    let letter = cursor.Sample.Letter

    /// Gives the monitor the current row, and says whether its verdict is still open.
    let step (monitor: RuleMonitor) =
        let isOpen = monitor.Advance(ReadOnlySpan letter, cursor.Stamp.Ticks) = Verdict.Inconclusive
        if not isOpen && isNull monitor.DecidingRow then monitor.NoteDecidingRow cursor.Current
        isOpen

    let finish (monitor: RuleMonitor) (finite: bool) =
        if finite && monitor.Steps = 0L then
            raise (InputException.In(source, "the trace has no rows, and a finite trace needs one"))

        if finite && monitor.Finish() <> Verdict.Inconclusive && isNull monitor.DecidingRow then
            monitor.NoteDecidingRow cursor.Current

    /// Reads to the end. Unless it `keepsRows`, it forgets each row once no violation can need it.
    let inspect (finite: bool) (keepsRows: bool) (report: Action<Violation>) (cancellation: CancellationToken) =
        let history = History cursor
        let inspectors = [| for rule in cursor.Rules.Rules -> Inspector(rule, cursor.Rules, history, report) |]
        let monitor = RuleMonitor(cursor.Rules, finite, cancellation)

        while rows.Read() do
            cancellation.ThrowIfCancellationRequested()
            step monitor |> ignore
            history.AddCurrent()
            let mutable needed = history.Count

            for inspector in inspectors do
                inspector.Step(ReadOnlySpan letter, cursor.Stamp.Ticks)
                needed <- min needed inspector.Needed
                if not keepsRows then inspector.Forget()

            if not keepsRows then history.DropBefore needed

        finish monitor finite

        for inspector in inspectors do
            inspector.End finite

        monitor, history, inspectors

    /// Reads a trace, and parses the rules once the column names are known, so that a column named "Fp" is not taken
    /// for F p. It may call its function more than once, and with null to read the rules for any names.
    new(text: TextReader, source: string, readRules: Func<IReadOnlyList<string> | null, Specification>) =
        TraceReader(text, source, readRules, TraceClock())

    /// The same, with the times found otherwise than by default.
    new
        (
            text: TextReader,
            source: string,
            readRules: Func<IReadOnlyList<string> | null, Specification>,
            clock: TraceClock
        ) =
        TraceReader(Opening.ofText text source readRules clock, source)

    /// Reads a trace for rules that are already parsed.
    new(text: TextReader, source: string, rules: Specification) = TraceReader(text, source, rules, TraceClock())

    /// The same, with the times found otherwise than by default.
    new(text: TextReader, source: string, rules: Specification, clock: TraceClock) =
        TraceReader(text, source, Columns.parsed rules, clock)

    /// Reads columns in memory.
    new(columns: TraceColumns, rules: Specification, [<Optional>] clock: TraceClock | null) =
        TraceReader(Opening.ofColumns columns (Columns.parsed rules) clock, "the trace")

    /// The same, for rules that are parsed once the column names are known.
    internal new(columns: TraceColumns, readRules: RuleSource, clock: TraceClock) =
        TraceReader(Opening.ofColumns columns readRules clock, "the trace")

    member internal _.UsedColumns: int[] = cursor.UsedColumns
    member internal _.TimeColumn: int = cursor.TimeColumn

    /// The rules that the trace is read for.
    member _.Specification: Specification = cursor.Rules

    /// The specification's warnings, and notes on rules that the first row decides because they look only at the past.
    member _.Warnings: IReadOnlyList<string> =
        Array.AsReadOnly [| yield! cursor.Rules.Warnings; yield! Cautions.ofMonitor cursor.Rules.Rules |]

    /// The current row: one value for each of the specification's propositions.
    member _.Letter: ReadOnlySpan<bool> = ReadOnlySpan letter

    /// The current row's time in seconds; null if the trace has none.
    member _.Time: Nullable<decimal> = cursor.Stamp.Time |> ValueOption.map Ticks.toSeconds |> ValueOption.toNullable

    /// Reads the next row; false at the end. Blank lines are no steps. Rows of empty cells are allowed at the end
    /// only, since elsewhere they may be steps that lost their values.
    member _.Read() : bool = rows.Read()

    /// Monitors the rules until a row decides the verdict or the trace ends, and returns the monitor as it then is.
    /// With `finite`, the trace is the whole word (LTLf), and must have a row.
    member _.Monitor([<Optional>] finite: bool, [<Optional>] cancellation: CancellationToken) : RuleMonitor =
        let monitor = RuleMonitor(cursor.Rules, finite, cancellation)

        while rows.Read() && step monitor do
            cancellation.ThrowIfCancellationRequested()

        // After an early verdict the trace goes on, so the other rules stay open.
        if isNull monitor.DecidingRow then finish monitor finite
        monitor

    /// Monitors the rules to the end of the trace, and reports each violation as soon as it is over. It holds only the
    /// rows from the oldest one that is undecided.
    member _.MonitorAll
        (report: Action<Violation>, [<Optional>] finite: bool, [<Optional>] cancellation: CancellationToken)
        : RuleMonitor =
        let monitor, _, _ = inspect finite false report cancellation
        monitor

    /// Reads the whole trace into memory, with each rule's truth at each row.
    member _.Inspect([<Optional>] finite: bool, [<Optional>] cancellation: CancellationToken) : Inspection =
        let violations = List<Violation>()
        let monitor, history, inspectors = inspect finite true (Action<Violation> violations.Add) cancellation
        Inspection(cursor.Rules, monitor, history, inspectors, violations)
