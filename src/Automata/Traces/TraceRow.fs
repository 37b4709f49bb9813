namespace LtlPlan.Automata

open System
open System.Collections.Generic
open System.Globalization
open LtlPlan.Ltl.Syntax

/// What the rules read in one row of a trace. Immutable.
[<Sealed>]
type TraceRow internal (step: int64, time: Int128 voption, date: string | null, signals: string[], values: obj[]) =
    /// The row's number, from 0.
    member _.Step: int64 = step

    /// The time in seconds, for a date since 1970; null if the trace has none.
    member _.Time: Nullable<decimal> = time |> ValueOption.map Ticks.toSeconds |> ValueOption.toNullable

    /// The time as it is written, if that is a date or a time of day; otherwise null.
    member _.Date: string | null = date

    /// The value of each of the specification's signals: a bool, a double or a string.
    member _.Values: IReadOnlyDictionary<string, obj> =
        Dictionary(Seq.map2 (fun (name: string) (value: obj) -> KeyValuePair(name, value)) signals values)

    /// The step and the time, as in "step 25 (2.5 s)".
    member this.Place: string =
        match date with
        | null when time.IsNone -> "step " + string step
        | null -> "step " + string step + " (" + this.Time.Value.ToString CultureInfo.InvariantCulture + " s)"
        | written -> "step " + string step + " (" + Names.excerpt written + ")"

    /// The row as in "step 25 (2.5 s): speed = 3.1, brake = false".
    override this.ToString() : string =
        let show (name: string) (value: obj) =
            match value with
            | :? bool as truth -> if truth then "true" else "false"
            | :? float as number -> number.ToString CultureInfo.InvariantCulture
            | text -> Lexer.quote (Names.excerpt (string text))
            |> (+) (Lexer.spell name + " = ")

        this.Place + (if signals.Length = 0 then "" else ": ") + String.Join(", ", Array.map2 show signals values)

/// Rows in a run at each of which a rule fails. For G a, they are rows where a is false.
[<Sealed>]
type Violation internal (rule: Rule, first: TraceRow, last: TraceRow, decided: TraceRow) =
    /// The rule that is violated.
    member _.Rule: Rule = rule

    /// The row where the violation began. For a missed deadline, it is the one that set the deadline.
    member _.First: TraceRow = first

    /// The last row of the run.
    member _.Last: TraceRow = last

    /// The row that showed the rule to fail at the first one.
    member _.Decided: TraceRow = decided
