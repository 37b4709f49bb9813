namespace LtlPlan.Automata

open System
open LtlPlan
open LtlPlan.Ltl.Syntax

/// The current row of a trace in any format, and what each column gives to it. `place` is where the reading is, for
/// messages.
[<Sealed>]
type internal Cursor(columns: string[], rules: Specification, clock: TraceClock, place: unit -> string) =
    let steps = ref 0L
    let headerError (cause: string) = InputException.In(place (), cause)
    let error (cause: string) : exn = headerError $"step {steps.Value}: {cause}"
    let sample = Sample(rules, error)

    let columnOf =
        let named = columns |> Seq.indexed |> Seq.groupBy (snd >> Names.canonical) |> dict

        fun (name: string) ->
            match named.TryGetValue(Names.canonical name) with
            | true, found when Seq.length found = 1 -> fst (Seq.head found)
            | true, _ -> raise (headerError $"more than one column is named '{Names.excerpt name}'")
            | _ -> raise (headerError $"no column is named '{Names.excerpt name}'")

    let slots =
        let found = Array.create columns.Length -1
        sample.Signals |> Array.iteri (fun slot name -> found[columnOf name] <- slot)
        found

    let needsTime = rules.IsTimed || clock.NamesColumn || clock.Period.HasValue

    let timeColumn =
        match clock.Find columns with
        | Some name -> if needsTime then columnOf name else Array.IndexOf(columns, name)
        | None when needsTime && not clock.Period.HasValue -> raise (headerError (clock.Missing columns))
        | None -> -1

    let stamp = Stamp((if timeColumn < 0 then "time" else columns[timeColumn]), clock.Exponent, needsTime, error)

    let compares = rules.Atoms |> Array.exists _.Comparison.IsSome
    let countTime () = stamp.Take(decimal steps.Value * clock.Period.Value)

    member _.Rules: Specification = rules
    member _.Sample: Sample = sample
    member _.Stamp: Stamp = stamp

    /// How many rows have been read.
    member _.Steps: int64 = steps.Value

    /// For each column, the number of its signal, or -1.
    member _.Slots: int[] = slots

    /// The column of times, or -1.
    member _.TimeColumn: int = timeColumn

    /// Whether a rule needs the column's value in every row.
    member _.Needs(column: int) : bool = slots[column] >= 0 || column = timeColumn && needsTime

    /// The columns that are read: those that a rule needs, and the time.
    member _.UsedColumns: int[] =
        [| for column in 0 .. slots.Length - 1 do
               if slots[column] >= 0 || column = timeColumn then column |]

    member _.Error(cause: string) : exn = error cause

    /// Takes a cell of the current row, without its quotes, and its plain reading.
    member _.Take(column: int, cell: ReadOnlySpan<char>, read: Values.Plain) : unit =
        if slots[column] >= 0 then sample.Take(slots[column], cell, read)
        if column = timeColumn then stamp.Take(cell, read)

    /// Completes the row, once it has been given its cells.
    member _.Complete() : unit =
        if compares then sample.Compare()
        if clock.Period.HasValue then countTime ()
        steps.Value <- steps.Value + 1L

    /// The row that was read last.
    member _.Current: TraceRow = sample.ToRow(steps.Value - 1L, stamp.Time, stamp.Date, sample.NumberOf, sample.TextOf)

/// The reader of one format.
[<AbstractClass>]
type internal Rows(cursor: Cursor) =
    member _.Cursor: Cursor = cursor

    /// Gives the cursor the next row's cells; false at the end.
    abstract Fetch: unit -> bool

    member this.Read() : bool =
        let found = this.Fetch()
        if found then cursor.Complete()
        found
