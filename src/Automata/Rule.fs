namespace LtlPlan.Automata

open System
open System.Collections.Generic
open System.Runtime.InteropServices
open System.Threading
open LtlPlan
open LtlPlan.Ltl.Syntax

/// A value that is worked out on first use. Unlike Lazy, it does not remember a failure or a cancellation.
[<Sealed>]
type internal Cached<'T>() =
    let gate = obj ()
    let mutable value: 'T option = None

    member _.Get(cancellation: CancellationToken, compute: unit -> 'T) : 'T =
        if value.IsNone then
            while not (Monitor.TryEnter(gate, 50)) do
                cancellation.ThrowIfCancellationRequested()

            try
                if value.IsNone then value <- Some(compute ())
            finally
                Monitor.Exit gate

        value.Value

/// What a rule says and where it was written.
[<NoComparison; NoEquality>]
type internal RuleBody =
    {
        Text: string
        Language: Language
        /// None for a rule that was made in code.
        Place: Place option
        Mentions: (string * Place)[]
        /// What the parser has to warn of.
        Warnings: string[]
        /// Whether the names were checked against declared ones.
        IsDeclared: bool
        Limits: Limits
    }

/// A named formula, or a Büchi automaton read from a file. Its automata are built on first use and kept. Safe to share
/// between threads. An automaton past the rule's limits, or of a rule that measures time, is an InputException.
[<Sealed>]
type Rule internal (name: string, priority: Nullable<int>, body: RuleBody) =
    let names = Language.propositions body.Language
    let propositions = Array.AsReadOnly(Variable.names names)
    let monitor = Cached<SafetyMonitor>()
    let negatedMonitors, negatedFinite = Cached<DeterministicAutomaton[]>(), Cached<DeterministicAutomaton[]>()
    let finite, generalized = Cached<FiniteAutomaton>(), Cached<GeneralizedBuchiAutomaton>()
    let smallBuchi, deterministicBuchi = Cached<BuchiAutomaton>(), Cached<BuchiAutomaton>()
    let safety, coSafety = Cached<bool>(), Cached<bool>()

    let subject =
        match body.Place with
        | Some place -> place.ToString()
        | None -> $"rule '{Names.excerpt name}'"

    let title = if body.Language.IsGiven then name else body.Text
    let alphabetOf (translator: Translator) = Alphabet(names, translator.Diagrams)

    let build (cache: Cached<'T>) (cancellation: CancellationToken) (job: Translator -> 'T) : 'T =
        cache.Get(cancellation, fun () -> Translator.Run(subject, names, body.Limits, cancellation, job))

    do
        if priority.HasValue && priority.Value < 1 then
            raise (ArgumentOutOfRangeException(nameof priority, "A priority is 1 or more."))

    /// A hard rule.
    new(name: string, formula: Formula) = Rule(name, formula, Nullable(), Limits.Default)

    /// A rule with a priority, or a hard one where that is null.
    new(name: string, formula: Formula, priority: Nullable<int>) = Rule(name, formula, priority, Limits.Default)

    /// A rule whose automata are held to other limits.
    new(name: string, formula: Formula, priority: Nullable<int>, limits: Limits) =
        Rule(
            name,
            priority,
            { Text = formula.ToString()
              Language = Ltl formula.Term
              Place = None
              Mentions = [||]
              Warnings = [||]
              IsDeclared = false
              Limits = limits }
        )

    member internal _.Body: RuleBody = body
    member internal _.Variables: string[] = names
    member internal _.Subject: string = subject

    /// The name that messages and reports use.
    member _.Name: string = name

    /// Null for a hard rule; 1 for the most important soft rule.
    member _.Priority: Nullable<int> = priority

    /// The formula as typed, or where the automaton was read from.
    member _.Text: string = body.Text

    /// The formula; null for a rule that is given as an automaton.
    member _.Formula: Formula | null =
        match body.Language with
        | Ltl term -> Formula term
        | _ -> null

    /// The names and the texts of the comparisons in the rule, in order of first appearance. All its automata number
    /// their propositions this way.
    member _.Propositions: IReadOnlyList<string> = propositions

    /// Whether every violation has a bad prefix, so that the monitor misses none. Decided by meaning, not by spelling.
    member _.IsSafety([<Optional>] cancellation: CancellationToken) : bool =
        build safety cancellation _.IsSafety(body.Language)

    /// Whether every word that satisfies the rule has a good prefix, after which nothing can violate it.
    member _.IsCoSafety([<Optional>] cancellation: CancellationToken) : bool =
        build coSafety cancellation _.IsCoSafety(body.Language)

    /// The same rule under another name and priority.
    member _.With(name: string, priority: Nullable<int>) : Rule = Rule(name, priority, body)

    /// The minimal deterministic monitor, which detects bad prefixes.
    member _.ToMonitor([<Optional>] cancellation: CancellationToken) : SafetyMonitor =
        build monitor cancellation (fun translator ->
            SafetyMonitor(title, alphabetOf translator, translator.Monitor body.Language))

    /// Automata that all fail exactly on the good prefixes: those of the negations of the rule's conjuncts. There are
    /// none where the rule has no good prefix, as most safety rules have none. On finite words they are needed only
    /// where comparisons rule out some letters, since otherwise the rule's own automaton accepts all that follows.
    member internal _.ToNegations(finite: bool, cancellation: CancellationToken) : DeterministicAutomaton[] =
        build (if finite then negatedFinite else negatedMonitors) cancellation (fun translator ->
            let negations = Language.conjuncts body.Language |> Seq.map Language.negate
            let monitors = Seq.cache (Seq.map translator.Monitor negations)

            if finite && translator.Laws.Length > 0 then
                [| for part in negations -> FiniteAutomaton(title, alphabetOf translator, translator.FiniteOf part) |]
            elif finite || monitors |> Seq.exists (fun dfa -> dfa.Steps = [| Anything |]) then
                [||]
            else
                [| for dfa in monitors -> SafetyMonitor(title, alphabetOf translator, dfa) |])

    /// The minimal deterministic automaton for finite traces. A rule that is given as an automaton has one only if it
    /// is a safety rule, and then accepts the traces that are no bad prefix.
    member _.ToFinite([<Optional>] cancellation: CancellationToken) : FiniteAutomaton =
        build finite cancellation (fun translator ->
            FiniteAutomaton(title, alphabetOf translator, translator.FiniteOf body.Language))

    /// A small generalised Büchi automaton with acceptance on its edges.
    member _.ToGeneralized([<Optional>] cancellation: CancellationToken) : GeneralizedBuchiAutomaton =
        build generalized cancellation (fun translator ->
            GeneralizedBuchiAutomaton(title, alphabetOf translator, translator.Generalized body.Language))

    /// A small Büchi automaton with accepting states. With `deterministic`, a Boolean combination of safety rules gets
    /// its minimal deterministic automaton even where a nondeterministic one is smaller.
    member _.ToBuchi([<Optional>] deterministic: bool, [<Optional>] cancellation: CancellationToken) : BuchiAutomaton =
        build (if deterministic then deterministicBuchi else smallBuchi) cancellation (fun translator ->
            BuchiAutomaton(title, alphabetOf translator, translator.Buchi(body.Language, deterministic)))

    /// One hard rule that holds where all the rules do. The conjunction of none is true.
    static member Conjunction(rules: IEnumerable<Rule>) : Rule =
        match Seq.toList rules with
        | [ only ] when not only.Priority.HasValue -> only
        | [] -> Rule("true", Formula.Constant true)
        | all ->
            let most (limit: Limits -> int) = all |> List.map (fun rule -> limit rule.Body.Limits) |> List.max
            let loosest = Limits(most _.MaxNesting, most _.MaxBound, most _.MaxStates, most _.MaxEdges)

            let body =
                { Text = all |> List.map (fun rule -> $"({rule.Text})") |> String.concat " & "
                  Language = Language.all [ for rule in all -> rule.Body.Language ]
                  Place = None
                  Mentions = all |> Seq.collect _.Body.Mentions |> Seq.toArray
                  Warnings = all |> Seq.collect _.Body.Warnings |> Seq.toArray
                  IsDeclared = all |> List.forall _.Body.IsDeclared
                  Limits = loosest }

            Rule(all |> List.map _.Name |> String.concat " & ", Nullable(), body)

    /// The rule as a line of a rule file.
    override _.ToString() : string =
        let shown = Lexer.spell name
        if priority.HasValue then $"{shown} (priority {priority.Value}): {body.Text}" else $"{shown}: {body.Text}"
