namespace LtlPlan.Automata

open System
open System.IO
open LtlPlan

/// Cuts CSV or JSON lines into records, in constant memory. It asks for more text only when it has no whole
/// record, so that a row on a pipe is seen as soon as it is written.
[<Sealed>]
type internal Records(reader: TextReader, source: string) =
    static let maxLength = 1 <<< 22

    let mutable buffer: char[] = Array.zeroCreate 65_536
    let mutable filled = 0
    let mutable start = 0
    let mutable length = 0
    let mutable next = 0
    let mutable line = 0L
    let mutable nextLine = 1L
    let mutable afterReturn = false
    let mutable separators = ",;\t"

    let error (cause: string) = InputException.In($"{source}:{line}", cause)

    /// Moves the unfinished record to the front and reads on; false at the end of the text.
    let refill () =
        Array.Copy(buffer, start, buffer, 0, filled - start)
        filled <- filled - start
        start <- 0

        if filled >= maxLength then
            raise (error $"the row is past the limit of {maxLength} characters, or a quote is not closed")

        if filled = buffer.Length then buffer <- Array.append buffer buffer
        let got = reader.Read(buffer, filled, buffer.Length - filled)
        filled <- filled + got
        got > 0

    /// A quote opens a cell only at its start. One that follows a closing quote is the second of an escaped pair.
    let opensCell (offset: int) (closedAt: int) =
        let before = ReadOnlySpan(buffer, start, offset).TrimEnd ' '
        before.IsEmpty || closedAt = offset - 1 || separators.Contains before[before.Length - 1]

    /// JSON has other rules for quotes, and no line breaks within them.
    let isJson () = separators.Length > 1 && Records.StartsObject(ReadOnlySpan(buffer, start, length + 1))

    let scan () =
        let mutable quoted = false
        let mutable closedAt = -1
        let mutable complete = false

        while not complete && (start + length < filled || refill ()) do
            match ReadOnlySpan(buffer, start + length, filled - start - length).IndexOfAny('\n', '\r', '"') with
            | -1 -> length <- filled - start
            | skip ->
                length <- length + skip

                match buffer[start + length] with
                | '"' when quoted ->
                    quoted <- false
                    closedAt <- length
                | '"' -> quoted <- opensCell length closedAt && not (isJson ())
                | '\n' when quoted -> nextLine <- nextLine + 1L
                | _ -> complete <- not quoted

                if not complete then length <- length + 1

        if quoted then raise (error "a quote is not closed")
        complete

    /// Whether a line starts as a JSON object with a key does.
    static member StartsObject(line: ReadOnlySpan<char>) : bool =
        let text = line.TrimStart()
        text.StartsWith '{' && text.Slice(1).TrimStart().StartsWith '"'

    /// The current record, without its line break. Valid until the next one is read.
    member _.Current: ReadOnlySpan<char> = ReadOnlySpan(buffer, start, length)

    /// The line on which the current record starts, from 1.
    member _.Line: int64 = line

    /// The file and that line, for messages.
    member _.Place: string = source + ":" + string line

    /// Until this is called, any of the usual separators may end a cell, and a record may be a JSON object.
    member _.UseSeparator(separator: char) : unit = separators <- string separator

    member _.MoveNext() : bool =
        start <- next
        length <- 0
        line <- nextLine
        nextLine <- nextLine + 1L
        if afterReturn && (start < filled || refill ()) && buffer[start] = '\n' then start <- start + 1
        let complete = scan ()
        afterReturn <- complete && buffer[start + length] = '\r'
        next <- start + length + (if complete then 1 else 0)
        complete || length > 0
