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

/// How many letters must be added, dropped, changed or swapped with a neighbour, without regard to case.
let private editDistance (typed: string) (known: string) =
    let left, right = typed.ToUpperInvariant(), known.ToUpperInvariant()
    let cost = Array2D.init (left.Length + 1) (right.Length + 1) max

    for i in 1 .. left.Length do
        for j in 1 .. right.Length do
            let change = if left[i - 1] = right[j - 1] then 0 else 1
            cost[i, j] <- min (cost[i - 1, j - 1] + change) (1 + min cost[i - 1, j] cost[i, j - 1])

            if i > 1 && j > 1 && left[i - 1] = right[j - 2] && left[i - 2] = right[j - 1] then
                cost[i, j] <- min cost[i, j] (cost[i - 2, j - 2] + 1)

    cost[left.Length, right.Length]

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

/// A note for a name with a bar over it, which is negation in Spot. A macron counts only on a name of one letter.
let overlined (name: string) : string option =
    let plain = name.Replace("\u0305", "").Replace("\u0304", "")
    let operators = Lexer.operatorLetters plain

    if name.Contains '\u0305' || name.EndsWith '\u0304' && plain.Length = operators + 1 then
        let meant = excerpt (plain.Insert(operators, "!"))
        Some $"the overline in '{excerpt name}' is read as part of the name; for Spot's negation, write '{meant}'"
    else
        None

/// What to write for the keyword of other tools for finite words.
[<Literal>]
let LastAdvice = "for the last step of a finite word, write 'WX false'"

/// The declared name that a slip of the pen would turn into this one, or else a list of them.
let suggest (name: string) (declared: string seq) : string =
    let mostListed = 20
    let known = declared |> Seq.filter ((<>) "") |> Seq.distinct |> Seq.map excerpt |> Seq.toArray
    let typed = excerpt name

    // One slip in three letters, and never the whole name.
    let isNear (other: string) = editDistance typed other <= min 3 ((max typed.Length other.Length) / 3)

    match known |> Array.filter isNear with
    | _ when known.Length = 0 -> "none is declared"
    | [||] ->
        let more = if known.Length > mostListed then $" and {known.Length - mostListed} more" else ""
        "the known names are " + String.Join(", ", Array.truncate mostListed known) + more
    | near -> $"did you mean '{Array.minBy (editDistance typed) near}'?"

/// Why a name cannot be used, and what may have been meant.
let unknown (name: string) (declared: string seq) : string =
    let advice =
        match spacedOut (fun other -> Seq.contains other declared) name, overlined name with
        | Some meant, _ -> $"did you mean '{excerpt meant}'?"
        | _, Some note -> note
        | _ when name = "last" -> LastAdvice + "; " + suggest name declared
        | _ -> suggest name declared

    $"unknown proposition '{excerpt name}'; {advice}"
