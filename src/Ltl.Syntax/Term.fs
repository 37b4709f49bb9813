namespace LtlPlan.Ltl.Syntax

open System
open System.Collections.Generic

/// What stands at the root of a formula.
type Operator =
    /// The constant true.
    | True = 0
    /// The constant false.
    | False = 1
    /// A named proposition.
    | Proposition = 2
    /// Negation.
    | Not = 3
    /// Conjunction of two or more operands.
    | And = 4
    /// Disjunction of two or more operands.
    | Or = 5
    /// Implication.
    | Implies = 6
    /// Equivalence.
    | Equivalent = 7
    /// Exclusive or.
    | Xor = 8
    /// X and X[n]: that step exists, and the operand holds there.
    | Next = 9
    /// WX and WX[n]: the operand holds at that step if it exists.
    | WeakNext = 10
    /// F and F[a..b].
    | Eventually = 11
    /// G and G[a..b].
    | Always = 12
    /// a U b: b comes, and a holds before it.
    | Until = 13
    /// a R b: b holds up to and including the first a, or for ever.
    | Release = 14
    /// a W b: a holds before the first b, or for ever.
    | WeakUntil = 15
    /// a M b: a comes, and b holds up to and including it.
    | StrongRelease = 16
    /// Y: there was a previous step, and the operand held there.
    | Yesterday = 17
    /// O: now or at some earlier step.
    | Once = 18
    /// H: now and at every earlier step.
    | Historically = 19
    /// a S b: b held at some step up to now, and a at every step after it.
    | Since = 20

/// The steps ahead that X, WX, F or G looks at. Other operators look at all steps.
[<Struct>]
type internal Window = { First: int; Last: int voption }

/// A formula as typed: an immutable tree that caches its hash and depth.
[<Sealed>]
type internal Term(operator: Operator, name: string, window: Window, operands: Term[]) =
    let hashCode =
        operands
        |> Array.fold (fun sum term -> HashCode.Combine(sum, term)) (HashCode.Combine(operator, name, window))

    member _.Operator = operator
    member _.Name = name
    member _.Window = window
    member _.Operands = operands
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

module internal Term =
    let steps (count: int) : Window = { First = count; Last = ValueSome count }

    /// The window of an operator written without brackets.
    let plainWindow (operator: Operator) : Window =
        match operator with
        | Operator.Next
        | Operator.WeakNext -> steps 1
        | _ -> { First = 0; Last = ValueNone }

    let apply (operator: Operator) (operands: Term[]) : Term = Term(operator, "", plainWindow operator, operands)

    let constant (value: bool) : Term = apply (if value then Operator.True else Operator.False) [||]

    let proposition (name: string) : Term = Term(Operator.Proposition, name, plainWindow Operator.Proposition, [||])

    /// The names in a term, in order of first appearance.
    let propositions (root: Term) : string[] =
        let names = List<string>()
        let seen = HashSet<Term>()

        let rec visit (term: Term) =
            if seen.Add term then
                if term.Operator = Operator.Proposition then names.Add term.Name
                Recursion.guard (fun () -> Array.iter visit term.Operands)

        visit root
        names.ToArray()
