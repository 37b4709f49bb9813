namespace LtlPlan.Ltl.Syntax

open System.Collections.Generic
open FParsec
open LtlPlan

/// Where a text starts in its file. Lines and columns count from 1.
type internal Place =
    { Source: string
      Line: int
      Column: int }

    member this.Error(cause: string) : InputException = InputException.At(this.Source, this.Line, this.Column, cause)

    /// The place of a position in the text that starts here.
    member this.Advance(position: Position) : Place =
        { this with
            Line = this.Line + int position.Line - 1
            Column = int position.Column + (if position.Line = 1L then this.Column - 1 else 0) }

    override this.ToString() = this.Source + ":" + string this.Line + ":" + string this.Column

/// One run of the parser: what it may assume, where it has seen each name, and what it has to warn of.
[<Sealed>]
type internal Reading(text: string, start: Place, declared: Dictionary<string, string> option, limits: Limits) =
    member _.Text = text
    member _.Declared = declared
    member _.Limits = limits
    member val Depth = 0 with get, set
    member val Mentions = List<string * Place>()
    member val Warnings = List<string>()

    member _.PlaceOf(position: Position) : Place = start.Advance position

    member this.Warn(place: Place, cause: string) : unit = this.Warnings.Add(place.ToString() + ": " + cause)

    member _.Find(name: string) : string option =
        declared
        |> Option.bind (fun table ->
            match table.TryGetValue(Names.canonical name) with
            | true, spelling -> Some spelling
            | _ -> None)

    /// The name as it is declared. `unknown` says why it cannot be used, given the declared ones.
    member this.Resolve(name: string, place: Place, unknown: string seq -> string) : string =
        match this.Find name, declared with
        | _ when name = "" -> raise (place.Error "the name in quotes is empty")
        | None, Some table -> raise (place.Error(unknown table.Values))
        | found, _ ->
            let spelling = defaultArg found name
            this.Mentions.Add((spelling, place))
            spelling

type internal Reader<'T> = Parser<'T, Reading>

/// What the parts of the grammar share.
module internal Tokens =
    let blanks: Reader<unit> = Lexer.blanks
    let word: Reader<string> = Lexer.word
    let token (text: string) : Reader<unit> = skipString text >>. blanks

    let here: Reader<Reading * Place> =
        fun stream -> Reply((stream.UserState, stream.UserState.PlaceOf stream.Position))

    let tooDeep (limits: Limits) : string =
        $"the nesting passes the limit of {limits.MaxNesting} levels; " + Advice.toRaise "Nesting"

    let checkNesting (reading: Reading, place: Place) (depth: int) : unit =
        if depth > reading.Limits.MaxNesting then raise (place.Error(tooDeep reading.Limits))

    let nested (inner: Reader<'T>) : Reader<'T> =
        fun stream ->
            let reading = stream.UserState
            reading.Depth <- reading.Depth + 1
            checkNesting (reading, reading.PlaceOf stream.Position) reading.Depth
            let reply = Recursion.guard (fun () -> inner stream)
            reading.Depth <- reading.Depth - 1
            reply
