/// Numbers and times as people write them.
module internal LtlPlan.Automata.Values

open System
open System.Globalization
open System.Runtime.CompilerServices

/// A number of up to 63 bits without an exponent: `Digits` / 10^`Places`. `Mark` is its point or comma, if any.
[<Struct; NoComparison; NoEquality>]
type Plain = { Digits: int64; Places: int; Mark: char }

/// Most cells are plain numbers. For any other, `Places` is -1.
[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
let plain (text: ReadOnlySpan<char>) : Plain =
    let start = if text.Length > 0 && text[0] = '-' then 1 else 0
    let mutable digits = 0L
    let mutable markAt = -1
    let mutable fits = text.Length > start

    for i in start .. text.Length - 1 do
        let digit = uint32 text[i] - uint32 '0'

        if digit <= 9u then digits <- 10L * digits + int64 digit
        elif markAt < 0 && (text[i] = '.' || text[i] = ',') && text.Length > start + 1 then markAt <- i
        else fits <- false

    // Nineteen digits that overflow turn negative.
    fits <- fits && digits >= 0L && text.Length - start <= (if markAt < 0 then 19 else 20)

    { Digits = if start = 1 then -digits else digits
      Places =
        if not fits then -1
        elif markAt < 0 then 0
        else text.Length - 1 - markAt
      Mark = if markAt < 0 then ' ' else text[markAt] }

/// Whether a plain number could also be a whole one with a mark between its thousands, as 1,250 could.
let mayBeGrouped (number: Plain) : bool =
    number.Places = 3 && abs number.Digits >= 1_000L && abs number.Digits < 1_000_000L

let private respelled (text: ReadOnlySpan<char>) = text.ToString().Replace(',', '.').Replace('−', '-')

let private otherNumber (text: ReadOnlySpan<char>) : float =
    let mutable value = nan

    if Double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, &value) then
        value
    else
        match (respelled text).ToUpperInvariant(), Cells.truth text with
        | _, ValueSome truth -> if truth then 1.0 else 0.0
        | ("INF" | "+INF" | "∞"), _ -> infinity
        | ("-INF" | "-∞"), _ -> -infinity
        | spelling, _ ->
            if Double.TryParse(spelling, NumberStyles.Float, CultureInfo.InvariantCulture, &value) then value else nan

/// The nearest double to a text, whose plain reading is given, or NaN. True and false are 1 and 0.
let number (text: ReadOnlySpan<char>) (read: Plain) : float =
    // Both operands are exact, so the quotient is rounded once.
    if read.Places >= 0 && abs read.Digits < (1L <<< 53) then
        let mutable power = 1.0

        for _ in 1 .. read.Places do
            power <- 10.0 * power

        float read.Digits / power
    else
        otherNumber text

/// Whether a text is a finite number in digits.
let isNumeral (text: string) : bool =
    String.exists Char.IsAsciiDigit text && Double.IsFinite(otherNumber (text.AsSpan()))

/// Whether a time is written as a date or a time of day.
let isClockTime (text: ReadOnlySpan<char>) : bool =
    text.Contains ':' || text.Length = 10 && text[4] = '-' && text[7] = '-'

let private exactly (text: string) (exponent: int) : Int128 voption =
    match Decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture) with
    | true, value -> Ticks.ofDecimal value exponent
    | _ -> ValueNone

/// An ISO date, in UTC unless it says otherwise, as the time since 1970; or a time of day, as that since midnight.
let private clockTime (text: ReadOnlySpan<char>) : Int128 voption =
    // The fraction is read apart, since DateTimeOffset keeps only seven digits.
    let mark = text.IndexOfAny('.', ',')
    let after = if mark < 0 then ReadOnlySpan.Empty else text.Slice(mark + 1)

    let length =
        match after.IndexOfAnyExceptInRange('0', '9') with
        | -1 -> after.Length
        | found -> found

    let whole = if mark < 0 then text.ToString() else String.Concat(text.Slice(0, mark), after.Slice length)
    let fraction = String.Concat("0.".AsSpan(), after.Slice(0, length))
    let isDate = whole.Length >= 10 && (whole[4] = '-' || whole[4] = '/')
    let hasSeconds = mark < 0 || mark >= 6 && text[mark - 3] = ':' && text[mark - 6] = ':'

    let date =
        if isDate then whole
        elif whole.AsSpan().Count ':' >= 2 then "1970-01-01 " + whole
        else ""

    match
        DateTimeOffset.TryParse(date.Replace(" UTC", "Z"), CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal)
    with
    | true, moment when hasSeconds ->
        Ticks.scale (Ticks.ofInteger (moment.ToUnixTimeSeconds())) 0
        |> ValueOption.bind (fun seconds -> exactly fraction 0 |> ValueOption.map ((+) seconds))
    | _ -> ValueNone

let private otherTime (text: ReadOnlySpan<char>) (exponent: int) : Int128 voption =
    if isClockTime text then clockTime text else exactly (respelled text) exponent

/// The exact time of a text, whose plain reading is given. A number counts units of 10^exponent seconds.
[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
let time (text: ReadOnlySpan<char>) (read: Plain) (exponent: int) : Int128 voption =
    if read.Places >= 0 then
        Ticks.scale (Ticks.ofInteger read.Digits) (exponent - read.Places)
    else
        otherTime text exponent
