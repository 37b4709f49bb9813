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
    let propositions = Array.AsReadOnly(all |> Seq.collect _.Propositions |> Seq.distinct |> Seq.toArray)
    let conjunction = lazy Rule.Conjunction all

    static let read
        (text: string)
        (start: Place)
        (folder: string | null)
        (declared: IEnumerable<string> | null)
        (limits: Limits | null)
        =
        let context: RuleFile.Context =
            { Declared = declared |> Option.ofObj |> Option.map Names.index
              Limits = limits |> Option.ofObj |> Option.defaultValue Limits.Default
              Folder = folder |> Option.ofObj |> Option.defaultValue "" }

        match RuleFile.read context text start with
        | [||] -> raise (start.Error "there is no rule")
        | found -> Specification found

    /// The size of the largest rule file or HOA file.
    static member MaxBytes: int64 = RuleFile.MaxBytes

    /// The rules in the order they were written.
    member _.Rules: IReadOnlyList<Rule> = all

    /// The names in all the rules, in order of first appearance.
    member _.Propositions: IReadOnlyList<string> = propositions

    /// Notes on names that may be slips, such as "Gsafe" in rules that also use "safe".
    member _.Warnings: IReadOnlyList<string> = Array.AsReadOnly(Names.suspicious propositions)

    /// Reads one formula, the text of a rule file, or an automaton in HOA. A rule without a name is named by its text.
    static member Parse(text: string) : Specification = Specification.Parse(text, "formula")

    /// <summary>Reads rules that come from a file or from part of one.</summary>
    /// <param name="text">One formula, the lines of a rule file, or an automaton in HOA.</param>
    /// <param name="source">The file to name in messages. HOA files that rules name lie beside it.</param>
    /// <param name="declared">
    /// The propositions that exist, or null to allow any. A declared name such as "Fp" is never split into an operator
    /// and a name, and any other name is an InputException that suggests the nearest one.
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
        read text { Source = source; Line = line; Column = column } (Path.GetDirectoryName source) declared limits

    /// Reads a rule file or an HOA file. `declared` and `limits` are as for Parse.
    static member Load
        (path: string, [<Optional>] declared: IEnumerable<string> | null, [<Optional>] limits: Limits | null)
        : Specification =
        Specification.Parse(TextFile.Read(path, RuleFile.MaxBytes), TextFile.NameOf path, declared, 1, 1, limits)

    /// Throws an InputException, with the place and the nearest name, for a proposition that is not among these.
    member _.RequireKnown(names: IEnumerable<string>) : unit =
        let declared = Seq.toArray names
        let known = HashSet declared

        for rule in all do
            for name in rule.Propositions do
                if not (known.Contains name) then
                    let cause = Names.unknown name declared

                    match rule.Body.Mentions |> Array.tryFind (fst >> (=) name) with
                    | Some(_, place) -> raise (place.Error cause)
                    | None -> raise (InputException.In($"rule '{Names.excerpt rule.Name}'", cause))

    /// One rule that holds where all of these do, whatever their priority.
    member _.ToRule() : Rule = conjunction.Value

    /// The rules as the text of a rule file.
    override _.ToString() : string = String.Join('\n', all)
