namespace LtlPlan.Automata

open System
open System.Runtime.CompilerServices

/// The rows from `First` up to before `Stop`, which have all been given one value.
[<Struct; NoComparison; NoEquality>]
type internal Decision = { mutable First: int64; mutable Stop: int64; Value: int }

/// The value of one subformula at each row: 1 for true, -1 for false, and 0 while it depends on rows to come. So "and"
/// is the minimum, "or" the maximum and "not" the sign. A value is decided once, and each gate does a constant amount
/// of work, on average, for each value that it or an operand decides.
[<AbstractClass>]
type internal Gate(moment: Moment, isPrompt: bool) =
    let values = Ring<sbyte>()
    let mutable decisions: Decision[] = Array.zeroCreate 4
    let mutable decided = 0
    let mutable now = -1
    let mutable oldest = 0L
    let mutable isKept = not isPrompt
    let mutable wanted = Int64.MaxValue

    /// Whether each value is known at its own row.
    member _.IsPrompt: bool = isPrompt

    /// The value at the newest row.
    member _.Now: int = now

    /// The earlier rows that the newest one has decided.
    member _.Decisions: ReadOnlySpan<Decision> = ReadOnlySpan(decisions, 0, decided)

    member _.HasDecisions: bool = decided > 0
    member _.ClearDecisions() : unit = decided <- 0

    /// No row before this one is undecided.
    member _.Oldest: int64 = oldest

    member _.Count: int64 = values.Count

    /// Whether earlier values can be asked for, which those of a prompt gate otherwise cannot.
    member _.IsKept
        with get (): bool = isKept
        and set (value: bool) = isKept <- value

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.At(row: int64) : int = int (values.At row)

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.IsOpen(row: int64) : bool = row >= oldest && row < values.Count && values.At row = 0y

    member private _.Seek(start: int64, stop: int64, value: sbyte, isEqual: bool) : int64 =
        let mutable row = start

        while row < stop && (values.At row = value) <> isEqual do
            let piece = values.Piece(row, stop)
            let found = if isEqual then piece.IndexOf value else piece.IndexOfAnyExcept value
            row <- row + int64 (if found < 0 then piece.Length else found)

        row

    /// The first open row from `start` on, or `stop` if there is none before that.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member this.NextOpen(start: int64, stop: int64) : int64 =
        let row = max start oldest

        if row >= stop then stop
        elif values.At row = 0y then row
        elif row + 1L = stop then stop
        else this.Seek(row + 1L, stop, 0y, true)

    /// The first row after this one that has another value, or `stop` if there is none before that.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member this.RunEnd(row: int64, stop: int64) : int64 =
        if row + 1L = stop then stop else this.Seek(row + 1L, stop, values.At row, false)

    /// Gives the newest row its first value.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.Put(value: int) : unit =
        now <- value
        if isKept then values.Add(sbyte value)

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member private _.Note(first: int64, stop: int64, value: int) : unit =
        let last = decided - 1

        if last >= 0 && decisions[last].Value = value && decisions[last].Stop = first then
            decisions[last].Stop <- stop
        elif last >= 0 && decisions[last].Value = value && decisions[last].First = stop then
            decisions[last].First <- first
        else
            if decided = decisions.Length then decisions <- Array.append decisions decisions
            decisions[decided] <- { First = first; Stop = stop; Value = value }
            decided <- decided + 1

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member this.Decide(row: int64, value: int) : unit =
        values.At row <- sbyte value
        if row = moment.Row then now <- value else this.Note(row, row + 1L, value)

    member private _.Fill(first: int64, stop: int64, value: sbyte) : unit =
        let mutable row = first

        while row < stop do
            let piece = values.Piece(row, stop)
            piece.Fill value
            row <- row + int64 piece.Length

    /// Decides the rows from `first` up to before `stop`, which are open and not the newest.
    member this.Decide(first: int64, stop: int64, value: int) : unit =
        if first + 1L = stop then values.At first <- sbyte value else this.Fill(first, stop, sbyte value)
        this.Note(first, stop, value)

    /// Keeps the values from this row on through the next Forget.
    member _.Want(row: int64) : unit = wanted <- min wanted row

    member this.FindOldest() : unit = oldest <- if isPrompt then values.Count else this.NextOpen(oldest, values.Count)

    /// Drops the values that neither this gate nor those that it feeds can need. Those must have had their turn.
    member this.Forget() : unit =
        values.DropBefore(min wanted (oldest - 1L))
        wanted <- Int64.MaxValue
        this.WantOperands()

    /// Takes in the newest row, after the operands have.
    abstract Advance: unit -> unit

    /// Decides every open row as the trace ends, after the operands have.
    abstract End: unit -> unit
    default _.End() = ()

    abstract WantOperands: unit -> unit
    default _.WantOperands() = ()

/// A gate's values, or with the sign -1 their negations.
[<Struct; NoComparison; NoEquality>]
type internal Wire =
    { Gate: Gate
      Sign: int }

    member inline this.Now: int = this.Sign * this.Gate.Now
    member inline this.At(row: int64) : int = this.Sign * this.Gate.At row
    member this.Negated: Wire = { Gate = this.Gate; Sign = 0 - this.Sign }
