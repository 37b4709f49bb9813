namespace LtlPlan.Automata

open System

/// What a WindowGate knows of one row.
[<Struct; NoComparison; NoEquality>]
type internal Cover =
    {
        /// The rows from `First` to `Last` have this one in their window. Neither falls from one row to the next.
        mutable First: int64
        mutable Last: int64
        /// At either end of a run of rows where the operand is false, its other end; -1 where it is not false.
        mutable OtherEnd: int64
        /// Once this row is decided, so are all those between it and this one.
        mutable Skip: int64
    }

/// F[..] a or O[..] a of an operand whose rows may be decided late and in any order. A true row makes true the rows
/// that it covers. A run of false ones makes false the rows that neither of its neighbours covers.
[<Sealed>]
type internal WindowGate(moment: Moment, looksAhead: bool, distance: Distance, a: Wire) =
    inherit Gate(moment, false)

    /// Stands for a row that has not come yet.
    let later = Int64.MaxValue / 2L

    let slider = Slider(distance, moment)
    let covers = Ring<Cover>()

    // Looking back: how many rows in the newest one's window are true, and how many are not false.
    let mutable certain = 0L
    let mutable possible = 0L

    // Looking ahead: the first row that one still to come may cover.
    let mutable firstOpen = if looksAhead then 0L else later

    let tally (value: int) (change: int64) =
        if value > 0 then certain <- certain + change
        if value >= 0 then possible <- possible + change

    /// The start of the run of false rows that ends before this one.
    let runStart (row: int64) =
        if row > covers.Start && covers.At(row - 1L).OtherEnd >= 0L then covers.At(row - 1L).OtherEnd else row

    /// The first row that none before this one covers. Those that forgotten rows cover are decided.
    let firstUncovered (row: int64) = if row > covers.Start then covers.At(row - 1L).Last + 1L else 0L

    member private this.Fill(first: int64, last: int64, value: int) : unit =
        let stop = min (last + 1L) this.Count
        let mutable row = max first this.Oldest

        while row < stop do
            if this.At row = 0 then this.Decide(row, value)
            let next = covers.At(row).Skip
            covers.At(row).Skip <- max next stop
            row <- next

    /// Draws the conclusions from the operand's value at a row.
    member private this.Settle(row: int64, value: int) : unit =
        if value > 0 then
            this.Fill(covers.At(row).First, covers.At(row).Last, 1)
        elif value < 0 then
            let start = runStart row
            let stop = if row + 1L < covers.Count then max row (covers.At(row + 1L).OtherEnd) else row
            if start >= covers.Start then covers.At(start).OtherEnd <- stop
            covers.At(stop).OtherEnd <- start
            let covered = if stop + 1L < covers.Count then covers.At(stop + 1L).First else firstOpen
            this.Fill(firstUncovered start, covered - 1L, -1)

    member private this.Revisit() : unit =
        for decision in a.Gate.Decisions do
            for row in decision.First .. decision.Stop - 1L do
                if not looksAhead && slider.First <= row && row <= slider.Last then
                    tally 0 -1L
                    tally (a.At row) 1L

                this.Settle(row, a.At row)

    member private this.OpenAhead(row: int64) : unit =
        slider.Advance()
        covers.Add { First = slider.First; Last = slider.Last; OtherEnd = -1L; Skip = row + 1L }
        this.Put 0
        this.Fill(firstUncovered (runStart row), slider.First - 1L, -1)
        firstOpen <- slider.FirstOpen()

    member private this.OpenBack(row: int64) : unit =
        let first, last = slider.First, slider.Last
        slider.Advance()
        covers.Add { First = later; Last = later; OtherEnd = -1L; Skip = row + 1L }

        for entering in last + 1L .. slider.Last do
            covers.At(entering).First <- row
            tally (a.At entering) 1L

        for leaving in first .. slider.First - 1L do
            covers.At(leaving).Last <- row - 1L
            tally (a.At leaving) -1L

        this.Put(
            if certain > 0L then 1
            elif possible > 0L then 0
            else -1
        )

    override this.Advance() =
        this.Revisit()
        if looksAhead then this.OpenAhead moment.Row else this.OpenBack moment.Row
        this.Settle(moment.Row, a.Now)

    override this.End() =
        this.Revisit()
        this.Fill(0L, later, -1)

    override this.WantOperands() =
        let sliding =
            if looksAhead then later
            elif distance.IsBounded then slider.First
            else slider.Last + 1L

        a.Gate.Want sliding
        covers.DropBefore(min sliding (min this.Oldest a.Gate.Oldest) - 1L)
