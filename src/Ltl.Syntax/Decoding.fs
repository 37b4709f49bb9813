namespace LtlPlan

open System
open System.IO
open System.Text

/// Reads the bytes that are no valid UTF-8 as Windows-1252, so that one pass serves both encodings.
[<Sealed>]
type internal Windows1252Fallback() =
    inherit DecoderFallback()

    static let codePage = lazy nonNull (CodePagesEncodingProvider.Instance.GetEncoding 1252)

    override _.MaxCharCount = 4

    override _.CreateFallbackBuffer() =
        let pending = ref ""
        let position = ref 0

        { new DecoderFallbackBuffer() with
            member _.Remaining = pending.Value.Length - position.Value

            member _.Fallback(bytes, _) =
                pending.Value <- codePage.Value.GetString bytes
                position.Value <- 0
                true

            member this.GetNextChar() =
                if this.Remaining = 0 then
                    '\000'
                else
                    position.Value <- position.Value + 1
                    pending.Value[position.Value - 1]

            member _.MovePrevious() =
                let possible = position.Value > 0
                if possible then position.Value <- position.Value - 1
                possible }

/// A stream whose start can be looked at first, even on a pipe. A failed read, or one past maxBytes, is an
/// InputException.
[<Sealed>]
type internal PeekedStream(inner: Stream, name: string, maxBytes: int64) =
    inherit Stream()

    let mutable total = 0L

    let fetch (buffer: byte[]) (offset: int) (count: int) (least: int) =
        let got =
            try
                inner.ReadAtLeast(buffer.AsSpan(offset, count), min least count, false)
            with :? IOException as error ->
                raise (InputException.In(name, error.Message))

        total <- total + int64 got

        if total > maxBytes then
            raise (InputException.In(name, $"the file is past the limit of {maxBytes} bytes"))

        got

    let start =
        let buffer = Array.zeroCreate 4096
        Array.truncate (fetch buffer 0 buffer.Length 4) buffer

    let replay = new MemoryStream(start)

    member _.Start: byte[] = start

    override _.Read(buffer: byte[], offset: int, count: int) =
        match replay.Read(buffer, offset, count) with
        | 0 -> fetch buffer offset count 1
        | got -> got

    override _.CanRead = true
    override _.CanSeek = false
    override _.CanWrite = false
    override _.Length = raise (NotSupportedException())

    override _.Position
        with get () = raise (NotSupportedException())
        and set _ = raise (NotSupportedException())

    override _.Flush() = ()
    override _.Seek(_, _) = raise (NotSupportedException())
    override _.SetLength _ = raise (NotSupportedException())
    override _.Write(_, _, _) = raise (NotSupportedException())
    override _.Dispose(disposing: bool) = if disposing then inner.Dispose()

module internal Decoding =
    /// The encoding that a file's first bytes show. Without a byte-order mark, UTF-16 shows in the zero bytes of its
    /// ASCII characters, which no other text has.
    let private detect (start: byte[]) : Encoding =
        let zeros (parity: int) =
            seq { parity..2 .. start.Length - 1 } |> Seq.filter (fun i -> start[i] = 0uy) |> Seq.length

        let mostly (parity: int) = zeros parity > 2 * zeros (1 - parity) && 16 * zeros parity >= start.Length

        match List.ofArray (Array.truncate 4 start) with
        | [ 0xFFuy; 0xFEuy; 0uy; 0uy ] -> Encoding.UTF32
        | [ 0uy; 0uy; 0xFEuy; 0xFFuy ] -> UTF32Encoding(true, true)
        | 0xFFuy :: 0xFEuy :: _ -> Encoding.Unicode
        | 0xFEuy :: 0xFFuy :: _ -> Encoding.BigEndianUnicode
        | _ when mostly 1 -> Encoding.Unicode
        | _ when mostly 0 -> Encoding.BigEndianUnicode
        | _ -> Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, Windows1252Fallback())

    /// The text of a stream, without its byte-order mark. The reader owns the stream.
    let reader (bytes: Stream) (name: string) (maxBytes: int64) : TextReader =
        try
            let peeked = new PeekedStream(bytes, name, maxBytes)
            new StreamReader(peeked, detect peeked.Start, false, 65_536)
        with _ ->
            bytes.Dispose()
            reraise ()
