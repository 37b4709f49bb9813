namespace LtlPlan

open System
open System.IO

/// The one place where input files are opened and their text is decoded. Text may be UTF-8 or UTF-16, each with or
/// without a byte-order mark, UTF-32 with one, or Windows-1252. The path "-" is standard input.
[<AbstractClass; Sealed>]
type TextFile =
    /// What messages call the file at this path.
    static member NameOf(path: string) : string = if path = "-" then "standard input" else path

    /// Opens a file as bytes, with an InputException for one that is missing or unreadable.
    static member OpenBytes(path: string) : Stream =
        try
            if path = "-" then
                Console.OpenStandardInput()
            else
                File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite ||| FileShare.Delete)
        with
        | :? FileNotFoundException
        | :? DirectoryNotFoundException -> raise (InputException.In(path, "no such file"))
        | :? ArgumentException -> raise (InputException $"'{path}' is not a file name")
        | :? UnauthorizedAccessException when Directory.Exists path ->
            raise (InputException.In(path, "this is a folder, not a file"))
        | :? IOException
        | :? UnauthorizedAccessException as e -> raise (InputException.In(path, e.Message))

    /// Decodes a stream as it arrives. The reader owns the stream; `name` is for messages.
    static member Decode(bytes: Stream, name: string) : TextReader = Decoding.reader bytes name Int64.MaxValue

    /// Opens a file for reading as a stream of text.
    static member Open(path: string) : TextReader = TextFile.Decode(TextFile.OpenBytes path, TextFile.NameOf path)

    /// The whole text of a file of at most maxBytes.
    static member Read(path: string, maxBytes: int64) : string =
        use bytes = TextFile.OpenBytes path

        if bytes.CanSeek && bytes.Length > maxBytes then
            raise (InputException.In(path, $"the file has {bytes.Length} bytes, past the limit of {maxBytes}"))

        use reader = Decoding.reader bytes (TextFile.NameOf path) maxBytes
        reader.ReadToEnd()
