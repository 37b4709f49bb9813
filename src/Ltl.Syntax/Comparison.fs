namespace LtlPlan.Ltl.Syntax

open System
open System.Collections.Generic
open System.Globalization

/// What stands at the root of one side of a comparison.
type QuantityKind =
    /// A number.
    | Number = 0
    /// A named signal, such as a column of a trace.
    | Signal = 1
    /// Text in quotes. It stands alone on the right of == or !=, with a signal on the left.
    | Text = 2
    /// -a
    | Negate = 3
    /// a + b
    | Add = 4
    /// a - b
    | Subtract = 5
    /// a * b
    | Multiply = 6
    /// a / b
    | Divide = 7
    /// abs(a)
    | Abs = 8
    /// sqrt(a)
    | Sqrt = 9
    /// min(a, b)
    | Min = 10
    /// max(a, b)
    | Max = 11

/// One side of a comparison, or a part of one, as it was typed. Immutable.
[<Sealed>]
type Quantity internal (kind: QuantityKind, number: float, name: string, operands: Quantity[]) =
    member val internal Depth: int = operands |> Array.fold (fun depth part -> max depth (part.Depth + 1)) 0

    /// What stands at the root.
    member _.Kind: QuantityKind = kind

    /// The value of a number; 0 for any other quantity.
    member _.Number: float = number

    /// The name of a signal, or the text without its quotes; empty for any other quantity.
    member _.Name: string = name

    /// The operands from left to right.
    member _.Operands: IReadOnlyList<Quantity> = Array.AsReadOnly operands

    /// How tightly the root binds.
    member private _.Level: int =
        match kind with
        | QuantityKind.Add
        | QuantityKind.Subtract -> 0
        | QuantityKind.Multiply
        | QuantityKind.Divide -> 1
        | _ -> 2

    member internal _.Signals: string list =
        if kind = QuantityKind.Signal then [ name ] else operands |> Seq.collect _.Signals |> Seq.toList

    /// The value as a function of an array, in which `slotOf` gives each signal its place.
    member internal _.Compile(slotOf: string -> int) : float[] -> float =
        match kind, operands |> Array.map (fun part -> part.Compile slotOf) with
        | QuantityKind.Signal, _ ->
            let slot = slotOf name
            fun values -> values[slot]
        | QuantityKind.Negate, [| a |] -> fun values -> -(a values)
        | QuantityKind.Abs, [| a |] -> fun values -> abs (a values)
        | QuantityKind.Sqrt, [| a |] -> fun values -> sqrt (a values)
        | QuantityKind.Add, [| a; b |] -> fun values -> a values + b values
        | QuantityKind.Subtract, [| a; b |] -> fun values -> a values - b values
        | QuantityKind.Multiply, [| a; b |] -> fun values -> a values * b values
        | QuantityKind.Divide, [| a; b |] -> fun values -> a values / b values
        | QuantityKind.Min, [| a; b |] -> fun values -> Math.Min(a values, b values)
        | QuantityKind.Max, [| a; b |] -> fun values -> Math.Max(a values, b values)
        | _ -> fun _ -> number

    /// The quantity as it is written inside braces.
    override this.ToString() : string =
        let operand (index: int) (level: int) =
            let text = operands[index].ToString()
            if operands[index].Level < level then "(" + text + ")" else text

        let infix (sign: string) = operand 0 this.Level + sign + operand 1 (this.Level + 1)

        match kind with
        | QuantityKind.Number -> number.ToString("R", CultureInfo.InvariantCulture)
        | QuantityKind.Signal -> Lexer.spell name
        | QuantityKind.Text -> Lexer.quote name
        | QuantityKind.Negate -> "-" + operand 0 2
        | QuantityKind.Add -> infix " + "
        | QuantityKind.Subtract -> infix " - "
        | QuantityKind.Multiply -> infix " * "
        | QuantityKind.Divide -> infix " / "
        | _ -> kind.ToString().ToLowerInvariant() + "(" + String.Join<Quantity>(", ", operands) + ")"

/// How the left side of a comparison stands to the right.
type Relation =
    /// &lt;
    | Less = 0
    /// &lt;=
    | LessOrEqual = 1
    /// ==
    | Equal = 2
    /// !=
    | NotEqual = 3
    /// >=
    | GreaterOrEqual = 4
    /// >
    | Greater = 5

/// A proposition such as speed > 3, whose truth follows from the values of signals. Immutable.
[<Sealed>]
type Comparison internal (left: Quantity, relation: Relation, right: Quantity) =
    /// The side before the relation.
    member _.Left: Quantity = left

    /// How the sides are compared.
    member _.Relation: Relation = relation

    /// The side after the relation.
    member _.Right: Quantity = right

    member internal _.Signals: string list = List.distinct (left.Signals @ right.Signals)

    /// Whether it holds where the left side is below (-1), equal to (0) or above (1) the right.
    member internal _.HoldsFor(order: int) : bool =
        match relation with
        | Relation.Less -> order < 0
        | Relation.LessOrEqual -> order <= 0
        | Relation.Equal -> order = 0
        | Relation.NotEqual -> order <> 0
        | Relation.GreaterOrEqual -> order >= 0
        | _ -> order > 0

    /// The comparison as it is written in a formula, which is also its name as a proposition.
    override _.ToString() : string =
        let sign = [| " < "; " <= "; " == "; " != "; " >= "; " > " |][int relation]
        let isEquality = relation = Relation.Equal || relation = Relation.NotEqual

        // After == and !=, a name in quotes would be text.
        if isEquality && right.Kind = QuantityKind.Signal && not (Lexer.isPlainName right.Name) then
            "{" + left.ToString() + sign + "(" + right.ToString() + ")}"
        elif left.Depth + right.Depth > 0 then
            "{" + left.ToString() + sign + right.ToString() + "}"
        else
            left.ToString() + sign + right.ToString()
