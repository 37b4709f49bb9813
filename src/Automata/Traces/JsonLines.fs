namespace LtlPlan.Automata

open System
open System.Text.Json
open System.Text.RegularExpressions
open LtlPlan.Ltl.Syntax

/// Traces with one JSON object on each line. A value inside another is named by its path, as in pose.x or ranges.0.
module internal JsonLines =
    /// The object on a line, or why there is none. Python writes NaN and Infinity bare, and they are read as text.
    let parse (line: string) : Result<JsonDocument, string> =
        let strict =
            if
                line.Contains("NaN", StringComparison.Ordinal) || line.Contains("Infinity", StringComparison.Ordinal)
            then
                Regex.Replace(
                    line,
                    @"""(?>[^""\\]|\\.)*""|NaN|-?Infinity",
                    fun found -> if found.Value[0] = '"' then found.Value else Lexer.quote found.Value
                )
            else
                line

        try
            let document = JsonDocument.Parse(strict, JsonDocumentOptions(AllowDuplicateProperties = false))

            if document.RootElement.ValueKind = JsonValueKind.Object then
                Ok document
            else
                Error "the line is no JSON object"
        with
        | :? JsonException as error when not error.BytePositionInLine.HasValue -> Error "the object has a key twice"
        | :? JsonException
        | :? ArgumentException
        | :? InvalidOperationException -> Error "the line is not one whole JSON object"

    /// The path of each value that holds no others.
    let rec paths (value: JsonElement) : string list seq =
        let under (key: string) (inner: JsonElement) = paths inner |> Seq.map (fun path -> key :: path)

        match value.ValueKind with
        | JsonValueKind.Object -> value.EnumerateObject() |> Seq.collect (fun field -> under field.Name field.Value)
        | JsonValueKind.Array -> value.EnumerateArray() |> Seq.mapi (string >> under) |> Seq.concat
        | _ -> [ [] ]

    /// The value at a path as the text of a cell.
    let rec find (path: string list) (value: JsonElement) : string option =
        match path, value.ValueKind with
        | [], JsonValueKind.Null -> Some ""
        | [], JsonValueKind.String ->
            try
                Option.ofObj (value.GetString())
            with :? InvalidOperationException ->
                Some(value.GetRawText())
        | [], _ -> Some(value.GetRawText())
        | key :: rest, JsonValueKind.Object ->
            match value.TryGetProperty key with
            | true, inner -> find rest inner
            | _ -> None
        | key :: rest, JsonValueKind.Array ->
            match Int32.TryParse key with
            | true, index when index >= 0 && index < value.GetArrayLength() -> find rest value[index]
            | _ -> None
        | _ -> None

/// The rows of JSON lines, of which the current record is the first.
[<Sealed>]
type internal JsonRows(cursor: Cursor, records: Records, paths: string list[]) =
    inherit Rows(cursor)

    override _.Fetch() =
        let mutable found = cursor.Steps = 0L

        while not found && records.MoveNext() do
            found <- not (Cells.content records.Current).IsEmpty

        if found then
            use document = JsonLines.parse (records.Current.ToString()) |> Result.defaultWith (cursor.Error >> raise)

            for column in 0 .. paths.Length - 1 do
                if cursor.Needs column || column = cursor.TimeColumn then
                    match JsonLines.find paths[column] document.RootElement with
                    | None when cursor.Needs column ->
                        let name = Names.excerpt (String.Join('.', paths[column]))
                        raise (cursor.Error $"the object has no '{name}', which every line needs")
                    | value ->
                        let cell = (defaultArg value "").AsSpan()
                        cursor.Take(column, cell, Values.plain cell)

        found
