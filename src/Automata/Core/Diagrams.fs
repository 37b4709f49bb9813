namespace LtlPlan.Automata

open System
open System.Collections.Generic
open LtlPlan.Ltl.Syntax

/// A test of one variable, or a leaf whose value is in `Low`.
[<Struct>]
type internal Node = { Variable: int; Low: int; High: int }

[<AutoOpen>]
module internal DiagramConstants =
    /// The guard that no letter meets, which is also the leaf of value 0.
    [<Literal>]
    let Never = 0

    /// The guard that every letter meets, which is also the leaf of value 1.
    [<Literal>]
    let Anything = 1

    [<Literal>]
    let LeafVariable = 2_147_483_647

/// Reduced ordered decision diagrams with numbers at their leaves. A diagram is the index of its root, so equal
/// functions are equal numbers. With leaves 0 and 1 it is a guard; with states at its leaves it is the whole
/// transition function of a deterministic state. Nodes never change, so reading is safe while one thread adds more.
[<Sealed>]
type internal Diagrams(budget: Budget) =
    static let maxCached = 1 <<< 19

    let mutable nodes: Node[] = Array.zeroCreate 256
    let mutable count = 2

    // Open addressing; 0 marks a free slot, since the two constants are never looked up.
    let mutable slots: int[] = Array.zeroCreate 512

    // The latest results of Choose, four numbers each.
    let mutable cache: int[] = Array.zeroCreate (4 * 256)

    do
        nodes[Never] <- { Variable = LeafVariable; Low = 0; High = 0 }
        nodes[Anything] <- { Variable = LeafVariable; Low = 1; High = 1 }

    let mix (a: int) (b: int) (c: int) =
        int (
            ((uint64 a * 0x9E3779B97F4A7C15UL + uint64 b) * 0xC2B2AE3D27D4EB4FUL + uint64 c) * 0x9E3779B97F4A7C15UL
            >>> 33
        )

    let slotOf (variable: int) (low: int) (high: int) =
        let mutable slot = mix variable low high &&& (slots.Length - 1)

        while slots[slot] <> 0
              && (let node = nodes[slots[slot]] in node.Variable <> variable || node.Low <> low || node.High <> high) do
            slot <- (slot + 1) &&& (slots.Length - 1)

        slot

    let grow () =
        let larger = Array.zeroCreate (2 * count)
        Array.blit nodes 0 larger 0 count
        nodes <- larger
        slots <- Array.zeroCreate (4 * count)
        if 2 * count <= maxCached then cache <- Array.zeroCreate (8 * count)

        for i in 2 .. count - 1 do
            slots[slotOf nodes[i].Variable nodes[i].Low nodes[i].High] <- i

    let intern (variable: int) (low: int) (high: int) =
        if count = nodes.Length then grow ()
        let slot = slotOf variable low high

        if slots[slot] = 0 then
            budget.CheckNodes count
            nodes[count] <- { Variable = variable; Low = low; High = high }
            slots[slot] <- count
            count <- count + 1

        slots[slot]

    let test (variable: int) (low: int) (high: int) = if low = high then low else intern variable low high
    let lowOf (variable: int) (f: int) = if nodes[f].Variable = variable then nodes[f].Low else f
    let highOf (variable: int) (f: int) = if nodes[f].Variable = variable then nodes[f].High else f
    let entryOf (guard: int) (yes: int) (no: int) = 4 * (mix guard yes no &&& (cache.Length / 4 - 1))

    let rec choose (guard: int) (yes: int) (no: int) : int =
        if guard = Anything || yes = no then
            yes
        elif guard = Never then
            no
        elif (yes = Anything || yes = guard) && (no = Never || no = guard) then
            guard
        else
            let entry = entryOf guard yes no

            if cache[entry] = guard && cache[entry + 1] = yes && cache[entry + 2] = no then
                cache[entry + 3]
            else
                Recursion.guard (fun () -> expand guard yes no)

    and expand (guard: int) (yes: int) (no: int) : int =
        budget.Spend 12L
        let top = min nodes[guard].Variable (min nodes[yes].Variable nodes[no].Variable)
        let low = choose (lowOf top guard) (lowOf top yes) (lowOf top no)
        let result = test top low (choose (highOf top guard) (highOf top yes) (highOf top no))
        let entry = entryOf guard yes no
        cache[entry] <- guard
        cache[entry + 1] <- yes
        cache[entry + 2] <- no
        cache[entry + 3] <- result
        result

    member _.Budget: Budget = budget
    member _.Nodes: Node[] = nodes
    member _.Leaf(value: int) : int = if value <= 1 then value else intern LeafVariable value value

    /// A test of a variable that comes before all those in the branches.
    member _.Test(variable: int, low: int, high: int) : int = test variable low high

    member _.Literal(variable: int, positive: bool) : int =
        if positive then test variable Never Anything else test variable Anything Never

    /// The diagram with its first variable, or an earlier one, set to false and to true.
    member _.Split(variable: int, f: int) : struct (int * int) = struct (lowOf variable f, highOf variable f)

    /// `yes` where the guard holds and `no` elsewhere.
    member _.Choose(guard: int, yes: int, no: int) : int = choose guard yes no

    member _.And(f: int, g: int) : int = choose (min f g) (max f g) Never
    member _.Or(f: int, g: int) : int = choose (min f g) Anything (max f g)
    member _.Without(f: int, g: int) : int = choose g Never f
    member _.Not(f: int) : int = choose f Never Anything

    /// A function that works out a value for each node from those of its branches, once per node.
    member _.Folder(leaf: int -> 'T, branch: int -> 'T -> 'T -> 'T) : int -> 'T =
        let known = Dictionary<int, 'T>()

        let rec visit (f: int) =
            memoized known f (fun () ->
                let node = nodes[f]

                if node.Variable = LeafVariable then
                    leaf node.Low
                else
                    Recursion.guard (fun () -> branch node.Variable (visit node.Low) (visit node.High)))

        visit

    /// A function that gives the last variable that a diagram tests, or -1.
    member this.LastVariable() : int -> int =
        this.Folder((fun _ -> -1), fun variable low high -> max variable (max low high))

    /// A function that changes the leaves of diagrams.
    member this.Mapper(change: int -> int) : int -> int =
        this.Folder(
            change >> this.Leaf,
            fun variable low high ->
                budget.Spend 25L
                test variable low high
        )

    /// A function that joins two diagrams leaf by leaf. `shortcut` gives the result where it is plain, and else -1.
    member this.Combiner(shortcut: int -> int -> int, join: int -> int -> int) : int -> int -> int =
        let known = Dictionary<struct (int * int), int>()

        let rec visit (f: int) (g: int) =
            match shortcut f g with
            | -1 ->
                if known.Count > 4 * maxCached then known.Clear()
                memoized known (struct (f, g)) (fun () -> Recursion.guard (fun () -> descend f g))
            | result -> result

        and descend f g =
            budget.Spend 40L

            match min nodes[f].Variable nodes[g].Variable with
            | LeafVariable -> this.Leaf(join nodes[f].Low nodes[g].Low)
            | top -> test top (visit (lowOf top f) (lowOf top g)) (visit (highOf top f) (highOf top g))

        visit

    /// A function that brings diagrams here from another store, renumbering their variables.
    member this.Importer(source: Diagrams, rename: int -> int) : int -> int =
        source.Folder(this.Leaf, fun variable low high -> choose (this.Literal(rename variable, true)) high low)

    /// The leaf for a letter whose bit i is variable i.
    member _.Evaluate(f: int, letter: uint64) : int =
        let all = nodes
        let mutable node = all[f]

        while node.Variable <> LeafVariable do
            node <- all[if (letter >>> node.Variable) &&& 1UL = 0UL then node.Low else node.High]

        node.Low

    /// The leaf for a letter in which variable i has the value `letter[i]`.
    member _.Evaluate(f: int, letter: ReadOnlySpan<bool>) : int =
        let all = nodes
        let mutable node = all[f]

        while node.Variable <> LeafVariable do
            node <- all[if letter[node.Variable] then node.High else node.Low]

        node.Low
