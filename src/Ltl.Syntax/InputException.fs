namespace LtlPlan

open System

/// Input that cannot be used. The message names the file, the place and the cause, and is fit to show to a user.
[<Sealed>]
type InputException(message: string, inner: exn | null) =
    inherit Exception(message, inner)

    /// An error whose message is complete as given.
    new(message: string) = InputException(message, null)

    /// An error in a file as a whole: "file: cause".
    static member In(file: string, cause: string) : InputException = InputException($"{file}: {cause}")

    /// An error at a line and a column, both counted from 1: "file:line:column: cause".
    static member At(file: string, line: int, column: int, cause: string) : InputException =
        InputException($"{file}:{line}:{column}: {cause}")
