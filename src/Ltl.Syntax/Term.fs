namespace LtlPlan.Ltl.Syntax

open System
open System.Collections.Generic

/// A formula as typed: an immutable tree that caches its hash and depth. The name of a comparison is its variable.
[<Sealed>]
type internal Term(operator: Operator, name: string, window: Window, operands: Term[], comparison: Comparison option) =
    let hashCode =
        operands
        |> Array.fold (fun sum term -> HashCode.Combine(sum, term)) (HashCode.Combine(operator, name, window))

    new(operator: Operator, name: string, window: Window, operands: Term[]) =
        Term(operator, name, window, operands, None)

    member _.Operator = operator
    member _.Name = name
    member _.Window = window
    member _.Operands = operands
    member _.Comparison = comparison
    member val Depth: int = operands |> Array.fold (fun depth term -> max depth (term.Depth + 1)) 0

    override _.GetHashCode() = hashCode

    override this.Equals other =
        match other with
        | :? Term as that ->
            obj.ReferenceEquals(this, that)
            || hashCode = that.GetHashCode()
               && (operator, name, window) = (that.Operator, that.Name, that.Window)
               && Recursion.guard (fun () -> operands = that.Operands)
        | _ -> false

/// The variables of a formula are its names and its comparisons. That of a comparison is its text after a line break,
/// which no name has, so x > 3 and the name "x > 3" stay apart.
module internal Variable =
    let ofComparison (comparison: Comparison) : string = "\n" + comparison.ToString()
    let isComparison (variable: string) : bool = variable.StartsWith '\n'

    /// Whether it is a comparison without braces.
    let isBareComparison (variable: string) : bool = isComparison variable && not (variable.EndsWith '}')

    /// The name, or the comparison's text.
    let text (variable: string) : string = if isComparison variable then variable.Substring 1 else variable

    /// The variable as it is written in a formula.
    let spell (variable: string) : string = if isComparison variable then text variable else Lexer.spell variable

    /// The names of the variables as propositions. A comparison that reads like one of the names gets parentheses.
    let names (variables: string[]) : string[] =
        let rec unused (name: string) = if Array.contains name variables then unused ("(" + name + ")") else name
        variables |> Array.map (fun variable -> if isComparison variable then unused (text variable) else variable)

module internal Term =
    let apply (operator: Operator) (operands: Term[]) : Term = Term(operator, "", Window.plain operator, operands)

    let constant (value: bool) : Term = apply (if value then Operator.True else Operator.False) [||]

    let proposition (name: string) : Term = Term(Operator.Proposition, name, Window.plain Operator.Proposition, [||])

    let comparison (typed: Comparison) : Term =
        Term(Operator.Comparison, Variable.ofComparison typed, Window.plain Operator.Comparison, [||], Some typed)

    /// The conjunction or disjunction of any number of terms.
    let junction (operator: Operator) (operands: Term[]) : Term =
        match operands with
        | [||] -> constant (operator = Operator.And)
        | [| only |] -> only
        | _ -> apply operator operands

    /// The term and all those in it, once each, in order of first appearance.
    let parts (root: Term) : Term[] =
        let found, seen = List<Term>(), HashSet<Term>()

        let rec visit (term: Term) =
            if seen.Add term then
                found.Add term
                Recursion.guard (fun () -> Array.iter visit term.Operands)

        visit root
        found.ToArray()

    /// The propositions and comparisons in a term, in order of first appearance.
    let atoms (root: Term) : Term[] = parts root |> Array.filter (fun term -> term.Name <> "")

    /// The variables in a term, in order of first appearance.
    let propositions (root: Term) : string[] = atoms root |> Array.map _.Name

    /// The names whose values decide a proposition or a comparison.
    let signals (atom: Term) : string list =
        match atom.Comparison with
        | Some compared -> compared.Signals
        | None -> [ atom.Name ]

    let looksBack (term: Term) : bool = term.Operator >= Operator.Yesterday && term.Operator <= Operator.Since
    let looksAhead (term: Term) : bool = term.Operator >= Operator.Next && term.Operator <= Operator.StrongRelease
    let isTimed (term: Term) : bool = term.Window.Seconds.IsSome
