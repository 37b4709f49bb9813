/// The cells of one CSV record.
module internal LtlPlan.Automata.Cells

open System
open System.Globalization
open LtlPlan.Ltl.Syntax

/// The index of the separator that ends the cell at `start`, or the record's length.
let endOf (record: ReadOnlySpan<char>) (separator: char) (start: int) : int =
    let mutable i = start

    while i < record.Length && record[i] = ' ' do
        i <- i + 1

    while i < record.Length && record[i] = '"' do
        i <- i + 1

        while i < record.Length && record[i] <> '"' do
            i <- i + 1

        i <- min (i + 1) record.Length

    while i < record.Length && record[i] <> separator do
        i <- i + 1

    i

let private trim (cell: ReadOnlySpan<char>) : ReadOnlySpan<char> =
    let mutable rest = cell

    while not rest.IsEmpty && Lexer.isBlank rest[0] do
        rest <- rest.Slice 1

    while not rest.IsEmpty && Lexer.isBlank rest[rest.Length - 1] do
        rest <- rest.Slice(0, rest.Length - 1)

    rest

/// A cell without the blanks and quotes around it.
let content (cell: ReadOnlySpan<char>) : ReadOnlySpan<char> =
    let text = trim cell

    if text.Length >= 2 && "\"“„'‘".Contains text[0] && "\"”“'’".Contains text[text.Length - 1] then
        trim (text.Slice(1, text.Length - 2))
    else
        text

/// A cell's content, with each pair of quotes in it as one.
let unquoted (cell: ReadOnlySpan<char>) : ReadOnlySpan<char> =
    let inside = content cell
    if inside.Contains '"' then inside.ToString().Replace("\"\"", "\"").AsSpan() else inside

let split (record: string) (separator: char) : string[] =
    let cells = ResizeArray<string>()
    let mutable start = 0

    while start <= record.Length do
        let stop = endOf (record.AsSpan()) separator start
        cells.Add((unquoted (record.AsSpan(start, stop - start))).ToString())
        start <- stop + 1

    cells.ToArray()

let private spells (text: ReadOnlySpan<char>) (word: string) =
    text.Equals(word.AsSpan(), StringComparison.OrdinalIgnoreCase)

let private decimalComma = NumberFormatInfo(NumberDecimalSeparator = ",", NumberGroupSeparator = " ")

let private number (text: ReadOnlySpan<char>) : bool voption =
    let mutable value = nan
    let format = if text.Contains ',' then decimalComma else NumberFormatInfo.InvariantInfo

    if Double.TryParse(text, NumberStyles.Float, format, &value) && (value = 0.0 || value = 1.0) then
        ValueSome(value = 1.0)
    else
        ValueNone

/// The truth value that a cell spells, if any.
let truth (cell: ReadOnlySpan<char>) : bool voption =
    if cell.Length = 1 && (cell[0] = '0' || cell[0] = '1') then
        ValueSome(cell[0] = '1')
    else
        let text = content cell

        if spells text "true" || spells text "yes" then ValueSome true
        elif spells text "false" || spells text "no" then ValueSome false
        else number text
