namespace LtlPlan.Ltl.Syntax

open System
open System.Collections.Generic

/// An LTL formula as it was typed. Immutable; two formulas are equal when their trees are.
[<Sealed>]
type Formula internal (term: Term) =
    let operands = lazy (Array.AsReadOnly(Array.map Formula term.Operands))
    let propositions = lazy (Array.AsReadOnly(Variable.names (Term.propositions term)))

    static let read (text: string) (declared: string seq option) (limits: Limits) =
        let start = { Source = "formula"; Line = 1; Column = 1 }
        Parser.parse Parser.infixNotation text start (Option.map Names.index declared) limits |> fst

    static let windowed (operator: Operator) (window: Window) (operands: Formula[]) =
        let count = if operator = Operator.Until || operator = Operator.Since then 2 else 1

        let fits =
            match operator with
            | Operator.Next
            | Operator.WeakNext -> window = Window.steps window.First
            | _ -> Window.isTakenBy operator && not (Window.isEmpty window)

        if window.First < 0 || not fits || operands.Length <> count then
            invalidArg
                (nameof operator)
                $"{operator} does not take the bounds {Window.text window} and {operands.Length} operands."

        Formula(Term(operator, "", window, operands |> Array.map _.Term))

    member internal _.Term: Term = term

    /// The operator at the root.
    member _.Operator: Operator = term.Operator

    /// The operands from left to right; none for a proposition, a comparison or a constant.
    member _.Operands: IReadOnlyList<Formula> = operands.Value

    /// A proposition's name or a comparison's text; empty for any other formula.
    member _.Name: string = Variable.text term.Name

    /// The sides and the relation of a comparison; null for any other formula.
    member _.Comparison: Comparison | null = Option.toObj term.Comparison

    /// The first step ahead or back that the operator looks at: 1 for X, 0 for F, 2 for F[2..5] and O[2..5].
    member _.FirstStep: int = term.Window.First

    /// The last step ahead or back that the operator looks at; null where there is no bound in steps.
    member _.LastStep: Nullable<int> = ValueOption.toNullable term.Window.Last

    /// Where the operator's window starts, in seconds: 2 for F[2..5s]. Null unless its bounds measure time.
    member _.FirstSecond: Nullable<decimal> = term.Window.Seconds |> Option.map fst |> Option.toNullable

    /// Where the operator's window ends, in seconds; null where there is no such bound.
    member _.LastSecond: Nullable<decimal> = term.Window.Seconds |> Option.bind snd |> Option.toNullable

    /// Whether a bound anywhere in the formula measures time.
    member _.IsTimed: bool = Term.parts term |> Array.exists Term.isTimed

    /// The names and the texts of the comparisons in the formula, in order of first appearance.
    member _.Propositions: IReadOnlyList<string> = propositions.Value

    /// Reads a formula. A broken one is an InputException with its line and column.
    static member Parse(text: string) : Formula = Formula(read text None Limits.Default)

    /// Reads a formula under other limits of nesting and bounds.
    static member Parse(text: string, limits: Limits) : Formula = Formula(read text None limits)

    /// Reads a formula that may use only the declared names. A declared name such as "Fp" is never split.
    static member Parse(text: string, declared: IEnumerable<string>) : Formula =
        Formula(read text (Some declared) Limits.Default)

    /// Reads a formula with declared names, under other limits.
    static member Parse(text: string, declared: IEnumerable<string>, limits: Limits) : Formula =
        Formula(read text (Some declared) limits)

    /// The constant true or false.
    static member Constant(value: bool) : Formula = Formula(Term.constant value)

    /// A proposition, whose name may be any text on one line.
    static member Proposition(name: string) : Formula =
        if name = "" || name.AsSpan().ContainsAny('\n', '\r') then
            invalidArg (nameof name) "A name is one line of text, and not empty."

        Formula(Term.proposition name)

    /// An operator applied to as many operands as it takes.
    static member Apply(operator: Operator, [<ParamArray>] operands: Formula[]) : Formula =
        let fits =
            match operator with
            | Operator.And
            | Operator.Or -> operands.Length >= 2
            | _ when Seq.contains operator Lexer.prefixWords.Values -> operands.Length = 1
            | Operator.Equivalent -> operands.Length = 2
            | _ -> operands.Length = 2 && Seq.contains operator Lexer.infixWords.Values

        if not fits then
            invalidArg (nameof operands) $"{operator} does not take {operands.Length} operands."

        Formula(Term.apply operator (operands |> Array.map _.Term))

    /// F, G, O or H over the steps first..last, where last may be null; or X[n] or WX[n], where both are n.
    static member Bounded(operator: Operator, first: int, last: Nullable<int>, operand: Formula) : Formula =
        windowed operator (Window.ofSteps first (ValueOption.ofNullable last)) [| operand |]

    /// U or S over the steps first..last, where last may be null.
    static member Bounded
        (operator: Operator, first: int, last: Nullable<int>, left: Formula, right: Formula)
        : Formula =
        windowed operator (Window.ofSteps first (ValueOption.ofNullable last)) [| left; right |]

    /// F, G, U, O, H or S over the seconds first..last, where last may be null.
    static member Timed
        (operator: Operator, first: decimal, last: Nullable<decimal>, [<ParamArray>] operands: Formula[])
        : Formula =
        ArgumentOutOfRangeException.ThrowIfNegative(first, nameof first)
        ArgumentOutOfRangeException.ThrowIfGreaterThan(last.GetValueOrDefault first, Window.maxSeconds (), nameof last)
        windowed operator (Window.ofSeconds first (Option.ofNullable last)) operands

    /// The reading with every operand in parentheses, which no choice of precedence can change.
    member _.ToParenthesizedString() : string = Printer.print true term

    /// Text that parses back to an equal formula.
    override _.ToString() : string = Printer.print false term

    /// Whether the other is a formula with the same tree.
    override _.Equals(other: objnull) : bool =
        match other with
        | :? Formula as that -> term.Equals that.Term
        | _ -> false

    /// A hash of the tree.
    override _.GetHashCode() : int = term.GetHashCode()
