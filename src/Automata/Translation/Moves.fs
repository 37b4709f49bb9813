namespace LtlPlan.Automata

open System.Collections.Generic

/// One way to read a letter: the guard it must meet, the states that must all accept the rest of the word, and the
/// eventualities that were put off.
[<Struct; NoComparison>]
type internal Move = { Letters: int; Next: Bits; Postponed: Bits }

/// Sets of alternative moves, kept free of those that another makes needless: the on-the-fly simplification of
/// Gastin and Oddoux, applied letter by letter.
module internal Moves =
    let none: Move[] = [||]

    let reading (guard: int) : Move[] =
        if guard = Never then none else [| { Letters = guard; Next = Bits.empty; Postponed = Bits.empty } |]

    /// Joins the moves that differ only in their guard.
    let merge (diagrams: Diagrams) (moves: Move[]) : Move[] =
        let positions = Dictionary<struct (Bits * Bits), int>()
        let merged = List<Move>()

        for move in moves do
            match positions.TryGetValue(struct (move.Next, move.Postponed)) with
            | true, i -> merged[i] <- { move with Letters = diagrams.Or(merged[i].Letters, move.Letters) }
            | _ ->
                positions[struct (move.Next, move.Postponed)] <- merged.Count
                merged.Add move

        merged.ToArray()

    /// Takes from each move the letters on which another asks for less and puts off no more.
    let private prune (diagrams: Diagrams) (unmerged: Move[]) : Move[] =
        let moves = merge diagrams unmerged
        let kept = List<Move>(moves.Length)

        for i in 0 .. moves.Length - 1 do
            diagrams.Budget.Spend(int64 moves.Length)
            let move = moves[i]
            let mutable letters = move.Letters

            for j in 0 .. moves.Length - 1 do
                if
                    j <> i && Bits.isSubset moves[j].Next move.Next && Bits.isSubset moves[j].Postponed move.Postponed
                then
                    letters <- diagrams.Without(letters, moves[j].Letters)

            if letters <> Never then kept.Add { move with Letters = letters }

        kept.ToArray()

    let either (diagrams: Diagrams) (alternatives: Move[] list) : Move[] = prune diagrams (Array.concat alternatives)

    let private mentioned (moves: Move[]) =
        moves |> Array.fold (fun all move -> Bits.union all (Bits.union move.Next move.Postponed)) Bits.empty

    /// One move from each set at once. Where the sets mention different states, the result needs no pruning.
    let both (diagrams: Diagrams) (left: Move[]) (right: Move[]) : Move[] =
        let moves = List<Move>()

        for a in left do
            diagrams.Budget.CheckEdges moves.Count

            for b in right do
                diagrams.Budget.Spend(int64 (20 + 4 * (a.Next.High.Length + b.Next.High.Length)))

                match diagrams.And(a.Letters, b.Letters) with
                | Never -> ()
                | letters ->
                    moves.Add
                        { Letters = letters
                          Next = Bits.union a.Next b.Next
                          Postponed = Bits.union a.Postponed b.Postponed }

        if moves.Count > 1 && Bits.overlap (mentioned left) (mentioned right) then
            prune diagrams (moves.ToArray())
        else
            moves.ToArray()
