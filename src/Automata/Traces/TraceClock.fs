namespace LtlPlan.Automata

open System
open System.Runtime.InteropServices
open LtlPlan
open LtlPlan.Ltl.Syntax

/// <summary>Where the rows of a trace get their times.</summary>
/// <param name="column">The column of times; by default the first there is of time, t, timestamp and stamp.</param>
/// <param name="unit">What a number in it counts: "s", which is the default, "ms", "us" or "ns".</param>
/// <param name="period">The seconds from one row to the next, in place of a column.</param>
[<Sealed>]
type TraceClock
    ([<Optional>] column: string | null, [<Optional>] unit: string | null, [<Optional>] period: Nullable<decimal>) =
    let exponent =
        match unit with
        | null
        | "s" -> 0
        | "ms" -> -3
        | "us"
        | "µs" -> -6
        | "ns" -> -9
        | other -> raise (InputException $"the unit of time is s, ms, us or ns, not '{Names.excerpt other}'")

    let namesColumn = not (isNull column && isNull unit)

    do
        if period.HasValue then
            Sampling.requirePeriod period.Value

            if namesColumn then
                raise (InputException "give a period, or a column of times and its unit, but not both")

    /// A unit is 10^Exponent seconds.
    member internal _.Exponent: int = exponent

    member internal _.Period: Nullable<decimal> = period

    /// Whether the caller has said that there is a column of times.
    member internal _.NamesColumn: bool = namesColumn

    /// The name of the time among these columns. A name in another case will do if it is the only one.
    member internal _.Find(columns: string[]) : string option =
        let find (name: string) =
            let spelled (comparison: StringComparison) =
                columns |> Array.filter (fun other -> (Names.canonical other).Equals(Names.canonical name, comparison))

            Array.tryHead (spelled StringComparison.Ordinal)
            |> Option.orElse (Array.tryExactlyOne (spelled StringComparison.OrdinalIgnoreCase))

        match column with
        | _ when period.HasValue -> None
        | null -> List.tryPick find [ "time"; "t"; "timestamp"; "stamp" ]
        | name -> find name

    /// Why Find finds nothing.
    member internal _.Missing(columns: string[]) : string =
        match column with
        | null ->
            "times are needed, but no column is named time, t, timestamp or stamp; "
            + "name one with --time, or give the seconds between rows with --period"
        | name -> $"no column of times is named '{Names.excerpt name}'; {Names.suggest name columns}"
