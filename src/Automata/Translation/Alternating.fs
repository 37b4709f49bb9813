namespace LtlPlan.Automata

open System.Collections.Generic
open LtlPlan.Ltl.Syntax

/// Stage 1 of Gastin and Oddoux, "Fast LTL to Büchi automata translation" (CAV 2001): the very weak alternating
/// automaton whose states are subformulas, built as far as it is asked for.
///
/// A set of states always includes those that its members entail: G F a comes with F a, and F[0..3] a with
/// F[0..4] a. Sets that mean the same are then equal, and a weaker set is a subset.
[<Sealed>]
type internal Alternating(diagrams: Diagrams, store: NnfStore, finite: bool) =
    let states = Numbering<Nnf>()
    let entailedBy = List<int list>()
    let closures = Dictionary<Nnf, Bits>()
    let transitions = Dictionary<Nnf, Move[]>()

    /// On finite words, state 0 demands one more letter.
    let anotherLetter = if finite then Bits.single (states.Add(store.Make(Constant true))) else Bits.empty

    /// The formulas whose moves go along with every move of this one.
    let entailed (formula: Nnf) : Nnf list =
        match formula.Shape with
        | Release(_, b)
        | StrongRelease(_, b) -> conjuncts b |> List.filter (fun part -> not (part.Is Traits.Boolean))
        | Within(steps, a) when steps < store.LongestDeadline a -> [ store.Make(Within(steps + 1, a)) ]
        | Throughout(steps, a) when steps > 0 -> [ store.Make(Throughout(steps - 1, a)) ]
        | _ -> []

    let rec closure (formula: Nnf) : Bits =
        memoized closures formula (fun () ->
            let state = states.Add formula
            diagrams.Budget.CheckStates states.Count
            diagrams.Budget.Spend(int64 state / 4L)

            (Bits.single state, entailed formula)
            ||> List.fold (fun set other ->
                let weaker = states.Add other

                while entailedBy.Count <= weaker do
                    entailedBy.Add []

                entailedBy[weaker] <- state :: entailedBy[weaker]
                Bits.union set (Recursion.guard (fun () -> closure other))))

    let rec containsAny (wanted: int list) (set: Bits) =
        match wanted with
        | [] -> false
        | state :: others -> Bits.contains state set || containsAny others set

    let demand (formula: Nnf) (strong: bool) : Bits =
        conjuncts formula
        |> List.filter (fun part -> part.Shape <> Constant true)
        |> List.fold (fun set part -> Bits.union set (closure part)) (if strong then anotherLetter else Bits.empty)

    let later (formula: Nnf) (strong: bool) =
        [| { Letters = Anything; Next = demand formula strong; Postponed = Bits.empty } |]

    let postpone (formula: Nnf) =
        if finite then
            later formula true
        else
            [| { (later formula true)[0] with Postponed = Bits.single (states.Add formula) } |]

    let both = Moves.both diagrams
    let either a b = Moves.either diagrams [ a; b ]

    let rec moves (formula: Nnf) : Move[] =
        memoized transitions formula (fun () -> Recursion.guard (fun () -> expand formula))

    and expand (formula: Nnf) : Move[] =
        match formula.Shape with
        | Constant value -> Moves.reading (if value then Anything else Never)
        | Literal(variable, positive) -> Moves.reading (diagrams.Literal(variable, positive))
        | And parts -> List.rev parts |> List.map moves |> List.sortBy (fun set -> set.Length > 1) |> List.reduce both
        | Or parts -> Moves.either diagrams (List.rev parts |> List.map moves)
        | Next(strong, a) when not finite && not (a.Is Traits.Obligation) ->
            Moves.either diagrams [ for part in disjuncts a -> later part strong ]
        | Next(strong, a) -> later a strong
        | Until(a, b) -> either (moves b) (both (moves a) (postpone formula))
        | WeakUntil(a, b) -> either (moves b) (both (moves a) (later formula false))
        | Release(a, b) -> both (moves b) (either (moves a) (later formula false))
        | StrongRelease(a, b) -> both (moves b) (either (moves a) (postpone formula))
        | Within(0, a)
        | Throughout(0, a) -> moves a
        | Within(steps, a) -> either (moves a) (later (store.Make(Within(steps - 1, a))) true)
        | Throughout(steps, a) -> both (moves a) (later (store.Make(Throughout(steps - 1, a))) false)

    /// The states that must accept a word, which is not empty, for the formula to hold on it.
    member _.Start(formula: Nnf) : Bits = demand formula true

    /// Whether a finite word may end with these states still to satisfy.
    member _.MayEnd(set: Bits) : bool = not (Bits.overlap set anotherLetter)

    /// The formulas of a set that no other member entails.
    member _.Essentials(set: Bits) : Nnf[] =
        let members = Bits.toArray set
        diagrams.Budget.Spend(2L * int64 members.Length)

        [| for state in members do
               if state >= entailedBy.Count || not (containsAny entailedBy[state] set) then states[state] |]

    member _.Moves(formula: Nnf) : Move[] = moves formula
