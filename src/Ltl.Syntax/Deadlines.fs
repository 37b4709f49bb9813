/// Finds a deadline that is spelled out step by step: X a | X X a | X X X a is F[1..3] a. Written so, a nearer deadline
/// is known to entail a later one, which keeps sets of them from multiplying.
module internal LtlPlan.Ltl.Syntax.Deadlines

open System.Collections.Generic

/// A formula holds at some step from `First` to `Last` ahead.
[<NoComparison>]
type Deadline = { Goal: Nnf; First: int; Last: int }

/// The disjuncts as deadlines, looking through X and F[0..n]. On finite words WX a is X a | `ending`, which holds at
/// the last step only.
let private collect (ending: Nnf option) (parts: Nnf list) : Deadline list =
    let found, seen = List<Deadline>(), HashSet<struct (int * int * int)>()
    let waiting = Stack<Deadline>([ for part in List.rev parts -> { Goal = part; First = 0; Last = 0 } ])

    while waiting.Count > 0 do
        let due = waiting.Pop()

        if seen.Add(struct (due.Goal.Id, due.First, due.Last)) then
            match due.Goal.Shape with
            | Or inner -> List.rev inner |> List.iter (fun part -> waiting.Push { due with Goal = part })
            | Within(steps, a) when steps < System.Int32.MaxValue / 2 - due.Last ->
                waiting.Push { due with Goal = a; Last = due.Last + steps }
            | Next(strong, a) when Some due.Goal <> ending ->
                waiting.Push { Goal = a; First = due.First + 1; Last = due.Last + 1 }
                if not strong then ending |> Option.iter (fun last -> waiting.Push { due with Goal = last })
            | _ -> found.Add due

    List.ofSeq found

let private joinTouching (deadlines: Deadline list) : Deadline list =
    ([], List.sortBy _.First deadlines)
    ||> List.fold (fun joined due ->
        match joined with
        | latest :: earlier when due.First <= latest.Last + 1 ->
            { latest with Last = max latest.Last due.Last } :: earlier
        | _ -> due :: joined)

/// The disjuncts as fewer deadlines, if two for the same goal touch and so make a longer one. A mere a | X a is never
/// due twice at once, and gives smaller automata as it is.
let tryJoin (ending: Nnf option) (parts: Nnf list) : Deadline list option =
    let typed = collect ending parts
    let known = HashSet(typed, HashIdentity.Structural)
    let joined = typed |> List.groupBy _.Goal.Id |> List.collect (snd >> joinTouching)

    if joined |> List.exists (fun due -> due.Last > 1 && Some due.Goal <> ending && not (known.Contains due)) then
        Some joined
    else
        None
