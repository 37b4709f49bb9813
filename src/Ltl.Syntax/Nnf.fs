namespace LtlPlan.Ltl.Syntax

open System
open System.Collections.Generic

/// The root of a formula in negation normal form. F a is true U a, and G a is false R a.
[<NoComparison>]
type internal Shape =
    | Constant of bool
    | Literal of variable: int * positive: bool
    | And of Nnf list
    | Or of Nnf list
    | Next of strong: bool * Nnf
    | Until of Nnf * Nnf
    | WeakUntil of Nnf * Nnf
    | Release of Nnf * Nnf
    | StrongRelease of Nnf * Nnf
    /// F[0..n]
    | Within of int * Nnf
    /// G[0..n]
    | Throughout of int * Nnf

/// What the syntax alone guarantees about a formula on infinite words.
and [<Flags>] internal Traits =
    | None = 0
    | Boolean = 1
    /// Equivalent to F of itself.
    | Eventual = 2
    /// Equivalent to G of itself.
    | Universal = 4
    | Safety = 8
    | Guarantee = 16
    /// A Boolean combination of safety and guarantee formulas.
    | Obligation = 32

/// A formula in negation normal form. Equal formulas of one store are one object.
and [<Sealed>] internal Nnf(id: int, shape: Shape, traits: Traits) =
    member _.Id: int = id
    member _.Shape: Shape = shape
    member _.Traits: Traits = traits
    member _.Is(wanted: Traits) : bool = traits &&& wanted = wanted
    override _.GetHashCode() = id
    override this.Equals other = obj.ReferenceEquals(this, other)

[<AutoOpen>]
module internal NnfPatterns =
    let (|Is|) (formula: Nnf) : Shape = formula.Shape

    let (|Eventually|_|) (formula: Nnf) : Nnf option =
        match formula.Shape with
        | Until(Is(Constant true), inner) -> Some inner
        | _ -> None

    let (|Always|_|) (formula: Nnf) : Nnf option =
        match formula.Shape with
        | Release(Is(Constant false), inner) -> Some inner
        | _ -> None

    let conjuncts (formula: Nnf) : Nnf list =
        match formula.Shape with
        | And parts -> parts
        | _ -> [ formula ]

    let disjuncts (formula: Nnf) : Nnf list =
        match formula.Shape with
        | Or parts -> parts
        | _ -> [ formula ]

/// Shares equal formulas, and works out their traits.
[<Sealed>]
type internal NnfStore() =
    let nodes = Dictionary<Shape, Nnf>(HashIdentity.Structural)
    let longest = Dictionary<Nnf, int>()

    static let bounded = Traits.Safety ||| Traits.Guarantee ||| Traits.Obligation
    static let all = bounded ||| Traits.Boolean ||| Traits.Eventual ||| Traits.Universal
    static let provided (condition: bool) (traits: Traits) = if condition then traits else Traits.None
    static let both (a: Nnf) (b: Nnf) (kind: Traits) = provided (a.Is kind && b.Is kind) (kind ||| Traits.Obligation)

    static let traitsOf (shape: Shape) =
        match shape with
        | Constant _ -> all
        | Literal _ -> bounded ||| Traits.Boolean
        | And parts
        | Or parts -> parts |> List.fold (fun traits part -> traits &&& part.Traits) all
        | Next(_, a) -> a.Traits &&& ~~~Traits.Boolean
        | Within(_, a)
        | Throughout(_, a) -> a.Traits &&& bounded
        | Until(Is(Constant true) as a, b) ->
            Traits.Eventual ||| (b.Traits &&& Traits.Universal) ||| both a b Traits.Guarantee
        | Release(Is(Constant false) as a, b) ->
            Traits.Universal ||| (b.Traits &&& Traits.Eventual) ||| both a b Traits.Safety
        | Until(a, b)
        | StrongRelease(a, b) -> both a b Traits.Guarantee
        | Release(a, b)
        | WeakUntil(a, b) -> both a b Traits.Safety

    /// The formula of this shape, unsimplified.
    member _.Make(shape: Shape) : Nnf =
        match nodes.TryGetValue shape with
        | true, node -> node
        | _ ->
            match shape with
            | Within(steps, a) -> longest[a] <- max steps (longest.GetValueOrDefault(a, 0))
            | _ -> ()

            let node = Nnf(nodes.Count, shape, traitsOf shape)
            nodes[shape] <- node
            node

    /// The largest n for which F[0..n] of this formula has been made.
    member _.LongestDeadline(formula: Nnf) : int = longest.GetValueOrDefault(formula, 0)
