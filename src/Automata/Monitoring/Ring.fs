namespace LtlPlan.Automata

open System
open System.Runtime.CompilerServices
open System.Runtime.InteropServices
open LtlPlan

/// A list that grows at its end and forgets its start. Items keep their numbers.
[<Sealed>]
type internal Ring<'T>() =
    let mutable items: 'T[] = Array.zeroCreate 16
    let mutable mask = 15L
    let mutable start = 0L
    let mutable count = 0L

    /// The number of the first item that is still held.
    member _.Start: int64 = start

    /// How many items have ever been added.
    member _.Count: int64 = count

    /// The length is a power of two, so the mask keeps any index within bounds.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.At(index: int64) : byref<'T> =
        &Unsafe.Add(&MemoryMarshal.GetArrayDataReference<'T> items, nativeint (index &&& mask))

    /// The items from `index` up to before `stop`, or as many of them as lie in one piece.
    member _.Piece(index: int64, stop: int64) : Span<'T> =
        let offset = int (index &&& mask)
        Span(items, offset, min (int (stop - index)) (items.Length - offset))

    member private _.Grow() : unit =
        if items.Length = (1 <<< 27) then
            raise (InputException $"the rows that must be held at once pass the fixed limit of {items.Length}")

        // Whichever half an item's number now points to has it.
        items <- Array.append items items
        mask <- int64 items.Length - 1L

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member this.Add(item: 'T) : unit =
        if count - start > mask then this.Grow()
        this.At count <- item
        count <- count + 1L

    member _.DropBefore(index: int64) : unit = if index > start then start <- min index count
