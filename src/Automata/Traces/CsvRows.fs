namespace LtlPlan.Automata

open System
open LtlPlan
open LtlPlan.Ltl.Syntax

/// The rows of a CSV trace after its header. Only the columns that the rules use, and the time, are read.
[<Sealed>]
type internal CsvRows(cursor: Cursor, records: Records, source: string, separator: char, columns: string[]) =
    inherit Rows(cursor)

    let letter = cursor.Sample.Letter

    /// Unnamed columns at the end do not count.
    let width = 1 + (columns |> Array.tryFindIndexBack ((<>) "") |> Option.defaultValue -1)

    let needed = Array.init width cursor.Needs

    /// For each column that is only true or false, its place in the letter; -1 for one that is not read, or else -2.
    let targets =
        Array.init width (fun column ->
            match cursor.Slots[column] with
            | _ when column = cursor.TimeColumn -> -2
            | -1 -> -1
            | slot -> cursor.Sample.TruthPosition slot |> Option.defaultValue -2)

    /// Whether a separator inside an unused cell could shift used ones unseen, by pushing out an empty last cell.
    let mayShift = width > 0 && not (Array.last needed) && needed |> Array.skipWhile id |> Array.contains true

    let mutable firstWidth = 0

    /// The decimal mark that a number has shown beyond doubt, or a space.
    let mutable decimalMark = ' '

    do records.UseSeparator separator

    let readsNumber (column: int) =
        column = cursor.TimeColumn || (cursor.Sample.UsesOf cursor.Slots[column]).HasFlag Uses.Number

    let tooWide () = cursor.Error $"the row has more cells than the header's {columns.Length}"

    /// 1,250 may be a thousand times what it seems: among numbers with points, or at first in a file of commas.
    let checkMark (column: int) (cell: ReadOnlySpan<char>) (read: Values.Plain) =
        if not (Values.mayBeGrouped read) then
            if decimalMark = ' ' then decimalMark <- read.Mark
        elif decimalMark <> ' ' || read.Mark = separator then
            let found = $"'{Names.excerpt columns[column]}' is '{cell.ToString()}', whose mark may part thousands; "
            raise (cursor.Error(found + "write numbers without such marks, and with one kind of decimal mark"))

    let readCell (column: int) (cell: ReadOnlySpan<char>) =
        if column >= width then
            if column >= columns.Length && not (Cells.content cell).IsEmpty then raise (tooWide ())
        elif not needed[column] then
            if column = cursor.TimeColumn then cursor.Stamp.Note cell
        else
            let bare = Values.plain cell
            let text = if bare.Places >= 0 then cell else Cells.unquoted cell
            let read = if bare.Places >= 0 then bare else Values.plain text

            if read.Mark <> decimalMark && read.Places > 0 && readsNumber column then checkMark column text read

            cursor.Take(column, text, read)

    let readRow () =
        let record = records.Current
        let mutable start = 0
        let mutable column = 0

        while start <= record.Length do
            // Most cells are a bare 0 or 1.
            if
                column < targets.Length
                && targets[column] >= -1
                && start < record.Length
                && uint32 record[start] - uint32 '0' <= 1u
                && (start + 1 = record.Length || record[start + 1] = separator)
            then
                if targets[column] >= 0 then letter[targets[column]] <- record[start] = '1'
                start <- start + 2
            else
                let stop = Cells.endOf record separator start
                readCell column (record.Slice(start, stop - start))
                start <- stop + 1

            column <- column + 1

        if column < width then
            raise (cursor.Error $"the row ends before the column '{Names.excerpt columns[column]}'")

        if cursor.Steps = 0L then firstWidth <- column
        if mayShift && column > columns.Length then raise (tooWide ())

        if mayShift && column <> firstWidth then
            raise (cursor.Error $"the row has {column} cells, and the first row has {firstWidth}")

    /// Loggers may name the columns in a comment and then again in the header.
    let repeatsHeader () =
        let cells = Cells.split (records.Current.ToString()) separator

        let isNamed (column: int) =
            column < cells.Length
            && cells[column].Equals(columns[column], StringComparison.OrdinalIgnoreCase)
            && (Cells.truth (cells[column].AsSpan())).IsNone

        Array.contains true needed
        && Seq.indexed needed |> Seq.forall (fun (column, used) -> not used || isNamed column)

    let hasContent () =
        let record = records.Current
        let mutable i = 0

        while i < record.Length && (record[i] = separator || Lexer.isBlank record[i]) do
            i <- i + 1

        i < record.Length

    override _.Fetch() =
        let mutable emptyRow = 0L
        let mutable found = false

        while not found && records.MoveNext() do
            if hasContent () then found <- cursor.Steps > 0L || not (repeatsHeader ())
            elif emptyRow = 0L && records.Current.Contains separator then emptyRow <- records.Line

        if found && emptyRow > 0L then
            let cause = $"step {cursor.Steps}: every cell is empty; fill the row in or delete it"
            raise (InputException.In($"{source}:{emptyRow}", cause))

        if found then readRow ()
        found
