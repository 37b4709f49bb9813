namespace LtlPlan.Automata

open System.Threading
open LtlPlan
open LtlPlan.Ltl.Syntax

/// The pipelines from a language to each kind of automaton. Everything that one translator builds shares its
/// numbering of the propositions, its guards and its budget. For one thread.
[<Sealed>]
type internal Translator(names: string[], limits: Limits, cancellation: CancellationToken) =
    /// Above this many edges, degeneralisation tries one order only.
    static let maxCompared = 600

    /// The work that may go into looking for a weak deterministic automaton that nobody asked for.
    static let obligationWork = 20_000_000L

    /// Above this many edges that work would not be enough.
    static let maxObligationArcs = 20_000

    /// Above this many conjuncts G F p in one disjunct, the disjuncts are translated apart.
    static let maxJointRecurrences = 10

    let budget = Budget(limits, cancellation)
    let diagrams = Diagrams budget
    let variables = readOnlyDict (names |> Seq.mapi (fun index name -> name, index))

    let laws = if Array.exists Variable.isComparison names then Theory.laws names limits else [||]

    let normalize (rewriter: Rewriter) (term: Term) =
        if laws.Length = 0 then term else Theory.constrain laws term
        |> Normalize.toNnf rewriter variables (fun units -> budget.Spend(600L * int64 units))

    let tableau (simplify: bool) (term: Term) =
        let rewriter = Rewriter(false, simplify)
        Generalize.onInfiniteWords diagrams rewriter.Store names.Length (normalize rewriter term)

    let degeneralize (graph: Graph, recurring: int[]) =
        let orders = if graph.Sets > 1 then [ id; Array.rev ] else [ id ]

        let count order = Degeneralize.run diagrams order recurring >> Shrink.stateBased diagrams

        if graph.ArcCount > maxCompared then
            count id graph
        else
            List.allPairs orders [ graph; Degeneralize.anticipate diagrams graph ]
            |> List.map (fun (order, marked) -> count order marked)
            |> List.minBy Shrink.cost

    let rec generalized (language: Language) : Graph =
        match language with
        | Ltl term -> tableau true term
        | Given loaded ->
            let import = diagrams.Importer(loaded.Store, fun variable -> variables[loaded.Names[variable]])

            { loaded.Graph with
                Arcs = loaded.Graph.Arcs |> Array.map (Array.map (fun arc -> { arc with Guard = import arc.Guard })) }
        | Intersection parts ->
            parts
            |> List.map generalized
            |> List.reduce (fun a b -> Product.intersect diagrams a b |> Pruning.prune diagrams)
        | Outside inner -> degeneralize (generalized inner, [||]) |> Complement.run diagrams
        |> Shrink.generalized diagrams

    /// An automaton, and the guards that its accepting runs must also meet again and again.
    let rec factored (language: Language) : Graph * int[] =
        match language, Language.disjuncts language with
        | _, (_ :: _ :: _ as parts) when parts |> List.exists (fun p -> Language.recurrences p > maxJointRecurrences) ->
            parts |> List.map (factored >> degeneralize) |> Graph.union diagrams |> Shrink.generalized diagrams, [||]
        | Ltl term, _ ->
            let rewriter = Rewriter(false, true)
            let rest, recurring = Recurrence.separate diagrams rewriter names.Length (normalize rewriter term)

            let graph =
                Generalize.onInfiniteWords diagrams rewriter.Store names.Length rest |> Shrink.generalized diagrams

            (if recurring.Length = 0 then graph else Recurrence.restrict diagrams recurring graph), recurring
        | _ -> generalized language, [||]

    /// An automaton for questions that need only the language.
    let compact (language: Language) : Graph =
        match factored language with
        | graph, [||] -> graph
        | both -> degeneralize both

    let evidently (traits: Traits) (language: Language) =
        match language with
        | Ltl term -> (normalize (Rewriter(false, true)) term).Is traits
        | _ -> false

    /// Whether every word of the automaton is in the language.
    let staysWithin (language: Language) (graph: Graph) =
        Product.areDisjoint diagrams graph (compact (Language.negate language))

    let minimalWeak (language: Language) (graph: Graph) =
        Obligation.tryMinimize
            diagrams
            (fun weak -> evidently Traits.Obligation language || staysWithin language weak)
            graph

    /// Where only some conjuncts are obligations: their minimal automaton times that of the rest.
    let withObligationsApart (language: Language) : Graph option =
        match Language.conjuncts language |> List.partition (evidently Traits.Obligation) with
        | [], _
        | _, [] -> None
        | obligations, rest ->
            Obligation.tryMinimize diagrams (fun _ -> true) (generalized (Language.all obligations))
            |> Option.map (fun weak -> Product.intersect diagrams weak (generalized (Language.all rest)))
            |> Option.map (fun product -> degeneralize (Shrink.generalized diagrams product, [||]))

    let isSafety (language: Language) =
        evidently Traits.Safety language || staysWithin language (Closure.run diagrams (fst (factored language)))

    /// Satisfiable parts with no proposition in common are safety, or co-safety, together exactly when each one is.
    let byParts (holds: Language -> bool) (language: Language) =
        let parts = Language.independentParts language
        Array.forall holds parts || parts |> Array.exists (factored >> fst >> Graph.isEmpty)

    let connectedMonitor (language: Language) =
        let graph = fst (factored language) |> Closure.run diagrams |> Bisimulation.reduce diagrams

        if Graph.isEmpty graph then
            Dfa.empty
        else
            let covers = Simulation.covering graph (Simulation.tryFind diagrams graph)
            Powerset.determinize diagrams covers (fun _ -> true) graph |> Minimize.run diagrams

    let rec intersectAll (parts: Dfa[]) =
        if parts.Length = 1 then
            parts[0]
        else
            parts |> Array.splitInto 2 |> Array.map intersectAll |> Array.reduce (Dfa.intersect diagrams)

    /// Runs one job on a new translator. A limit that it passes becomes an InputException about the subject.
    static member Run
        (subject: string, names: string[], limits: Limits, cancellation: CancellationToken, job: Translator -> 'T)
        : 'T =
        try
            job (Translator(names, limits, cancellation))
        with
        | LimitPassed cause -> raise (InputException.In(subject, cause))
        | Normalize.MeasuresTime term ->
            let cause =
                $"'{Names.excerpt (Printer.print false term)}' measures time, but automata and plans count steps; "
                + "write the bound in steps, or give translate or check the seconds of a step with --period"

            raise (InputException.In(subject, cause))

    member _.Names: string[] = names
    member _.Diagrams: Diagrams = diagrams

    /// Formulas that say which letters the comparisons allow. Each automaton obeys those of its own comparisons.
    member _.Laws: Term[] = Array.map snd laws

    /// The generalised automaton before any reduction, and with `simplify` off before any rewriting.
    member _.Tableau(term: Term, simplify: bool) : Graph = tableau simplify term

    /// A small generalised automaton without useless states.
    member _.Generalized(language: Language) : Graph = generalized language

    /// An automaton without useless states that may be degeneralised, where that saves edges.
    member _.Compact(language: Language) : Graph = compact language

    /// A small state-based automaton: the minimal weak deterministic one where that exists and is no larger, or with
    /// `deterministic` wherever it exists.
    member _.Buchi(language: Language, deterministic: bool) : Graph =
        let graph, recurring = factored language
        let plain = degeneralize (graph, recurring)

        let attempt (step: unit -> Graph option) =
            if plain.ArcCount > maxObligationArcs then
                None
            else
                budget.Attempt(256 + 4 * plain.Size, obligationWork, step) |> Option.flatten

        let weak =
            if deterministic then minimalWeak language (if recurring.Length = 0 then graph else plain)
            elif recurring.Length > 0 then None
            else attempt (fun () -> minimalWeak language graph) |> Option.filter (fun weak -> weak.Size <= plain.Size)

        weak
        |> Option.orElseWith (fun () ->
            attempt (fun () -> withObligationsApart language) |> Option.filter (fun other -> other.Size < plain.Size))
        |> Option.defaultValue plain

    /// The minimal automaton of the prefixes that are not bad. Parts with no proposition in common cannot clash, so
    /// their monitors are built apart and multiplied.
    member _.Monitor(language: Language) : Dfa =
        Language.independentParts language |> Array.map connectedMonitor |> intersectAll

    /// The minimal automaton of the finite words, other than the empty one, that satisfy a formula.
    member _.Finite(term: Term) : Dfa =
        let rewriter = Rewriter(true, true)
        let graph, final = Generalize.onFiniteWords diagrams rewriter.Store names.Length (normalize rewriter term)

        // With the edges into final states marked, a state that simulates another has all its words but the empty one.
        let simulators =
            if Simulation.mayHelp diagrams graph then
                graph
                |> Graph.remark diagrams (fun _ arc -> if final[arc.Target] then 1UL else 0UL)
                |> Simulation.tryFind diagrams
            else
                None

        let simulates = Simulation.covering graph simulators

        Powerset.determinize diagrams (fun q p -> (final[q] || not final[p]) && simulates q p) (Array.get final) graph
        |> Minimize.run diagrams

    /// The same for any language. An automaton must be a safety one, and stands for the words that are no bad prefix.
    member this.FiniteOf(language: Language) : Dfa =
        let notEmpty (dfa: Dfa) = Dfa.intersect diagrams dfa (this.Finite(Term.constant true)) |> Minimize.run diagrams

        match language with
        | Ltl term -> this.Finite term
        | Intersection parts -> parts |> Seq.map this.FiniteOf |> Seq.toArray |> intersectAll |> Minimize.run diagrams
        | Outside inner -> this.FiniteOf inner |> Dfa.complement diagrams |> notEmpty
        | Given _ when this.IsSafety language -> notEmpty (this.Monitor language)
        | Given _ ->
            raise (LimitPassed "only a safety automaton has a meaning on finite traces; write this rule as a formula")

    /// Whether every word outside the language has a bad prefix.
    member _.IsSafety(language: Language) : bool = byParts isSafety language

    /// Whether every word in the language has a good prefix.
    member _.IsCoSafety(language: Language) : bool = byParts (Language.negate >> isSafety) language
