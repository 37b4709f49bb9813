namespace LtlPlan.Automata

open System
open System.Runtime.CompilerServices

/// A Boolean function of at most six propositions. Bit i of the table is its value where they spell i.
[<Sealed>]
type internal TableGate(moment: Moment, positions: int[], table: uint64) =
    inherit Gate(moment, true)

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member this.Read(letter: ReadOnlySpan<bool>) : unit =
        let mutable index = 0

        for position in positions do
            index <- 2 * index + Convert.ToInt32 letter[position]

        this.Put(2 * (int (table >>> index) &&& 1) - 1)

    override _.Advance() = ()

/// a & b, or a xor b.
[<Sealed>]
type internal BooleanGate(moment: Moment, isXor: bool, a: Wire, b: Wire) =
    inherit Gate(moment, a.Gate.IsPrompt && b.Gate.IsPrompt)

    let join (x: int) (y: int) = if isXor then -(x * y) else Math.Min(x, y)

    /// Takes the open rows that an operand has just decided, in runs on which the other has one value.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member private this.Revisit(changed: Wire, other: Wire) : unit =
        for decision in changed.Gate.Decisions do
            let mutable row = this.NextOpen(decision.First, decision.Stop)

            while row < decision.Stop do
                let stop = this.RunEnd(row, decision.Stop)

                while row < stop do
                    let value = join (changed.Sign * decision.Value) (other.At row)
                    let next = other.Gate.RunEnd(row, stop)
                    if value <> 0 then this.Decide(row, next, value)
                    row <- next

                row <- this.NextOpen(stop, decision.Stop)

    override this.End() =
        this.Revisit(a, b)
        this.Revisit(b, a)

    override this.Advance() =
        if a.Gate.HasDecisions then this.Revisit(a, b)
        if b.Gate.HasDecisions then this.Revisit(b, a)
        this.Put(join a.Now b.Now)

    override this.WantOperands() =
        if not this.IsPrompt then
            a.Gate.Want this.Oldest
            b.Gate.Want this.Oldest

/// The times from one to another, both included.
[<Struct; NoComparison; NoEquality>]
type internal Stretch = { From: Int128; mutable Until: Int128 }

/// a S[..] b of prompt operands. It keeps the stretches of time in which it will hold unless a fails, after Ulus,
/// "Online monitoring of metric temporal logic using sequential networks" (2019).
[<Sealed>]
type internal SinceGate(moment: Moment, distance: Distance, a: Wire, b: Wire) =
    inherit Gate(moment, true)

    let isAny = distance.IsAny
    let coming = Ring<Stretch>()

    let promise (now: Int128) =
        let from = now + distance.Least
        let until = if distance.IsBounded then now + distance.Most else Int128.MaxValue

        if coming.Count = coming.Start || Ticks.before (coming.At(coming.Count - 1L).Until) (from - Int128.One) then
            coming.Add { From = from; Until = until }
        else
            coming.At(coming.Count - 1L).Until <- until

    override this.Advance() =
        if isAny then
            this.Put(Math.Max(b.Now, Math.Min(a.Now, this.Now)))
        else
            let now = if distance.IsTimed then moment.Time else Ticks.ofInteger moment.Row
            if a.Now < 0 then coming.DropBefore coming.Count
            if b.Now > 0 then promise now

            while coming.Start < coming.Count && Ticks.before (coming.At(coming.Start).Until) now do
                coming.DropBefore(coming.Start + 1L)

            this.Put(if coming.Start = coming.Count || Ticks.before now (coming.At(coming.Start).From) then -1 else 1)

/// a U[..] b of prompt operands. Its open rows are always the newest ones.
[<Sealed>]
type internal UntilGate(moment: Moment, distance: Distance, a: Wire, b: Wire) =
    inherit Gate(moment, false)

    let slider = Slider(distance, moment)
    let mutable firstOpen = 0L

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member private this.DecideBefore(stop: int64, value: int) : unit =
        if firstOpen < stop then
            let earlier = min stop moment.Row
            if firstOpen < earlier then this.Decide(firstOpen, earlier, value)
            if earlier < stop then this.Decide(earlier, value)
            firstOpen <- stop

    override this.Advance() =
        slider.Advance()
        this.Put 0

        if b.Now > 0 then
            this.DecideBefore(slider.First, -1)
            this.DecideBefore(slider.Last + 1L, 1)

        this.DecideBefore((if a.Now < 0 then moment.Row + 1L else slider.FirstOpen()), -1)

    override this.End() = this.DecideBefore(this.Count, -1)

/// a U b, where `direction` is 1, or a S b, where it is -1, of any operands: b | a & itself at the neighbouring row.
[<Sealed>]
type internal ChainGate(moment: Moment, direction: int64, a: Wire, b: Wire) =
    inherit Gate(moment, false)

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member private this.NeighbourOf(row: int64) : int =
        let other = row + direction

        if other >= 0L && other < this.Count then this.At other
        elif other < 0L || moment.HasEnded then -1
        else 0

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member private this.ValueAt(row: int64, neighbour: int) : int = Math.Max(b.At row, Math.Min(a.At row, neighbour))

    /// Decides this open row if it can, and then those that were waiting for it.
    member private this.Settle(start: int64) : unit =
        let mutable row = start
        let mutable value = this.ValueAt(row, this.NeighbourOf row)

        // Each turn takes a run of rows with one value.
        while value <> 0 do
            let from, same = row, value

            while value = same do
                row <- row - direction
                value <- if this.IsOpen row then this.ValueAt(row, same) else 0

            this.Decide(min from (row + direction), max from (row + direction) + 1L, same)

    /// A row where a turns true can be decided only through its neighbour, so of a run of them one end is enough.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member private this.Revisit(changed: Wire, isLeft: bool) : unit =
        for decision in changed.Gate.Decisions do
            let mutable row = this.NextOpen(decision.First, decision.Stop)

            while row < decision.Stop do
                if isLeft && changed.Sign * decision.Value > 0 then
                    let stop = this.RunEnd(row, decision.Stop)
                    this.Settle(if direction > 0L then stop - 1L else row)
                    row <- this.NextOpen(stop, decision.Stop)
                else
                    this.Settle row
                    row <- this.NextOpen(row + 1L, decision.Stop)

    override this.Advance() =
        if a.Gate.HasDecisions then this.Revisit(a, true)
        if b.Gate.HasDecisions then this.Revisit(b, false)
        this.Put(Math.Max(b.Now, Math.Min(a.Now, this.NeighbourOf moment.Row)))
        if this.Now <> 0 && this.IsOpen(moment.Row - 1L) then this.Settle(moment.Row - 1L)

    override this.End() =
        this.Revisit(a, true)
        this.Revisit(b, false)
        if this.IsOpen(this.Count - 1L) then this.Settle(this.Count - 1L)

    override this.WantOperands() =
        a.Gate.Want this.Oldest
        b.Gate.Want this.Oldest
