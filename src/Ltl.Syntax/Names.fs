/// Matching the names in a formula with those that a scene or a trace declares.
module internal LtlPlan.Ltl.Syntax.Names

open System
open System.Collections.Generic

/// An accent may be saved as part of its letter or after it; both spell the same name.
let canonical (name: string) : string =
    try
        name.Normalize()
    with :? ArgumentException ->
        name

/// Declared names by their canonical spelling.
let index (names: string seq) : Dictionary<string, string> =
    let table = Dictionary<string, string>()

    for name in names do
        table.TryAdd(canonical name, name) |> ignore

    table

/// The start of a user's text, fit for one line of a message.
let excerpt (text: string) : string =
    let short = if text.Length > 60 then text.Substring(0, 57) + "..." else text
    short |> String.map (fun c -> if Char.IsControl c then '?' else c)

let private editDistance (left: string) (right: string) =
    let mutable row = Array.init (right.Length + 1) id

    for letter in left do
        let next = Array.create row.Length (row[0] + 1)

        for j in 1 .. right.Length do
            let change = if Char.ToUpperInvariant letter = Char.ToUpperInvariant right[j - 1] then 0 else 1
            next[j] <- min (row[j - 1] + change) (1 + min row[j] next[j - 1])

        row <- next

    row[right.Length]

/// The name with a space after its operators, if it is some operators' letters and then a known name.
let private spacedOut (isKnown: string -> bool) (name: string) : string option =
    let letters = name |> Seq.takeWhile (fun c -> "FGXYOHW".Contains c) |> Seq.truncate 16 |> Seq.length

    let isOperators (count: int) = not (name.Substring(0, count).Replace("WX", "").Contains 'W')

    seq { 1 .. min letters (name.Length - 1) }
    |> Seq.tryFind (fun count -> isOperators count && isKnown (name.Substring count))
    |> Option.map (fun count -> name.Insert(count, " "))

/// A note for each name that other tools would read as operators on another of the names.
let suspicious (names: string seq) : string[] =
    let known = HashSet names

    [| for name in names do
           match spacedOut known.Contains name with
           | Some meant -> $"'{excerpt name}' is read as one name; for the operator, write '{excerpt meant}'"
           | None -> () |]

/// Why a name cannot be used, with the nearest declared one.
let unknown (name: string) (declared: string seq) : string =
    let known = declared |> Seq.filter (fun other -> other <> "") |> Seq.toArray
    let shown = excerpt name

    match spacedOut (fun other -> Array.contains other known) name with
    | Some meant -> $"unknown proposition '{shown}'; did you mean '{excerpt meant}'?"
    | None when known.Length = 0 -> $"unknown proposition '{shown}'; none is declared"
    | None ->
        let nearest = known |> Array.minBy (excerpt >> editDistance shown)
        $"unknown proposition '{shown}'; did you mean '{excerpt nearest}'?"
