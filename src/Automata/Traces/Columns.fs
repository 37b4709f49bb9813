namespace LtlPlan.Automata

open System
open System.Collections.Generic
open LtlPlan
open LtlPlan.Ltl.Syntax

/// Reads rules for the names of some columns, or for any names where that is null.
type internal RuleSource = Func<IReadOnlyList<string> | null, Specification>

/// Fits rules to the names of a trace's columns.
module internal Columns =
    let read (rules: RuleSource) (declared: IReadOnlyList<string> | null) : Result<Specification, InputException> =
        try
            Ok(rules.Invoke declared)
        with :? InputException as error ->
            Error error

    /// The columns, spelled as the rules spell them where the two differ only in case and nothing else does.
    let private respell (signals: string seq) (columns: string[]) : string[] =
        let byCase (names: string seq) =
            System.Linq.Enumerable.ToLookup(names, Func<_, _> Names.canonical, StringComparer.OrdinalIgnoreCase)

        let wanted, given = byCase signals, byCase columns

        [| for column in columns do
               match Seq.tryExactlyOne wanted[Names.canonical column] with
               | Some name when Seq.length given[Names.canonical column] = 1 -> name
               | _ -> column |]

    /// The rules as read for these columns, and the names that the columns have in them.
    let fit (rules: RuleSource) (columns: string[]) : Result<Specification * string[], InputException> =
        let readFor (names: string[]) = read rules (Array.AsReadOnly names) |> Result.map (fun found -> found, names)

        match readFor columns with
        | Ok found -> Ok found
        | Error error ->
            match read rules null |> Result.map (fun undeclared -> respell undeclared.Signals columns) with
            | Ok respelled when respelled <> columns -> readFor respelled
            | _ -> Error error

    /// Rules that are parsed already, which fit any columns that have their signals.
    let parsed (rules: Specification) : RuleSource =
        RuleSource(fun columns ->
            columns |> Option.ofObj |> Option.iter rules.RequireSignals
            rules)
