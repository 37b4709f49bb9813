namespace LtlPlan.Automata

open System
open System.Collections.Generic
open LtlPlan.Ltl.Syntax

/// How the rules read a column.
[<Flags>]
type internal Uses =
    | None = 0
    | Truth = 1
    | Number = 2
    | Text = 4

/// A comparison, ready to be evaluated. Bits 0, 1 and 2 of `Holds` are its truth for a left side below, at and above
/// the right.
[<NoComparison; NoEquality>]
type internal Gauge = { Position: int; Atom: Term; Left: float[] -> float; Right: float[] -> float; Holds: int }

/// The current row of a trace: the values of the signals, and the letter that follows from them.
[<Sealed>]
type internal Sample(specification: Specification, error: string -> exn) =
    let signals = Seq.toArray specification.Signals
    let slots = Dictionary(signals |> Seq.mapi (fun slot name -> KeyValuePair(name, slot)))
    let atoms = specification.Atoms
    let letter = Array.create atoms.Length false
    let numbers = Array.create signals.Length 0.0
    let texts = Array.create signals.Length ""
    let uses = Array.create signals.Length Uses.None
    let positions = Array.create signals.Length -1
    let measured, matched = List<Gauge>(), List<struct (int * int * string * bool)>()

    do
        for position, atom in Seq.indexed atoms do
            let mark (how: Uses) =
                for signal in Term.signals atom do
                    uses[slots[signal]] <- uses[slots[signal]] ||| how

            match atom.Comparison with
            | None ->
                mark Uses.Truth
                positions[slots[atom.Name]] <- position
            | Some compared when compared.Right.Kind = QuantityKind.Text ->
                mark Uses.Text
                let text = Names.canonical compared.Right.Name
                matched.Add(struct (position, slots[compared.Left.Name], text, compared.HoldsFor 0))
            | Some compared ->
                mark Uses.Number

                measured.Add
                    { Position = position
                      Atom = atom
                      Left = compared.Left.Compile(fun name -> slots[name])
                      Right = compared.Right.Compile(fun name -> slots[name])
                      Holds = List.sumBy (fun bit -> if compared.HoldsFor(bit - 1) then 1 <<< bit else 0) [ 0; 1; 2 ] }

    let gauges, matches = measured.ToArray(), matched.ToArray()

    let refuse (slot: int) (found: string) (how: Uses) =
        let what = if found = "" then "is empty" else $"is '{Names.excerpt found}'"

        let advice =
            match how with
            | Uses.Truth when Values.isNumeral found ->
                $"write 1 or 0, or compare it, as in {Lexer.spell signals[slot]} > 0"
            | Uses.Truth -> "write 1 or 0, true or false, or yes or no"
            | Uses.Number -> "a rule needs a number here"
            | _ -> "a rule needs text here"

        error $"'{Names.excerpt signals[slot]}' {what}; {advice}"

    member _.Signals: string[] = signals
    member _.Letter: bool[] = letter
    member _.UsesOf(slot: int) : Uses = uses[slot]

    /// The place in the letter of a signal that is read only as true or false.
    member _.TruthPosition(slot: int) : int option = if uses[slot] = Uses.Truth then Some positions[slot] else None

    /// Takes a signal's value from text without quotes, whose plain reading is given.
    member _.Take(slot: int, cell: ReadOnlySpan<char>, read: Values.Plain) : unit =
        let how = uses[slot]

        if how &&& Uses.Truth <> Uses.None then
            match Cells.truth cell with
            | ValueSome truth -> letter[positions[slot]] <- truth
            | ValueNone -> raise (refuse slot (cell.ToString()) Uses.Truth)

        if how &&& Uses.Number <> Uses.None then
            numbers[slot] <- Values.number cell read
            if Double.IsNaN numbers[slot] then raise (refuse slot (cell.ToString()) Uses.Number)

        if how &&& Uses.Text <> Uses.None then
            if cell.IsEmpty || cell.SequenceEqual("NaN".AsSpan()) then
                raise (refuse slot (cell.ToString()) Uses.Text)

            if not (cell.SequenceEqual(texts[slot].AsSpan())) then
                texts[slot] <- Names.canonical (cell.ToString())

    member _.Take(slot: int, value: float) : unit =
        let how = uses[slot]
        numbers[slot] <- value

        if how &&& Uses.Truth <> Uses.None then
            if value <> 0.0 && value <> 1.0 then raise (refuse slot (string value) Uses.Truth)
            letter[positions[slot]] <- value = 1.0

        if how &&& Uses.Text <> Uses.None then raise (refuse slot (string value) Uses.Text)
        if Double.IsNaN value then raise (refuse slot "NaN" Uses.Number)

    /// Works out the comparisons, once every signal has its value.
    member _.Compare() : unit =
        for gauge in gauges do
            let left, right = gauge.Left numbers, gauge.Right numbers

            if Double.IsNaN left || Double.IsNaN right then
                raise (error $"a side of '{Names.excerpt (Variable.text gauge.Atom.Name)}' is not a number here")

            let order = (if left >= right then 1 else 0) + (if left > right then 1 else 0)
            letter[gauge.Position] <- (gauge.Holds >>> order) &&& 1 = 1

        for struct (position, slot, text, ifEqual) in matches do
            letter[position] <- String.Equals(texts[slot], text) = ifEqual

    /// A signal's value as a number, which for one that is only true or false is 1 or 0.
    member _.NumberOf(slot: int) : float =
        if uses[slot] <> Uses.Truth then numbers[slot]
        elif letter[positions[slot]] then 1.0
        else 0.0

    member _.TextOf(slot: int) : string = texts[slot]

    /// A row from what NumberOf and TextOf gave for it.
    member _.ToRow
        (step: int64, time: Int128 voption, date: string | null, number: int -> float, text: int -> string)
        : TraceRow =
        let value (slot: int) (how: Uses) : obj =
            if how = Uses.Truth then number slot = 1.0
            elif how.HasFlag Uses.Text then text slot
            else number slot

        TraceRow(step, time, date, signals, Array.mapi value uses)
