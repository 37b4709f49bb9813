namespace LtlPlan.Ltl.Syntax

open System.Globalization

/// The steps that an operator looks at, ahead or back. With `Seconds` it looks at all steps within those times.
[<Struct>]
type internal Window = { First: int; Last: int voption; Seconds: (decimal * decimal option) option }

module internal Window =
    /// Over 300 years, and small enough that a time plus a bound stays exact.
    let maxSeconds () : decimal = 10_000_000_000m

    let ofSteps (first: int) (last: int voption) : Window = { First = first; Last = last; Seconds = None }

    let ofSeconds (first: decimal) (last: decimal option) : Window =
        { First = 0; Last = ValueNone; Seconds = Some(first, last) }

    let steps (count: int) : Window = ofSteps count (ValueSome count)

    /// The window of an operator written without brackets.
    let plain (operator: Operator) : Window =
        match operator with
        | Operator.Next
        | Operator.WeakNext -> steps 1
        | _ -> ofSteps 0 ValueNone

    /// Whether the window leaves out no step.
    let isAll (window: Window) : bool = window.First = 0 && window.Last.IsNone && window.Seconds.IsNone

    let isEndless (window: Window) : bool = window.Last.IsNone && (Option.bind snd window.Seconds).IsNone

    /// Whether the operator takes a range of steps or of seconds.
    let isTakenBy (operator: Operator) : bool =
        match operator with
        | Operator.Eventually
        | Operator.Always
        | Operator.Until
        | Operator.Once
        | Operator.Historically
        | Operator.Since -> true
        | _ -> false

    let isEmpty (window: Window) : bool =
        match window.Seconds with
        | Some(first, last) -> defaultArg last first < first
        | None -> defaultValueArg window.Last window.First < window.First

    /// The window as it is written inside brackets.
    let text (window: Window) : string =
        let digits (seconds: decimal) = seconds.ToString("0.############################", CultureInfo.InvariantCulture)

        match window.Seconds, window.Last with
        | Some(first, None), _ -> digits first + "s.."
        | Some(first, Some last), _ -> (if first = last then "" else digits first + "..") + digits last + "s"
        | None, ValueNone -> string window.First + ".."
        | None, ValueSome last -> (if window.First = last then "" else string window.First + "..") + string last
