namespace LtlPlan.Automata

open System
open System.Collections.Generic
open System.IO
open System.Runtime.InteropServices
open LtlPlan
open LtlPlan.Ltl.Syntax

/// A list of rules. Immutable, and safe to share between threads.
[<Sealed>]
type Specification(rules: IEnumerable<Rule>) =
    let all = Array.AsReadOnly(Seq.toArray rules)
    let variables = all |> Seq.collect _.Variables |> Seq.distinct |> Seq.toArray
    let propositions = Array.AsReadOnly(Variable.names variables)
    let positions = lazy readOnlyDict (variables |> Seq.mapi (fun index name -> name, index))
    let atoms = lazy Language.atoms (Intersection [ for rule in all -> rule.Body.Language ])
    let conjunction = lazy Rule.Conjunction all

    let requireKnown (names: string seq) (needs: Rule -> string seq) =
        let declared = Seq.toArray names
        let known = HashSet declared

        for rule in all do
            for name in needs rule |> Seq.filter (known.Contains >> not) do
                let cause =
                    if Variable.isComparison name then
                        $"the comparison '{Names.excerpt (Variable.text name)}' cannot be used here: "
                        + "a plan's propositions are names that are true or false"
                    else
                        Names.unknown name declared

                match rule.Body.Mentions |> Array.tryFind (fst >> (=) name) with
                | Some(_, place) -> raise (place.Error cause)
                | None -> raise (InputException.In($"rule '{Names.excerpt rule.Name}'", cause))

    static let read
        (grammar: Reader<Term>)
        (text: string)
        (start: Place)
        (declared: IEnumerable<string> | null)
        (limits: Limits | null)
        =
        let context: RuleFile.Context =
            { Declared = declared |> Option.ofObj |> Option.map Names.index
              Limits = limits |> Option.ofObj |> Option.defaultValue Limits.Default
              Folder = Path.GetDirectoryName start.Source |> Option.ofObj |> Option.defaultValue ""
              Grammar = grammar }

        match RuleFile.read context text start with
        | [||] -> raise (start.Error "there is no rule")
        | found -> Specification found

    /// The size of the largest rule file or HOA file.
    static member MaxBytes: int64 = RuleFile.MaxBytes

    /// The rules in the order they were written.
    member _.Rules: IReadOnlyList<Rule> = all

    /// The place of a variable in a letter.
    member internal _.PositionOf(variable: string) : int = positions.Value[variable]

    member internal _.Atoms: Term[] = atoms.Value

    /// The names and the texts of the comparisons in all the rules, in order of first appearance.
    member _.Propositions: IReadOnlyList<string> = propositions

    /// The names whose values the rules need: the plain propositions, and the signals in comparisons.
    member _.Signals: IReadOnlyList<string> =
        Array.AsReadOnly(atoms.Value |> Seq.collect Term.signals |> Seq.distinct |> Seq.toArray)

    /// Whether a bound in some rule measures time.
    member _.IsTimed: bool =
        all
        |> Seq.collect (fun rule -> Language.terms rule.Body.Language)
        |> Seq.collect Term.parts
        |> Seq.exists Term.isTimed

    /// Notes on what may be slips, or is read otherwise by other tools: "Gsafe" in rules that also use "safe", say, or
    /// "a xor b | c".
    member _.Warnings: IReadOnlyList<string> = Array.AsReadOnly(Cautions.ofText all)

    /// The same, with notes on what is surprising when the rules are translated or checked on finite or infinite words.
    member this.WarningsOnWords(finite: bool) : IReadOnlyList<string> =
        Array.AsReadOnly [| yield! this.Warnings; yield! Cautions.ofWords all finite atoms |]

    /// Reads one formula, the text of a rule file, or an automaton in HOA or as a never claim. A rule without a
    /// name is named by its text.
    static member Parse(text: string) : Specification = Specification.Parse(text, "formula")

    /// <summary>Reads rules that come from a file or from part of one.</summary>
    /// <param name="text">One formula, the lines of a rule file, or an automaton in HOA.</param>
    /// <param name="source">The file to name in messages. HOA files that rules name lie beside it.</param>
    /// <param name="declared">
    /// The propositions that exist, or null to allow any. A declared name such as "Fp" is never split into an operator
    /// and a name, and any other name is an InputException that suggests what was meant.
    /// </param>
    /// <param name="line">The line of the file on which the text starts.</param>
    /// <param name="column">The column at which the text starts.</param>
    /// <param name="limits">The limits for the formulas and their automata, or null for the default ones.</param>
    static member Parse
        (
            text: string,
            [<Optional; DefaultParameterValue("formula")>] source: string,
            [<Optional>] declared: IEnumerable<string> | null,
            [<Optional; DefaultParameterValue(1)>] line: int,
            [<Optional; DefaultParameterValue(1)>] column: int,
            [<Optional>] limits: Limits | null
        ) : Specification =
        read Parser.infixNotation text { Source = source; Line = line; Column = column } declared limits

    /// Reads rules whose formulas are in prefix notation, as in LBT: "& F a G i b X c" is F a & G(b -> X c). The other
    /// arguments are as for Parse.
    static member ParsePrefix
        (
            text: string,
            [<Optional; DefaultParameterValue("formula")>] source: string,
            [<Optional>] declared: IEnumerable<string> | null,
            [<Optional>] limits: Limits | null
        ) : Specification =
        read (PrefixParser.grammar ()) text { Source = source; Line = 1; Column = 1 } declared limits

    /// Reads a rule file or an HOA file. `declared` and `limits` are as for Parse.
    static member Load
        (path: string, [<Optional>] declared: IEnumerable<string> | null, [<Optional>] limits: Limits | null)
        : Specification =
        Specification.Parse(TextFile.Read(path, RuleFile.MaxBytes), TextFile.NameOf path, declared, 1, 1, limits)

    /// Throws an InputException, with its place, for a name that is not among these and for any comparison. It is for
    /// those who can tell only whether a name holds.
    member _.RequireKnown(names: IEnumerable<string>) : unit =
        requireKnown names (fun rule -> Seq.ofArray rule.Variables)

    /// The same for those who have the values of signals.
    member internal _.RequireSignals(names: IEnumerable<string>) : unit =
        requireKnown names (fun rule -> Language.atoms rule.Body.Language |> Seq.collect Term.signals)

    /// The rules for words with a letter every `period` seconds: each bound in seconds becomes the steps within it.
    member _.Sampled(period: decimal) : Specification =
        Sampling.requirePeriod period

        let sample (rule: Rule) =
            let change = Sampling.apply period rule.Body.Limits (fun cause -> InputException.In(rule.Subject, cause))
            Rule(rule.Name, rule.Priority, { rule.Body with Language = Language.mapTerms change rule.Body.Language })

        Specification(Seq.map sample all)

    /// One rule that holds where all of these do, whatever their priority.
    member _.ToRule() : Rule = conjunction.Value

    /// The rules as the text of a rule file.
    override _.ToString() : string = String.Join('\n', all)
