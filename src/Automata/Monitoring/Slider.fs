namespace LtlPlan.Automata

open System
open System.Runtime.CompilerServices
open LtlPlan.Ltl.Syntax

/// The row that a circuit is reading. Once the trace has ended, it is the one after the last.
[<Sealed>]
type internal Moment() =
    member val Row: int64 = -1L with get, set
    member val Time: Int128 = Int128.Zero with get, set
    member val HasEnded: bool = false with get, set

/// How far apart two rows may be, in rows or in ticks. `Most` counts only where it is bounded.
[<Struct; NoComparison; NoEquality>]
type internal Distance =
    { IsTimed: bool
      IsBounded: bool
      Least: Int128
      Most: Int128 }

    member this.StartsAtZero: bool = Int128.op_Equality (this.Least, Int128.Zero)
    member this.IsAny: bool = this.StartsAtZero && not this.IsBounded

    static member Of(window: Window) : Distance =
        let ticks (seconds: decimal) = (Ticks.ofDecimal seconds 0).Value
        let rows (count: int) = Ticks.ofInteger (int64 count)

        match window.Seconds with
        | Some(first, last) ->
            { IsTimed = true; IsBounded = last.IsSome; Least = ticks first; Most = ticks (defaultArg last 0m) }
        | None ->
            { IsTimed = false
              IsBounded = window.Last.IsSome
              Least = rows window.First
              Most = rows (defaultValueArg window.Last 0) }

/// The rows from `First` to `Last` lie at the given distance before the newest one. Both only move on.
[<Sealed>]
type internal Slider(distance: Distance, moment: Moment) =
    let times = Ring<Int128>()
    let inRows = not distance.IsTimed || distance.IsAny
    let least, most = Int64.CreateTruncating distance.Least, Int64.CreateTruncating distance.Most
    let mutable first = 0L
    let mutable last = -1L

    member _.First: int64 = first
    member _.Last: int64 = last

    /// The first row that is not too far from a row still to come. That may have the newest one's time.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.FirstOpen() : int64 = if inRows && distance.IsBounded then max 0L (moment.Row + 1L - most) else first

    member private _.AdvanceInTime() : unit =
        let now = moment.Time
        let latest = now - distance.Least
        times.Add now

        while last < moment.Row && not (Ticks.before latest (times.At(last + 1L))) do
            last <- last + 1L

        if distance.IsBounded then
            let earliest = now - distance.Most

            while Ticks.before (times.At first) earliest do
                first <- first + 1L

        times.DropBefore(if distance.IsBounded then first else last + 1L)

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member this.Advance() : unit =
        if inRows then
            last <- max -1L (moment.Row - least)
            if distance.IsBounded then first <- max 0L (moment.Row - most)
        else
            this.AdvanceInTime()
