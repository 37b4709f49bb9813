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
    static let obligationWork = 60_000_000L

    let budget = Budget(limits, cancellation)
    let diagrams = Diagrams budget
    let variables = readOnlyDict (names |> Seq.mapi (fun index name -> name, index))

    let normalize (rewriter: Rewriter) (term: Term) =
        Normalize.toNnf rewriter variables (fun units -> budget.Spend(600L * int64 units)) term

    let tableau (simplify: bool) (term: Term) =
        let rewriter = Rewriter(false, simplify)
        Generalize.onInfiniteWords diagrams rewriter.Store names.Length (normalize rewriter term)

    let degeneralize (graph: Graph) =
        let orders = if graph.Sets > 1 then [ id; Array.rev ] else [ id ]

        if graph.ArcCount > maxCompared then
            Degeneralize.run diagrams id graph |> Shrink.stateBased diagrams
        else
            [ for marked in [ graph; Degeneralize.anticipate diagrams graph ] do
                  for order in orders -> Degeneralize.run diagrams order marked |> Shrink.stateBased diagrams ]
            |> List.minBy Shrink.cost

    let rec generalized (language: Language) : Graph =
        match language with
        | Ltl term -> tableau true term
        | Given loaded ->
            let import = diagrams.Importer(loaded.Store, fun variable -> variables[loaded.Names[variable]])
            { loaded.Graph with Arcs = loaded.Graph.Arcs |> Array.map (Array.map (fun arc -> { arc with Guard = import arc.Guard })) }
        | Intersection parts -> parts |> List.map generalized |> List.reduce (fun a b -> Product.intersect diagrams a b |> Pruning.prune diagrams)
        | Outside inner -> generalized inner |> degeneralize |> Complement.run diagrams
        |> Shrink.generalized diagrams

    let evidently (traits: Traits) (language: Language) =
        match language with
        | Ltl term -> (normalize (Rewriter(false, true)) term).Is traits
        | _ -> false

    /// Whether every word of the automaton is in the language.
    let staysWithin (language: Language) (graph: Graph) =
        Product.areDisjoint diagrams graph (generalized (Language.negate language))

    let minimalWeak (language: Language) (graph: Graph) =
        Some(Obligation.candidate diagrams graph)
        |> Option.filter (fun weak -> evidently Traits.Obligation language || staysWithin language weak)

    let connectedMonitor (language: Language) =
        let graph = generalized language |> Graph.closure diagrams |> Bisimulation.reduce diagrams

        if Graph.isEmpty graph then Dfa.empty
        else
            let covers = Simulation.covering graph (Simulation.tryFind diagrams graph)
            Powerset.determinize diagrams covers (fun _ -> true) graph |> Minimize.run diagrams

    let rec intersectAll (parts: Dfa[]) =
        if parts.Length = 1 then parts[0]
        else parts |> Array.splitInto 2 |> Array.map intersectAll |> Array.reduce (Dfa.intersect diagrams)

    /// Runs one job on a new translator. A limit that it passes becomes an InputException about the subject.
    static member Run(subject: string, names: string[], limits: Limits, cancellation: CancellationToken, job: Translator -> 'T) : 'T =
        try
            job (Translator(names, limits, cancellation))
        with LimitPassed cause ->
            raise (InputException.In(subject, cause))

    member _.Names: string[] = names
    member _.Diagrams: Diagrams = diagrams

    /// The generalised automaton before any reduction, and with `simplify` off before any rewriting.
    member _.Tableau(term: Term, simplify: bool) : Graph = tableau simplify term

    /// A small generalised automaton without useless states.
    member _.Generalized(language: Language) : Graph = generalized language

    /// A small state-based automaton: the minimal weak deterministic one where that exists and is no larger, or with
    /// `deterministic` wherever it exists.
    member _.Buchi(language: Language, deterministic: bool) : Graph =
        let graph = generalized language
        let plain = degeneralize graph

        if deterministic then minimalWeak language graph
        else
            budget.Attempt(256 + 4 * plain.Size, obligationWork, fun () -> minimalWeak language graph)
            |> Option.flatten
            |> Option.filter (fun weak -> weak.Size <= plain.Size)
        |> Option.defaultValue plain

    /// The minimal automaton of the prefixes that are not bad. Parts with no proposition in common cannot clash, so
    /// their monitors are built apart and multiplied.
    member _.Monitor(language: Language) : Dfa =
        Language.independentParts language |> Array.map connectedMonitor |> intersectAll

    /// The minimal automaton of the finite words, other than the empty one, that satisfy a formula.
    member _.Finite(term: Term) : Dfa =
        let rewriter = Rewriter(true, true)
        let graph, final = Generalize.onFiniteWords diagrams rewriter.Store names.Length (normalize rewriter term)
        Powerset.determinize diagrams (Simulation.covering graph None) (Array.get final) graph |> Minimize.run diagrams

    /// Whether every word outside the language has a bad prefix.
    member _.IsSafety(language: Language) : bool =
        evidently Traits.Safety language || staysWithin language (Graph.closure diagrams (generalized language))
