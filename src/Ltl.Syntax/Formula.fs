namespace LtlPlan.Ltl.Syntax

open System
open System.Collections.Generic

/// An LTL formula as it was typed. Immutable; two formulas are equal when their trees are.
[<Sealed>]
type Formula internal (term: Term) =
    let operands = lazy (Array.AsReadOnly(Array.map Formula term.Operands))
    let propositions = lazy (Array.AsReadOnly(Term.propositions term))

    static let read (text: string) (declared: string seq option) (limits: Limits) =
        let start = { Source = "formula"; Line = 1; Column = 1 }
        Parser.parse text start (Option.map Names.index declared) limits |> fst

    member internal _.Term: Term = term

    /// The operator at the root.
    member _.Operator: Operator = term.Operator

    /// The operands from left to right; none for a proposition or a constant.
    member _.Operands: IReadOnlyList<Formula> = operands.Value

    /// A proposition's name; empty for any other formula.
    member _.Name: string = term.Name

    /// The first step ahead that X, WX, F or G looks at: 1 for X, 0 for F, 2 for F[2..5].
    member _.FirstStep: int = term.Window.First

    /// The last step ahead that X, WX, F or G looks at; null where there is no bound.
    member _.LastStep: Nullable<int> = ValueOption.toNullable term.Window.Last

    /// The names in the formula, in order of first appearance.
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

    /// F[first..last] or G[first..last], where last may be null; or X[n] or WX[n], where both are n.
    static member Bounded(operator: Operator, first: int, last: Nullable<int>, operand: Formula) : Formula =
        let fits =
            match operator with
            | Operator.Next
            | Operator.WeakNext -> last = Nullable first
            | Operator.Eventually
            | Operator.Always -> last.GetValueOrDefault first >= first
            | _ -> false

        if first < 0 || not fits then
            invalidArg (nameof operator) $"{operator} does not take the bounds {first}..{last}."

        Formula(Term(operator, "", { First = first; Last = ValueOption.ofNullable last }, [| operand.Term |]))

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
