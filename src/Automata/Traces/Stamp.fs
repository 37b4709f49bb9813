namespace LtlPlan.Automata

open System
open System.Runtime.CompilerServices
open LtlPlan.Ltl.Syntax

/// The time of the current row. Where `isNeeded`, a time that cannot be read or runs backwards is an error; otherwise
/// it is only read if it is to be shown.
[<Sealed>]
type internal Stamp(name: string, exponent: int, isNeeded: bool, error: string -> exn) =
    let text: char[] = Array.zeroCreate 64
    let mutable length = 0
    let mutable number = ValueNone
    let mutable time = ValueNone
    let mutable ticks = Int128.MinValue

    /// The time, where it is needed.
    member _.Ticks: Int128 = ticks

    member private _.Refuse(shown: string) : exn =
        let subject = $"'{Names.excerpt name}' is "

        match time with
        | ValueSome earlier ->
            error $"time runs backwards, from {Ticks.toSeconds ticks} s to {Ticks.toSeconds earlier} s"
        | _ when shown = "" -> error (subject + "empty; write seconds or an ISO date")
        | _ when Values.isNumeral shown ->
            error (subject + $"{Names.excerpt shown}, which is too large a time; state its unit, as in --time-unit ns")
        | _ -> error (subject + $"'{Names.excerpt shown}'; write seconds or an ISO date")

    /// Takes a time, and says whether it is fit for use.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member private _.Accept(value: Int128 voption) : bool =
        time <- value

        match value with
        | ValueSome now when not (Ticks.before now ticks) ->
            ticks <- now
            true
        | _ -> not isNeeded

    member this.Take(value: decimal) : unit =
        if not (this.Accept(Ticks.ofDecimal value exponent)) then raise (this.Refuse(string value))

    member this.Take(value: float) : unit =
        if not isNeeded then number <- ValueSome value
        elif not (this.Accept(Ticks.ofDouble value exponent)) then raise (this.Refuse(string value))

    member this.Take(value: int64) : unit =
        if not (this.Accept(Ticks.scale (Ticks.ofInteger value) exponent)) then
            raise (this.Refuse(string value))

    member this.Take(cell: ReadOnlySpan<char>, read: Values.Plain) : unit =
        if isNeeded && not (this.Accept(Values.time cell read exponent)) then
            raise (this.Refuse(cell.ToString()))

        if read.Places >= 0 && isNeeded then length <- 0 else this.Note cell

    /// Keeps a cell for the case that it is to be shown.
    member _.Note(cell: ReadOnlySpan<char>) : unit = length <- if cell.TryCopyTo(Span text) then cell.Length else 0

    member _.Time: Int128 voption =
        let cell = Cells.content (ReadOnlySpan(text, 0, length))

        match number with
        | ValueSome value -> Ticks.ofDouble value exponent
        | _ when isNeeded || length = 0 -> time
        | _ -> Values.time cell (Values.plain cell) exponent

    member _.Date: string | null =
        let cell = Cells.content (ReadOnlySpan(text, 0, length))
        if Values.isClockTime cell then cell.ToString() else null
