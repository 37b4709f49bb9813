namespace LtlPlan.Automata

open System
open System.Collections.Generic
open System.Numerics

/// An immutable set of small numbers. Those below 64 need no allocation. `High` never ends in a zero.
[<Struct; CustomEquality; NoComparison>]
type internal Bits =
    { Low: uint64
      High: uint64[] }

    member this.SameAs(other: Bits) : bool =
        this.Low = other.Low && MemoryExtensions.SequenceEqual(ReadOnlySpan this.High, ReadOnlySpan other.High)

    override this.GetHashCode() =
        let mutable sum = this.Low

        for word in this.High do
            sum <- BitOperations.RotateLeft(sum, 23) * 0x9E3779B97F4A7C15UL + word

        HashCode.Combine(uint32 sum, uint32 (sum >>> 32))

    override this.Equals other =
        match other with
        | :? Bits as that -> this.SameAs that
        | _ -> false

    interface IEquatable<Bits> with
        member this.Equals other = this.SameAs other

module internal Bits =
    let empty: Bits = { Low = 0UL; High = [||] }

    let single (number: int) : Bits =
        if number < 64 then
            { empty with Low = 1UL <<< number }
        else
            let high = Array.zeroCreate (number / 64)
            high[number / 64 - 1] <- 1UL <<< number
            { Low = 0UL; High = high }

    let contains (number: int) (set: Bits) : bool =
        if number < 64 then
            (set.Low >>> number) &&& 1UL = 1UL
        else
            number / 64 <= set.High.Length && (set.High[number / 64 - 1] >>> number) &&& 1UL = 1UL

    let private wordsWithin (part: uint64[]) (whole: uint64[]) =
        let mutable i = part.Length - 1

        if part.Length <= whole.Length then
            while i >= 0 && part[i] &&& ~~~whole[i] = 0UL do
                i <- i - 1

        i < 0

    let isSubset (part: Bits) (whole: Bits) : bool = part.Low &&& ~~~whole.Low = 0UL && wordsWithin part.High whole.High

    let private mergeWords (long: uint64[]) (short: uint64[]) =
        if wordsWithin short long then
            long
        else
            long |> Array.mapi (fun i word -> if i < short.Length then word ||| short[i] else word)

    let union (a: Bits) (b: Bits) : Bits =
        { Low = a.Low ||| b.Low
          High = if a.High.Length >= b.High.Length then mergeWords a.High b.High else mergeWords b.High a.High }

    let overlap (a: Bits) (b: Bits) : bool =
        a.Low &&& b.Low <> 0UL || Seq.exists2 (fun x y -> x &&& y <> 0UL) a.High b.High

    /// The members in increasing order.
    let toArray (set: Bits) : int[] =
        let members = List<int>()

        for i in 0 .. set.High.Length do
            let mutable word = if i = 0 then set.Low else set.High[i - 1]

            while word <> 0UL do
                members.Add(64 * i + BitOperations.TrailingZeroCount word)
                word <- word &&& (word - 1UL)

        members.ToArray()
