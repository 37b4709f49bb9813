namespace LtlPlan.Automata

open System
open System.Collections.Generic
open System.IO
open System.Runtime.InteropServices
open System.Threading
open LtlPlan
open LtlPlan.Ltl.Syntax

/// Streams a CSV trace, which has a header of proposition names and a row per step, in constant memory. It reads only
/// the columns that the rules use. The caller keeps ownership of the text reader. For one thread.
[<Sealed>]
type TraceReader(text: TextReader, source: string, readRules: Func<IReadOnlyList<string> | null, Specification>) =
    let records = Records(text, source)
    let header = TraceHeader.find records source readRules
    let separator = header.Separator
    let names = header.Rules.Propositions
    let letter = Array.create names.Count false
    let mutable steps = 0L
    let mutable firstWidth = 0

    /// For each column, its proposition's place in the letter, or -1. Unnamed columns at the end do not count.
    let targets =
        let places = Dictionary(names |> Seq.mapi (fun index name -> KeyValuePair(Names.canonical name, index)))
        let count = 1 + (header.Columns |> Array.tryFindIndexBack ((<>) "") |> Option.defaultValue -1)
        Array.init count (fun column -> places.GetValueOrDefault(Names.canonical header.Columns[column], -1))

    do
        let columns = targets |> Array.countBy id |> dict

        for index, name in Seq.indexed names do
            if not (columns.ContainsKey index) then
                raise (records.Error $"no column is named '{Names.excerpt name}'")

            if columns[index] > 1 then
                raise (records.Error $"more than one column is named '{Names.excerpt name}'")

    /// Whether a separator inside an unused cell could shift used ones unseen, by pushing out an empty last cell.
    let mayShift =
        targets.Length > 0 && Array.last targets < 0 && targets |> Array.skipWhile ((<=) 0) |> Array.exists ((<=) 0)

    let rowError (cause: string) = records.Error $"step {steps}: {cause}"

    let tooWide () = rowError $"the row has more cells than the header's {header.Columns.Length}"

    let readCell (column: int) (cell: ReadOnlySpan<char>) =
        if column >= targets.Length then
            if column >= header.Columns.Length && not (Cells.content cell).IsEmpty then raise (tooWide ())
        elif targets[column] >= 0 then
            match Cells.truth cell with
            | ValueSome value -> letter[targets[column]] <- value
            | ValueNone ->
                let found = (Cells.content cell).ToString()
                let what = if found = "" then "is empty" else $"is '{Names.excerpt found}'"

                raise (
                    rowError
                        $"'{Names.excerpt header.Columns[column]}' {what}; write 1 or 0, true or false, or yes or no"
                )

    let readRow () =
        let record = records.Current
        let mutable start = 0
        let mutable column = 0

        while start <= record.Length do
            // Most cells are a bare 0 or 1.
            if
                column < targets.Length
                && start + 1 < record.Length
                && record[start + 1] = separator
                && uint32 record[start] - uint32 '0' <= 1u
            then
                if targets[column] >= 0 then letter[targets[column]] <- record[start] = '1'
                start <- start + 2
            else
                let stop = Cells.endOf record separator start
                readCell column (record.Slice(start, stop - start))
                start <- stop + 1

            column <- column + 1

        if column < targets.Length then
            raise (rowError $"the row ends before the column '{Names.excerpt header.Columns[column]}'")

        if steps = 0L then firstWidth <- column

        if mayShift && column > header.Columns.Length then raise (tooWide ())

        if mayShift && column <> firstWidth then
            raise (rowError $"the row has {column} cells, and the first row has {firstWidth}")

    /// Loggers may name the columns in a comment and then again in the header.
    let repeatsHeader () =
        let cells = Cells.split (records.Current.ToString()) separator

        let isNamed (column: int) =
            column < cells.Length
            && cells[column] = header.Columns[column]
            && (Cells.truth (cells[column].AsSpan())).IsNone

        names.Count > 0 && Seq.indexed targets |> Seq.forall (fun (column, place) -> place < 0 || isNamed column)

    let hasContent () =
        let record = records.Current
        let mutable i = 0

        while i < record.Length && (record[i] = separator || Lexer.isBlank record[i]) do
            i <- i + 1

        i < record.Length

    /// Reads a trace for rules that are already parsed. The other constructor parses them once the column names are
    /// known, so that a column named "Fp" is not taken for F p; it may call its function more than once, and with
    /// null to explain a header that does not fit.
    new(text: TextReader, source: string, rules: Specification) =
        TraceReader(
            text,
            source,
            Func<IReadOnlyList<string> | null, Specification>(fun columns ->
                columns |> Option.ofObj |> Option.iter rules.RequireKnown
                rules)
        )

    /// The rules that the trace is read for.
    member _.Specification: Specification = header.Rules

    /// The current row: one value for each of the specification's propositions.
    member _.Letter: ReadOnlySpan<bool> = ReadOnlySpan letter

    /// Reads the next row; false at the end. Blank lines are no steps. Rows of empty cells are allowed at the end
    /// only, since elsewhere they may be steps that lost their values.
    member _.Read() : bool =
        let mutable emptyRow = 0L
        let mutable found = false

        while not found && records.MoveNext() do
            if hasContent () then found <- steps > 0L || not (repeatsHeader ())
            elif emptyRow = 0L && records.Current.Contains separator then emptyRow <- records.Line

        if found then
            if emptyRow > 0L then
                raise (
                    InputException.In(
                        $"{source}:{emptyRow}",
                        $"step {steps}: every cell is empty; fill the row in or delete it"
                    )
                )

            readRow ()
            steps <- steps + 1L

        found

    /// Monitors the rules until a row decides the verdict or the trace ends, and returns the monitor as it then is.
    /// With `finite`, the trace is the whole word (LTLf), and must have a row.
    member this.Monitor([<Optional>] finite: bool, [<Optional>] cancellation: CancellationToken) : RuleMonitor =
        let monitor = RuleMonitor(header.Rules, finite, cancellation)

        while this.Read() && monitor.Step this.Letter = Verdict.Inconclusive do
            cancellation.ThrowIfCancellationRequested()

        if finite && monitor.Steps = 0L then
            raise (InputException.In(source, "the trace has no rows, and a finite trace needs one"))

        // After an early verdict the trace goes on, so the other rules stay open.
        if monitor.Verdict = Verdict.Inconclusive then monitor.Finish() |> ignore
        monitor
