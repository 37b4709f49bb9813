namespace LtlPlan.Automata

open System
open System.Collections.Generic
open LtlPlan
open LtlPlan.Ltl.Syntax

/// The line of a trace that names its columns, and the rules as read with those names.
[<NoComparison; NoEquality>]
type internal TraceHeader = { Separator: char; Columns: string[]; Rules: Specification }

module internal TraceHeader =
    /// The most lines, other than blank ones, in which the header is looked for.
    [<Literal>]
    let private MaxLines = 50

    /// The readings of a line with each separator that splits it, the most cells first. NumPy puts '#' before a header.
    let private readings (line: string) : (char * string[]) list =
        let text = line.TrimStart '#'

        let all =
            [ for separator in ",;\t" -> separator, Cells.split text separator ]
            |> List.sortBy (fun (_, cells) -> -cells.Length)

        all.Head :: (all.Tail |> List.filter (fun (_, cells) -> cells.Length > 1))

    /// How much a line looks like a header.
    let private likeness (cells: string[]) =
        let named = cells |> Array.filter ((<>) "")
        named |> Array.forall (fun cell -> (Cells.truth (cell.AsSpan())).IsNone), named.Length

    /// The first line that names every proposition of the rules; lines above it are a title. Where there is none, the
    /// error is the one for the line that looks most like a header.
    let find (records: Records) (source: string) (readRules: Func<IReadOnlyList<string>, Specification>) : TraceHeader =
        let failures = ResizeArray<(bool * int) * int64 * InputException>()

        let attempt (separator: char, cells: string[]) =
            try
                Some { Separator = separator; Columns = cells; Rules = readRules.Invoke cells }
            with :? InputException as error ->
                failures.Add((likeness cells, records.Line, error))
                None

        let lines =
            seq {
                while records.MoveNext() do
                    records.Current.ToString()
            }
            |> Seq.filter (String.forall Lexer.isBlank >> not)
            |> Seq.truncate MaxLines

        match lines |> Seq.collect readings |> Seq.tryPick attempt with
        | Some header -> header
        | None when failures.Count = 0 ->
            raise (InputException.In(source, "the trace is empty; it needs a header of proposition names"))
        | None ->
            let _, line, error = failures |> Seq.maxBy (fun (score, _, _) -> score)
            raise (InputException($"{error.Message} (with the columns named at {source}:{line})", error))
