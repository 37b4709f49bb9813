namespace LtlPlan.Ltl.Syntax

/// Builds formulas and simplifies them on the way, one match case per law. The operands must be simplified already.
/// The laws on eventual and universal formulas are from Etessami and Holzmann, "Optimizing Büchi automata"
/// (CONCUR 2000), and are used on infinite words only. With `simplify` off, only constants are folded.
[<Sealed>]
type internal Rewriter(finite: bool, simplify: bool) =
    /// Operands of one conjunction or disjunction that are still compared pair by pair.
    static let maxCompared = 48

    let store = NnfStore()
    let implication = Implication()
    let make = store.Make
    let top = make (Constant true)
    let bottom = make (Constant false)
    let infinite = simplify && not finite
    let implies f g = simplify && implication.Holds(f, g)
    let eventual (f: Nnf) = infinite && f.Is Traits.Eventual
    let universal (f: Nnf) = infinite && f.Is Traits.Universal

    /// No finite prefix bears on such a formula, so it moves freely across temporal operators.
    let timeless f = eventual f && universal f

    let withoutNext (f: Nnf) =
        match f.Shape with
        | Next(_, a) -> a
        | _ -> f

    let withoutEventually (f: Nnf) =
        match f with
        | Eventually a -> a
        | _ -> f

    let isNext f = withoutNext f <> f

    let isAlways (a: Nnf) (f: Nnf) = f.Shape = Release(bottom, a)
    let isEventually (a: Nnf) (f: Nnf) = f.Shape = Until(top, a)

    let dropRedundant (makesRedundant: Nnf -> Nnf -> bool) (parts: Nnf list) =
        let keep kept part =
            if kept |> List.exists (fun other -> makesRedundant other part) then
                kept
            else
                part :: List.filter (makesRedundant part >> not) kept

        if parts.Length > maxCompared then parts else parts |> List.fold keep [] |> List.rev

    /// A conjunction (whose unit is true) or a disjunction (false) of operands that are not of that kind themselves.
    let junction (unit: bool) (operands: Nnf list) =
        let parts =
            operands |> List.filter (fun part -> part.Shape <> Constant unit) |> List.distinct |> List.sortBy _.Id

        let literals =
            parts
            |> List.choose (function
                | Is(Literal(variable, _)) -> Some variable
                | _ -> None)

        if List.contains (make (Constant(not unit))) parts || (List.distinct literals).Length < literals.Length then
            make (Constant(not unit))
        else
            match dropRedundant (if unit then implies else fun f g -> implies g f) parts with
            | [] -> make (Constant unit)
            | [ only ] -> only
            | kept -> make (if unit then And kept else Or kept)

    /// Joins the parts that `split` puts under the same key into one.
    let gather (split: Nnf -> ('Key * Nnf) option) (join: 'Key -> Nnf list -> Nnf) (parts: Nnf list) =
        [ for key, group in parts |> List.groupBy (split >> Option.map fst) do
              match key with
              | Some key when simplify && group.Length > 1 ->
                  Recursion.guard (fun () -> join key (group |> List.choose split |> List.map snd))
              | _ -> yield! group ]

    let rec conjoin (operands: Nnf list) : Nnf =
        List.collect conjuncts operands
        |> gather
            (function
            | Eventually a when universal a -> Some((), a)
            | _ -> None)
            (fun () all -> until top (conjoin all))
        |> gather
            (function
            | Is(Until(a, b)) -> Some(b, a)
            | _ -> None)
            (fun b all -> until (conjoin all) b)
        |> gather
            (function
            | Is(WeakUntil(a, b)) -> Some(b, a)
            | _ -> None)
            (fun b all -> weakUntil (conjoin all) b)
        |> List.collect conjuncts
        |> junction true

    and disjoin (operands: Nnf list) : Nnf =
        List.collect disjuncts operands
        |> joinDeadlines
        |> gather
            (function
            | Always a when eventual a -> Some((), a)
            | _ -> None)
            (fun () all -> release bottom (disjoin all))
        |> gather
            (function
            | Is(Next(strong, a)) -> Some(strong, a)
            | _ -> None)
            (fun strong all -> next strong (disjoin all))
        |> gather
            (function
            | Is(Until(a, b)) -> Some(a, b)
            | _ -> None)
            (fun a all -> until a (disjoin all))
        |> gather
            (function
            | Is(Release(a, b)) -> Some(b, a)
            | _ -> None)
            (fun b all -> release (disjoin all) b)
        |> List.collect disjuncts
        |> junction false

    /// a | X a | X X a is F[0..2] a. Goals with the same steps then share one deadline.
    and joinDeadlines (parts: Nnf list) : Nnf list =
        let ending: Nnf option = if finite then Some(make (Next(false, bottom))) else None

        match (if simplify && List.exists isNext parts then Deadlines.tryJoin ending parts else None) with
        | None -> parts
        | Some deadlines ->
            [ for (first, last), due in deadlines |> List.groupBy (fun due -> due.First, due.Last) do
                  let goal: Nnf = junction false [ for one in due -> one.Goal ]
                  let inside = if last = first || goal.Shape.IsConstant then goal else make (Within(last - first, goal))
                  yield! disjuncts (seq { 1..first } |> Seq.fold (fun later _ -> next true later) inside) ]

    and next (strong: bool) (a: Nnf) : Nnf =
        match a.Shape with
        | Constant value when not finite || value <> strong -> a
        | _ when timeless a -> a
        | _ -> make (Next(strong && finite, a))

    and until (a: Nnf) (b: Nnf) : Nnf =
        Recursion.guard (fun () ->
            match a, b with
            | _, Is(Constant _)
            | Is(Constant false), _ -> b
            | _ when eventual b || implies a b -> b
            | _, Is(Until(c, _) | WeakUntil(c, _)) when implies a c -> b
            | _, Is(Until(c, d)) when implies c a -> until a d
            | Is(Next(_, c)), Is(Next(_, d)) when infinite -> next false (until c d)
            | Is(Constant true), _ when infinite -> eventually b
            | Is(Constant true), Always c when simplify -> atLastStep c
            | _, Is(Or parts) when simplify && List.exists (isAlways a) parts ->
                weakUntil a (disjoin (List.filter (isAlways a >> not) parts))
            | _ -> make (Until(a, b)))

    and release (a: Nnf) (b: Nnf) : Nnf =
        Recursion.guard (fun () ->
            match a, b with
            | _, Is(Constant _)
            | Is(Constant true), _ -> b
            | _ when universal b || implies b a -> b
            | _, Is(Release(c, _) | StrongRelease(c, _)) when implies c a -> b
            | _, Is(Release(c, d)) when implies a c -> release a d
            | Is(Next(_, c)), Is(Next(_, d)) when infinite -> next false (release c d)
            | Is(Constant false), _ when infinite -> always b
            | Is(Constant false), Eventually c when simplify -> atLastStep c
            | _, Is(And parts) when simplify && List.exists (isEventually a) parts ->
                strongRelease a (conjoin (List.filter (isEventually a >> not) parts))
            | _ -> make (Release(a, b)))

    /// On a finite word, F G a and G F a both say that a holds at its last step.
    and atLastStep (a: Nnf) : Nnf = make (Until(top, conjoin [ a; next false bottom ]))

    and eventually (f: Nnf) : Nnf =
        match f with
        | Is(Next(_, a)) -> next false (until top a)
        | Is(StrongRelease(a, b)) -> until top (conjoin [ a; b ])
        | Is(And parts) when List.exists timeless parts ->
            let outside, inside = List.partition timeless parts
            conjoin (until top (conjoin inside) :: outside)
        | Always(Is(And parts)) when List.exists isNext parts ->
            until top (release bottom (conjoin (List.map withoutNext parts)))
        | Always(Is(Or parts)) when List.exists universal parts ->
            let outside, inside = List.partition universal parts
            disjoin (release bottom (disjoin inside) :: outside |> List.map (until top))
        | _ -> make (Until(top, f))

    and always (f: Nnf) : Nnf =
        match f with
        | Is(Next(_, a)) -> next false (release bottom a)
        | Is(WeakUntil(a, b)) -> release bottom (disjoin [ a; b ])
        | Is(Or parts) when List.exists timeless parts ->
            let outside, inside = List.partition timeless parts
            disjoin (release bottom (disjoin inside) :: outside)
        | Is(And parts) when List.exists eventual parts ->
            let outside, inside = List.partition eventual parts
            conjoin (conjoin inside :: outside |> List.map (release bottom))
        | Eventually(Is(Or parts)) when List.exists isNext parts ->
            release bottom (until top (disjoin (List.map withoutNext parts)))
        | Eventually(Is(And parts)) when List.exists eventual parts ->
            let outside, inside = List.partition eventual parts
            conjoin (until top (conjoin inside) :: outside |> List.map (release bottom))
        | _ -> make (Release(bottom, f))

    and weakUntil (a: Nnf) (b: Nnf) : Nnf =
        match a, b with
        | Is(Constant true), _
        | _, Is(Constant true) -> top
        | _, Is(Constant false) -> release bottom a
        | _ when a = bottom || implies a b -> b
        | _ when universal a -> disjoin [ a; b ]
        | _ -> make (WeakUntil(a, b))

    and strongRelease (a: Nnf) (b: Nnf) : Nnf =
        match a, b with
        | Is(Constant false), _
        | _, Is(Constant false) -> bottom
        | _, Is(Constant true) -> until top a
        | _ when a = top || implies b a -> b
        | _ when eventual a -> conjoin [ a; b ]
        | _ -> make (StrongRelease(a, b))

    member _.Store: NnfStore = store

    /// A disjunction of eventual formulas as F of it, so that one state waits for them all. Only for a whole formula,
    /// since it would hide the parts from the other laws.
    member _.WaitOnce(formula: Nnf) : Nnf =
        match formula.Shape with
        | Or parts when eventual formula -> make (Until(top, make (Or(List.map withoutEventually parts))))
        | _ -> formula

    /// A simplified formula that is equivalent to one of this shape.
    member _.Make(shape: Shape) : Nnf =
        match shape with
        | Constant _
        | Literal _ -> make shape
        | And parts -> conjoin parts
        | Or parts -> disjoin parts
        | Next(strong, a) -> next strong a
        | Until(a, b) -> until a b
        | Release(a, b) -> release a b
        | WeakUntil(a, b) -> weakUntil a b
        | StrongRelease(a, b) -> strongRelease a b
        | Within(0, a)
        | Throughout(0, a)
        | Within(_, (Is(Constant _) as a))
        | Throughout(_, (Is(Constant _) as a)) -> a
        | Within _
        | Throughout _ -> make shape
