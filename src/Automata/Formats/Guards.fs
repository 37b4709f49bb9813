namespace LtlPlan.Automata

open System.Collections.Generic
open LtlPlan.Ltl.Syntax

/// How one format writes a Boolean expression.
[<NoComparison; NoEquality>]
type internal GuardSyntax =
    { Variables: string[]
      True: string
      And: string
      Or: string }

    /// The syntax of formulas.
    static member Formula(variables: string[]) : GuardSyntax =
        let operand (variable: string) =
            if Variable.isBareComparison variable then "(" + Variable.text variable + ")" else Variable.spell variable

        { Variables = Array.map operand variables; True = "true"; And = " & "; Or = " | " }

/// Writes guards as text: as an irredundant sum of products where that is short, and else factored. For one thread.
[<Sealed>]
type internal GuardWriter(diagrams: Diagrams, syntax: GuardSyntax) =
    /// The most products in a sum that is not worth factoring.
    static let shortSum = 32
    static let longestSum = 100_000
    static let workPerCharacter = 2L

    let texts = Dictionary<int, string>()
    let positive = syntax.Variables
    let negative = positive |> Array.map ((+) "!")

    let product (reversed: string list) =
        if reversed.IsEmpty then syntax.True else String.concat syntax.And (List.rev reversed)

    /// The text of a guard that is one product, as most are.
    let rec asProduct (literals: string list) (guard: int) : string option =
        match diagrams.Nodes[guard] with
        | { Variable = LeafVariable } -> Some(product literals)
        | { Low = Never } as node -> asProduct (positive[node.Variable] :: literals) node.High
        | { High = Never } as node -> asProduct (negative[node.Variable] :: literals) node.Low
        | _ -> None

    /// Minato, "Fast generation of irredundant sum-of-products forms from binary decision diagrams" (SASIMI 1992).
    /// None once there are more than `most` products.
    let sumOfProducts (most: int) (guard: int) : string option =
        let products = List<string list>()

        let rec cover (lower: int) (upper: int) (literals: string list) : int =
            if lower = Never || products.Count > most then
                Never
            elif upper = Anything then
                products.Add literals
                Anything
            else
                Recursion.guard (fun () -> split lower upper literals)

        and split lower upper literals =
            diagrams.Budget.Spend 12L
            let variable = min diagrams.Nodes[lower].Variable diagrams.Nodes[upper].Variable
            let struct (lowerOff, lowerOn) = diagrams.Split(variable, lower)
            let struct (upperOff, upperOn) = diagrams.Split(variable, upper)
            let off = cover (diagrams.Without(lowerOff, upperOn)) upperOff (negative[variable] :: literals)
            let on = cover (diagrams.Without(lowerOn, upperOff)) upperOn (positive[variable] :: literals)
            let left = diagrams.Or(diagrams.Without(lowerOff, off), diagrams.Without(lowerOn, on))
            diagrams.Or(diagrams.Test(variable, off, on), cover left (diagrams.And(upperOff, upperOn)) literals)

        cover guard guard [] |> ignore
        if products.Count > most then None else Some(products |> Seq.map product |> String.concat syntax.Or)

    /// A node below the root that every path passes unless it ends in `escape`, and the guard above that node.
    let bottleneck (escape: int) (guard: int) : (int * int) option =
        let frontier = SortedSet<struct (int * int)>()

        let reach (node: int) =
            if node <> escape then frontier.Add(struct (diagrams.Nodes[node].Variable, node)) |> ignore

        let rec descend (node: int) =
            reach diagrams.Nodes[node].Low
            reach diagrams.Nodes[node].High
            let struct (variable, next) = Seq.head frontier
            frontier.Remove(struct (variable, next)) |> ignore

            if variable = LeafVariable then None
            elif frontier.Count = 0 then Some next
            else descend next

        descend guard
        |> Option.map (fun neck ->
            let cut = diagrams.Nodes[neck].Variable

            let above =
                diagrams.Folder(
                    id,
                    fun variable low high -> if variable >= cut then 1 - escape else diagrams.Test(variable, low, high)
                )

            above guard, neck)

    let rec write (guard: int) : string =
        let text =
            memoized texts guard (fun () ->
                match asProduct [] guard |> Option.orElseWith (fun () -> sumOfProducts shortSum guard) with
                | Some text -> text
                | None -> Recursion.guard (fun () -> factor guard))

        diagrams.Budget.Spend(workPerCharacter * int64 text.Length)
        text

    and factor (guard: int) : string =
        match bottleneck Never guard, bottleneck Anything guard with
        | Some(above, below), _ -> $"({write above}){syntax.And}({write below})"
        | _, Some(above, below) -> $"{write above}{syntax.Or}{write below}"
        | _ ->
            sumOfProducts longestSum guard
            |> Option.defaultWith (fun () ->
                raise (LtlPlan.InputException $"a guard is too long to print: it has more than {longestSum} terms"))

    /// The guard must not be Never.
    member _.Write(guard: int) : string = write guard
