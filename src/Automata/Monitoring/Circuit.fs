namespace LtlPlan.Automata

open System
open System.Collections.Generic
open LtlPlan.Ltl.Syntax

/// Puts together the gates of a formula, each after its operands.
[<Sealed>]
type internal Wiring(moment: Moment, positionOf: string -> int) =
    let gates = List<Gate>()
    let wires = Dictionary<Term, Wire>()
    let inputs = Dictionary<Term, string list option>()
    let oneRow = Distance.Of(Window.steps 1)

    let add (gate: Gate) =
        gates.Add gate
        { Gate = gate; Sign = 1 }

    let kept (wire: Wire) =
        wire.Gate.IsKept <- true
        wire

    let always = add (TableGate(moment, [||], 1UL))

    /// The variables of a Boolean formula that fits into one table.
    let rec inputsOf (term: Term) : string list option =
        memoized inputs term (fun () ->
            let parts = Recursion.guard (fun () -> Array.map inputsOf term.Operands)

            if term.Name <> "" then
                Some [ term.Name ]
            elif Term.looksAhead term || Term.looksBack term || Array.contains None parts then
                None
            else
                Some(parts |> Seq.collect Option.get |> Seq.distinct |> Seq.toList)
                |> Option.filter (fun names -> names.Length <= 6))

    let table (names: string list) (root: Term) =
        let known = Dictionary<Term, uint64>()

        let column (name: string) =
            let bit = names.Length - 1 - List.findIndex ((=) name) names
            seq { 0..63 } |> Seq.sumBy (fun index -> uint64 ((index >>> bit) &&& 1) <<< index)

        let rec bits (term: Term) =
            memoized known term (fun () ->
                match term.Operator, Recursion.guard (fun () -> Array.map bits term.Operands) with
                | Operator.True, _ -> UInt64.MaxValue
                | Operator.False, _ -> 0UL
                | Operator.Not, [| a |] -> ~~~a
                | Operator.And, all -> Array.reduce (&&&) all
                | Operator.Or, all -> Array.reduce (|||) all
                | Operator.Implies, [| a; b |] -> ~~~a ||| b
                | Operator.Equivalent, [| a; b |] -> ~~~(a ^^^ b)
                | Operator.Xor, [| a; b |] -> a ^^^ b
                | _ -> column term.Name)

        add (TableGate(moment, [| for name in names -> positionOf name |], bits root))

    let boolean (isXor: bool) (a: Wire) (b: Wire) =
        let arePrompt = a.Gate.IsPrompt && b.Gate.IsPrompt
        add (if arePrompt then BooleanGate(moment, isXor, a, b) else BooleanGate(moment, isXor, kept a, kept b))

    let both = boolean false
    let either (a: Wire) (b: Wire) = (both a.Negated b.Negated).Negated

    /// a U[..] b or a S[..] b. Of late operands, a U[m..n] b is F[m..n] b & a U[m..] b, and a U[m..] b says that
    /// a & X(a U b) holds at every row nearer than m.
    let rec until (ahead: bool) (distance: Distance) (a: Wire) (b: Wire) : Wire =
        if a.Gate.IsPrompt && b.Gate.IsPrompt then
            if ahead then add (UntilGate(moment, distance, a, b)) else add (SinceGate(moment, distance, a, b))
        elif distance.IsAny then
            add (ChainGate(moment, (if ahead then 1L else -1L), kept a, kept b))
        elif obj.ReferenceEquals(a.Gate, always.Gate) && a.Sign > 0 then
            add (WindowGate(moment, ahead, distance, b))
        elif distance.IsBounded then
            both (until ahead distance always b) (until ahead { distance with IsBounded = false } a b)
        else
            let goesOn = both a (until ahead oneRow always (until ahead { distance with Least = Int128.Zero } a b))
            let nearer = { distance with IsBounded = true; Least = Int128.Zero; Most = distance.Least - Int128.One }
            (until ahead nearer always goesOn.Negated).Negated

    /// The Boolean operands of a conjunction or disjunction share a table if they fit.
    let grouped (term: Term) =
        match term.Operands |> Array.partition (inputsOf >> Option.isSome) with
        | plain, others when plain.Length > 1 && (inputsOf (Term.apply term.Operator plain)).IsSome ->
            Array.append [| Term.apply term.Operator plain |] others
        | _ -> term.Operands

    let combine (term: Term) (operands: Wire[]) =
        let reaches = until (Term.looksAhead term) (Distance.Of term.Window)

        match term.Operator, operands with
        | Operator.Not, [| a |] -> a.Negated
        | Operator.And, _ -> Array.reduce both operands
        | Operator.Or, _ -> Array.reduce either operands
        | Operator.Implies, [| a; b |] -> either a.Negated b
        | Operator.Xor, [| a; b |] -> boolean true a b
        | Operator.Equivalent, [| a; b |] -> (boolean true a b).Negated
        | Operator.Yesterday, [| a |] -> until false oneRow always a
        | (Operator.Next | Operator.Eventually | Operator.Once), [| a |] -> reaches always a
        | (Operator.WeakNext | Operator.Always | Operator.Historically), [| a |] -> (reaches always a.Negated).Negated
        | (Operator.Until | Operator.Since), [| a; b |] -> reaches a b
        | Operator.Release, [| a; b |] -> (reaches a.Negated b.Negated).Negated
        | Operator.WeakUntil, [| a; b |] -> (reaches b.Negated (both a.Negated b.Negated)).Negated
        | Operator.StrongRelease, [| a; b |] -> reaches b (both a b)
        | _ -> invalidOp $"{term.Operator} has {operands.Length} operands."

    let rec wire (term: Term) : Wire =
        memoized wires term (fun () ->
            match inputsOf term with
            | Some names -> table names term
            | None ->
                let isJunction = term.Operator = Operator.And || term.Operator = Operator.Or
                let operands = if isJunction then grouped term else term.Operands
                combine term (Recursion.guard (fun () -> Array.map wire operands)))

    /// The formula's output, and the gates that must see each row.
    member _.Build(term: Term) : Wire * Gate[] =
        let output = wire term

        if not always.Gate.IsKept then
            always.Gate.Put 1
            gates.Remove always.Gate |> ignore

        output, gates.ToArray()

/// Works out a formula's value at every row of a trace, as soon as the values of its parts settle it. No bound is
/// unrolled, so the work for a row does not depend on the bounds.
[<Sealed>]
type internal Circuit(term: Term, positionOf: string -> int) =
    let moment = Moment()
    let output, gates = Wiring(moment, positionOf).Build term
    let tables = gates |> Seq.filter (fun gate -> gate :? TableGate) |> Seq.cast<TableGate> |> Seq.toArray
    let others = gates |> Array.filter (fun gate -> not (gate :? TableGate))

    let forget () =
        for gate in gates do
            gate.FindOldest()

        for i in gates.Length - 1 .. -1 .. 0 do
            gates[i].Forget()

    /// The formula's values. Those of the newest row and of the rows that it has decided can be asked for.
    member _.Output: Wire = output

    member _.Step(letter: ReadOnlySpan<bool>, time: Int128) : unit =
        moment.Row <- moment.Row + 1L
        moment.Time <- time

        // Now and then is often enough.
        if moment.Row &&& 255L = 255L then forget ()

        for table in tables do
            table.Read letter

        for gate in others do
            gate.ClearDecisions()
            gate.Advance()

    /// Decides all open rows by the finite reading, in which only rows that exist count.
    member _.End() : unit =
        moment.Row <- moment.Row + 1L
        moment.HasEnded <- true

        for gate in others do
            gate.ClearDecisions()
            gate.End()
