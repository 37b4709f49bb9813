namespace LtlPlan

open System
open System.IO

/// The one place where input files are opened and their text is decoded.
[<AbstractClass; Sealed>]
type TextFile =
    /// Opens a file as bytes, with an InputException for one that is missing or unreadable.
    static member OpenBytes(path: string) : Stream =
        try
            File.OpenRead path
        with
        | :? FileNotFoundException
        | :? DirectoryNotFoundException -> raise (InputException.In(path, "no such file"))
        | :? IOException
        | :? ArgumentException
        | :? UnauthorizedAccessException as e -> raise (InputException.In(path, e.Message))

    /// Opens a file for reading as a stream of text.
    static member Open(path: string) : TextReader = new StreamReader(TextFile.OpenBytes path)

    /// The whole text of a file of at most maxBytes.
    static member Read(path: string, maxBytes: int64) : string =
        use bytes = TextFile.OpenBytes path

        if bytes.CanSeek && bytes.Length > maxBytes then
            raise (InputException.In(path, $"the file has {bytes.Length} bytes, past the limit of {maxBytes}"))

        use reader = new StreamReader(bytes)
        reader.ReadToEnd()
