namespace LtlPlan.Automata

open System
open System.Collections.Generic

/// Compares arrays by all their elements.
[<Sealed>]
type internal ByElements<'T when 'T :> IEquatable<'T> and 'T: equality>() =
    interface IEqualityComparer<'T[]> with
        member _.Equals(left, right) = MemoryExtensions.SequenceEqual(ReadOnlySpan<'T>(left), ReadOnlySpan<'T>(right))

        member _.GetHashCode items =
            let mutable sum = HashCode()

            for item in items do
                sum.Add item

            sum.ToHashCode()

/// Numbers keys from 0 in the order they are first seen.
[<Sealed>]
type internal Numbering<'Key when 'Key: not null>(comparer: IEqualityComparer<'Key>) =
    let numbers = Dictionary<'Key, int>(comparer)
    let keys = List<'Key>()

    new() = Numbering(EqualityComparer<'Key>.Default)

    member _.Count: int = keys.Count

    member _.Item
        with get (number: int): 'Key = keys[number]

    member _.ToArray() : 'Key[] = keys.ToArray()

    member _.Add(key: 'Key) : int =
        match numbers.TryGetValue key with
        | true, number -> number
        | _ ->
            numbers[key] <- keys.Count
            keys.Add key
            keys.Count - 1

    /// Visits every key in order, including those that the visits add.
    member _.Explore(visit: 'Key -> 'Result) : 'Result[] =
        let results = List<'Result>()

        while results.Count < keys.Count do
            results.Add(visit keys[results.Count])

        results.ToArray()

[<AutoOpen>]
module internal Memo =
    let inline memoized
        (table: Dictionary<'Key, 'Value>)
        (key: 'Key)
        ([<InlineIfLambda>] compute: unit -> 'Value)
        : 'Value =
        match table.TryGetValue key with
        | true, value -> value
        | _ ->
            let value = compute ()
            table[key] <- value
            value
