namespace LtlPlan.Automata

open System
open System.Collections.Generic
open LtlPlan
open LtlPlan.Ltl.Syntax

[<NoComparison; NoEquality>]
type internal Column =
    | Numbers of float[]
    | Integers of int64[]
    | Truths of bool[]
    | Texts of string[]

/// A trace in memory, as named columns of one length, for a TraceReader. Add copies its values.
[<Sealed>]
type TraceColumns() =
    let names, columns = List<string>(), List<Column>()
    let mutable rows = 0

    member internal _.Names: string[] = names.ToArray()
    member internal _.Columns: Column[] = columns.ToArray()
    member internal _.Count: int = rows

    member private this.Add(name: string, length: int, column: Column) : TraceColumns =
        if names.Count > 0 && length <> rows then
            raise (
                InputException
                    $"the column '{Names.excerpt name}' has {length} rows, but '{Names.excerpt names[0]}' has {rows}"
            )

        rows <- length
        names.Add name
        columns.Add column
        this

    /// Adds an array of a type that Add takes, without copying it.
    member internal this.Adopt(name: string, values: Array) : TraceColumns =
        let column =
            match values with
            | :? (float[]) as numbers -> Numbers numbers
            | :? (int64[]) as integers -> Integers integers
            | :? (bool[]) as truths -> Truths truths
            | _ -> Texts(values :?> string[])

        this.Add(name, values.Length, column)

    /// Adds a column of numbers. As a time, a number counts as the shortest decimal that gives it, so 0.1 is a tenth.
    member this.Add(name: string, values: ReadOnlySpan<float>) : TraceColumns =
        this.Add(name, values.Length, Numbers(values.ToArray()))

    /// Adds a column of whole numbers, such as times in nanoseconds.
    member this.Add(name: string, values: ReadOnlySpan<int64>) : TraceColumns =
        this.Add(name, values.Length, Integers(values.ToArray()))

    /// Adds a column of truth values.
    member this.Add(name: string, values: ReadOnlySpan<bool>) : TraceColumns =
        this.Add(name, values.Length, Truths(values.ToArray()))

    /// Adds a column of texts, which are read as the cells of a file are.
    member this.Add(name: string, values: ReadOnlySpan<string>) : TraceColumns =
        this.Add(name, values.Length, Texts(values.ToArray()))

[<Sealed>]
type internal ColumnRows(cursor: Cursor, trace: TraceColumns) =
    inherit Rows(cursor)

    let columns, count = trace.Columns, int64 trace.Count

    let used = cursor.UsedColumns

    let fetch (column: int) (row: int) =
        let slot, isTime = cursor.Slots[column], column = cursor.TimeColumn

        match columns[column] with
        | Numbers values ->
            if slot >= 0 then cursor.Sample.Take(slot, values[row])
            if isTime then cursor.Stamp.Take values[row]
        | Integers values ->
            if slot >= 0 then cursor.Sample.Take(slot, float values[row])
            if isTime then cursor.Stamp.Take values[row]
        | Truths values ->
            if slot >= 0 then cursor.Sample.Take(slot, (if values[row] then 1.0 else 0.0))
            if isTime then cursor.Stamp.Take nan
        | Texts values -> cursor.Take(column, values[row].AsSpan(), Values.plain (values[row].AsSpan()))

    override _.Fetch() =
        if cursor.Steps < count then
            for column in used do
                fetch column (int cursor.Steps)

        cursor.Steps < count
