namespace LtlPlan.Automata

open System.Collections.Generic

/// Decides whether languages share a word without building their whole product: it finds a word for a few of them, and
/// adds one that rejects the word until none does.
[<Sealed>]
type internal Solver(translator: Translator, finite: bool) =
    let diagrams = translator.Diagrams
    let graphs, dfas = Dictionary<Language, Graph>(), Dictionary<Language, Dfa>()
    let graphOf (language: Language) = memoized graphs language (fun () -> translator.Compact language)
    let dfaOf (language: Language) = memoized dfas language (fun () -> translator.FiniteOf language)

    let find (language: Language) =
        if finite then
            Witness.tryFindFinite diagrams (dfaOf language)
        else
            Witness.tryFind diagrams (graphOf language)

    let accepts (word: Witness) (language: Language) =
        if finite then
            Witness.isAcceptedFinite diagrams translator.Names.Length word (dfaOf language)
        else
            Witness.isAccepted diagrams translator.Names.Length word (graphOf language)

    let rec refine (languages: Language list) (chosen: Language list) : Witness option =
        match find (Language.all chosen) with
        | None -> None
        | Some word ->
            match languages |> List.tryFind (accepts word >> not) with
            | None -> Some word
            | Some rejecting -> refine languages (rejecting :: chosen)

    /// Words over different propositions, laid over each other. None if their common period would be too long.
    let overlay (words: Witness[]) : Witness option =
        let lcm (a: bigint) (b: bigint) = a * b / bigint.GreatestCommonDivisor(a, b)
        let stem = words |> Array.fold (fun longest word -> max longest word.Stem.Length) 0
        let period = words |> Array.fold (fun common word -> lcm common (bigint word.Loop.Length)) 1I
        let rows = words |> Array.map (fun word -> List.toArray word.Stem, List.toArray word.Loop)

        let letter (step: int) =
            diagrams.Budget.CheckStates step

            [ for first, loop in rows do
                  yield! if step < first.Length then first[step] else loop[(step - first.Length) % loop.Length] ]

        if period > 10_000I then
            None
        else
            Some { Stem = List.init stem letter; Loop = List.init (int period) (fun step -> letter (stem + step)) }

    /// A word in all the languages. Groups with no proposition in common are solved apart, unless their words are
    /// finite and so must end together.
    member _.FindWord(languages: Language list) : Witness option =
        let whole = Language.all (languages @ [ for law in translator.Laws -> Ltl law ])
        let solve (language: Language) = refine (Language.conjuncts language) []
        let words = (if finite then [| whole |] else Language.independentParts whole) |> Array.map solve

        if Array.exists Option.isNone words then None
        elif finite then words[0]
        else overlay (Array.map Option.get words) |> Option.orElseWith (fun () -> solve whole)

    /// A word in all the premises that some conclusion rejects.
    member this.FindCounterexample(premises: Language list, conclusions: Language list) : Witness option =
        conclusions
        |> Seq.collect Language.conjuncts
        |> Seq.tryPick (fun part -> this.FindWord(Language.negate part :: premises))

    member _.ToLasso(word: Witness) : Lasso =
        let sorted (letters: int list list) = [| for letter in letters -> List.sort letter |]
        Lasso(translator.Names, sorted word.Stem, sorted word.Loop)
