namespace LtlPlan.Ltl.Syntax

open System.Collections.Generic

/// Implication that can be read off the syntax, after Somenzi and Bloem, "Efficient Büchi automata from LTL
/// formulae" (CAV 2000). A yes holds on finite and on infinite words; a no means nothing.
[<Sealed>]
type internal Implication() =
    /// Past this many pairs the answer is no, which keeps the cost of a huge formula linear.
    static let maxPairs = 200_000

    let known = Dictionary<struct (int * int), bool>()

    let rec implies (f: Nnf) (g: Nnf) : bool =
        match known.TryGetValue(struct (f.Id, g.Id)) with
        | true, answer -> answer
        | _ when f.Id = g.Id -> true
        | _ when known.Count > maxPairs -> false
        | _ ->
            let answer = Recursion.guard (fun () -> byLeft f g || byRight f g || byBoth f g)
            known[struct (f.Id, g.Id)] <- answer
            answer

    and byLeft f g =
        match f.Shape with
        | Constant value -> not value
        | And parts -> parts |> List.exists (fun part -> implies part g)
        | Or parts -> parts |> List.forall (fun part -> implies part g)
        | Until(a, b)
        | WeakUntil(a, b) -> implies a g && implies b g
        | Release(_, b)
        | StrongRelease(_, b)
        | Throughout(_, b) -> implies b g
        | _ -> false

    and byRight f g =
        match g.Shape with
        | Constant value -> value
        | And parts -> List.forall (implies f) parts
        | Or parts -> List.exists (implies f) parts
        | Until(_, b)
        | WeakUntil(_, b)
        | Within(_, b) -> implies f b
        | Release(a, b)
        | StrongRelease(a, b) -> implies f a && implies f b
        | _ -> false

    and byBoth f g =
        match f.Shape, g.Shape with
        | Next(strong, a), Next(needed, b) -> (strong || not needed) && implies a b
        | Until(a, b), Until(c, d)
        | (Until(a, b) | WeakUntil(a, b)), WeakUntil(c, d)
        | StrongRelease(a, b), StrongRelease(c, d)
        | (Release(a, b) | StrongRelease(a, b)), Release(c, d) when implies a c && implies b d -> true
        | Release(Is(Constant false), a), WeakUntil(b, _) -> implies a b
        | (Until(_, a) | StrongRelease(a, _) | Next(true, a) | Within(_, a)), Until(Is(Constant true), _) -> implies a g
        | Release(Is(Constant false), _), (Release(_, b) | Next(false, b) | Throughout(_, b)) -> implies f b
        | Within(m, a), Within(n, b) -> m <= n && implies a b
        | Throughout(m, a), Throughout(n, b) -> m >= n && implies a b
        | _ -> false

    member _.Holds(premise: Nnf, conclusion: Nnf) : bool = implies premise conclusion
