namespace LtlPlan.Automata

open System
open System.Collections.Generic
open LtlPlan
open LtlPlan.Ltl.Syntax

/// How a line names the columns: between separators, or as the paths in a JSON object, which is then the first row.
[<NoComparison; NoEquality>]
type internal Layout =
    | Separated of char
    | Json of string list[]

/// The line of a trace that names its columns, and the rules as read with those names.
[<NoComparison; NoEquality>]
type internal TraceHeader = { Layout: Layout; Columns: string[]; Rules: Specification }

module internal TraceHeader =
    /// The most lines, other than blank ones, in which the header is looked for.
    [<Literal>]
    let private MaxLines = 50

    /// A reading of a line that is not the header, and why.
    [<NoComparison; NoEquality>]
    type private Miss = { Line: int64; Cells: string[]; Error: InputException }

    /// The readings of a line with each separator that splits it, the most cells first. NumPy puts '#' before a header.
    let private readings (line: string) : (Layout * string[]) list =
        let text = line.TrimStart '#'

        let all =
            [ for separator in ",;\t" -> Separated separator, Cells.split text separator ]
            |> List.sortBy (fun (_, cells) -> -cells.Length)

        all.Head :: (all.Tail |> List.filter (fun (_, cells) -> cells.Length > 1))

    let private jsonReading (document: Text.Json.JsonDocument) : Layout * string[] =
        let paths = using document (fun _ -> Seq.toArray (JsonLines.paths document.RootElement))
        Json paths, paths |> Array.map (String.concat ".")

    let private holdsNoValue (cells: string[]) =
        cells |> Array.forall (fun cell -> (Cells.truth (cell.AsSpan())).IsNone)

    /// The error of the line that is most likely meant as the header. `rules` are read without declared names.
    let private explain (source: string) (rules: Result<Specification, InputException>) (misses: Miss seq) =
        let names =
            match rules with
            | Ok read -> HashSet(read.Signals |> Seq.map Names.canonical, StringComparer.OrdinalIgnoreCase)
            | Error _ -> HashSet()

        let matches (cells: string[]) = cells |> Seq.filter (Names.canonical >> names.Contains) |> Seq.length
        let words (miss: Miss) = miss.Cells |> Array.collect _.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        let filled (miss: Miss) = miss.Cells |> Seq.filter ((<>) "") |> Seq.length
        let best = misses |> Seq.maxBy (fun miss -> matches miss.Cells, holdsNoValue miss.Cells, filled miss)
        let opening = Array.tryHead (Seq.head misses).Cells |> Option.defaultValue ""
        let atBest (cause: string) = InputException.In($"{source}:{best.Line}", cause)

        match rules with
        | Error error when error.Message = best.Error.Message -> error
        | _ when opening = "[" || opening.StartsWith("[{", StringComparison.Ordinal) ->
            InputException.In(source, "this is a JSON array; write one object on each line, without brackets or commas")
        | Ok _ when best.Cells.Length = 1 && matches (words best) = names.Count ->
            atBest "the columns are separated by spaces; use commas, semicolons or tabs"
        | _ when matches best.Cells = 0 && not (holdsNoValue best.Cells) ->
            atBest "the trace has no header; its first line must name the propositions"
        | _ -> InputException($"{best.Error.Message} (with the columns named at {source}:{best.Line})", best.Error)

    /// The first line that names every signal of the rules; lines above it are a title. Of JSON objects only the first
    /// can, since passing over one would lose a row.
    let find (records: Records) (source: string) (rules: RuleSource) : TraceHeader =
        let misses = ResizeArray<Miss>()
        let firstObject = ref None

        let allReadings (line: string) =
            if not (Records.StartsObject(line.AsSpan())) then
                readings line
            elif firstObject.Value.IsSome then
                []
            else
                let parsed =
                    JsonLines.parse line |> Result.mapError (fun cause -> InputException.In(records.Place, cause))

                firstObject.Value <- Some parsed
                parsed |> Result.map jsonReading |> Result.toList

        let attempt (layout: Layout, cells: string[]) =
            match Columns.fit rules cells with
            | Ok(read, names) -> Some { Layout = layout; Columns = names; Rules = read }
            | Error error ->
                misses.Add { Line = records.Line; Cells = cells; Error = error }
                None

        let lines =
            seq {
                while records.MoveNext() do
                    records.Current.ToString()
            }
            |> Seq.filter (String.forall Lexer.isBlank >> not)
            |> Seq.truncate MaxLines

        let header = lines |> Seq.collect allReadings |> Seq.tryPick attempt

        match header, firstObject.Value with
        | Some found, _ -> found
        | None, Some(Error broken) when misses.Count = 0 -> raise broken
        | None, _ when misses.Count = 0 ->
            raise (InputException.In(source, "the trace is empty; it needs a header of proposition names"))
        | None, _ -> raise (explain source (Columns.read rules null) misses)
