namespace LtlPlan.Automata

open System
open FParsec
open LtlPlan.Ltl.Syntax

[<RequireQualifiedAccess>]
type internal HoaToken =
    /// A name followed by a colon, such as "States:".
    | Header of string
    | Word of string
    | Alias of string
    | Text of string
    | Number of int
    /// Punctuation, or one of the markers such as "--BODY--".
    | Sign of string
    | End

/// The tokens of a text in the Hanoi Omega-Automata format, read one at a time.
[<Sealed>]
type internal HoaTokens(text: string, start: Place) =
    static let comment: Parser<unit, unit> =
        fun stream ->
            let mutable depth = if stream.Skip "/*" then 1 else 0
            let opened = depth > 0

            while depth > 0 && not stream.IsEndOfStream do
                if stream.Skip "/*" then depth <- depth + 1
                elif stream.Skip "*/" then depth <- depth - 1
                else stream.ReadCharOrNewline() |> ignore

            if opened && depth = 0 then Reply(()) else Reply(Error, expected "")

    static let blanks = skipMany (skipMany1Satisfy Lexer.isBlank <|> comment)

    static let token: Parser<HoaToken, unit> =
        let isPart c = isAsciiLetter c || isDigit c || c = '_' || c = '-' || c = '.'
        let name = many1Satisfy2 (fun c -> isAsciiLetter c || c = '_') isPart

        let inQuotes (closing: string) =
            manyChars ((skipChar '\\' >>. anyChar) <|> noneOf closing) .>> skipAnyOf closing

        let number (digits: string) =
            match Int32.TryParse digits with
            | true, value -> preturn (HoaToken.Number value)
            | _ -> pzero

        choice
            [ many1Satisfy isDigit >>= number
              anyOf "[]{}()!&|" |>> (string >> HoaToken.Sign)
              pipe2 name (opt (skipChar ':')) (fun word colon ->
                  if colon.IsSome then HoaToken.Header word else HoaToken.Word word)
              (skipChar '"' >>. inQuotes "\"") <|> (skipAnyOf "“”„" >>. inQuotes "“”") |>> HoaToken.Text
              skipChar '@' >>. many1Satisfy isPart |>> HoaToken.Alias
              choice (List.map pstring [ "--BODY--"; "--END--"; "--ABORT--" ]) |>> HoaToken.Sign
              eof >>% HoaToken.End ]

    let stream = new CharStream<unit>(text, 0, text.Length)
    let mutable current = HoaToken.End
    let mutable position = stream.Position

    let fail (cause: string) : 'T = raise (start.Advance(position).Error cause)

    let upcoming () =
        let rest = text.AsSpan(int position.Index)
        Names.excerpt (rest.Slice(0, min 20 rest.Length).ToString().Split([| ' '; '\r'; '\n' |])[0])

    let advance () =
        position <- stream.Position
        if (blanks stream).Status <> Ok then fail "a comment is not closed"
        position <- stream.Position
        let reply = token stream

        if reply.Status <> Ok then
            fail $"cannot read '{upcoming ()}': a stray character, an open quote or a number too large"

        current <- reply.Result

    do advance ()

    member _.Current: HoaToken = current
    member _.Place: Place = start.Advance position
    member _.Advance() : unit = advance ()
    member _.Fail(cause: string) : 'T = fail cause

    member _.Expected(what: string) : 'T =
        fail (
            if current = HoaToken.End then
                $"expected {what} but the file ends"
            else
                $"expected {what} but found '{upcoming ()}'"
        )

    /// Moves past the sign if it comes next.
    member _.Accept(sign: string) : bool =
        let found = current = HoaToken.Sign sign
        if found then advance ()
        found

    member this.Expect(sign: string) : unit = if not (this.Accept sign) then this.Expected $"'{sign}'"

    /// Reads a number below the bound. `what` names its kind, such as "state".
    member this.Number(what: string, bound: int) : int =
        match current with
        | HoaToken.Number value when value >= bound ->
            fail $"there is no {what} {value}: the header declares {bound}, numbered from 0"
        | HoaToken.Number value ->
            advance ()
            value
        | _ -> this.Expected $"a number for the {what}"

    interface IDisposable with
        member _.Dispose() = stream.Dispose()
