using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using LtlPlan.Workspace;

namespace LtlPlan.Labeling;

/// <summary>Labels one tile for one proposition: bit r of the result is the OR, over all cells c, of M[r, c] AND occupied[c].</summary>
internal static unsafe class TileKernel<TVectors>
    where TVectors : struct, IVectors
{
    // Entries are sorted out this many at a time, without branches, between tests for an early exit.
    private const int Batch = 32;

    // The vectors of a partly occupied word are asked for this many words before they are read. One less than a power of two.
    private const int Ahead = 3;

    /// <summary>Starts to fetch what <see cref="Label"/> reads first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expect(Tile tile)
    {
        ulong* heads = Start(tile) + (Tile.Lanes * tile.EntryCount);
        for (int entry = 0; entry < Math.Min(tile.EntryCount, 2 * Batch); entry += 8)
        {
            Prefetch(heads + entry);
            Prefetch(heads + tile.EntryCount + entry);
        }
    }

    /// <param name="tile">The rows.</param>
    /// <param name="occupied">The proposition's cells.</param>
    /// <param name="result">Eight words, which are overwritten.</param>
    /// <param name="partial">Scratch for one number per entry, and one more.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public static void Label(Tile tile, ulong* occupied, ulong* result, int* partial)
    {
        int count = tile.EntryCount, partials = 0;
        ulong* rows = Start(tile), heads = rows + (Tile.Lanes * count), unions = heads + count;
        int* whole = stackalloc int[Batch + 1];
        new Span<ulong>(result, Tile.Lanes).Clear();

        // A word whose swept cells are all occupied labels all its rows at once. Partly occupied words wait.
        for (int first = 0; first < count; first += Batch)
        {
            int wholes = 0, before = partials;
            for (int entry = first, end = Math.Min(count, first + Batch); entry < end; entry++)
            {
                ulong union = unions[entry], hit = occupied[(uint)heads[entry]] & union;
                int isWhole = hit == union ? 1 : 0;
                whole[wholes] = entry;
                partial[partials] = entry;
                wholes += isWhole;
                partials += (hit != 0 ? 1 : 0) - isWhole;
            }

            for (int i = 0; i < wholes; i++)
            {
                TVectors.Or(result, rows + (whole[i] * Tile.Lanes));
            }

            if (wholes > 0 && IsFull(result))
            {
                return;
            }

            for (int i = before; i < partials; i++)
            {
                Prefetch(rows + (partial[i] * Tile.Lanes));
            }
        }

        if (partials > 0)
        {
            LabelPartial(rows, count, occupied, result, partial, partials);
        }
    }

    /// <summary>ORs the vectors of the occupied cells of each word that can still add a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private static void LabelPartial(ulong* rows, int count, ulong* occupied, ulong* result, int* partial, int partials)
    {
        ulong* heads = rows + (Tile.Lanes * count), unions = heads + count, packed = stackalloc ulong[Tile.Lanes + 2];
        byte* vectors = (byte*)(unions + count);
        int* strides = stackalloc int[Ahead + 1];
        for (int next = 0, fetched = 0, done = 0; done < fetched || next < partials;)
        {
            if (next < partials && fetched - done <= Ahead)
            {
                int coming = partial[next++];
                if (TVectors.Exceeds(rows + (coming * Tile.Lanes), result))
                {
                    ulong union = unions[coming], hit = occupied[(uint)heads[coming]] & union;
                    int stride = strides[fetched & Ahead] = Tile.Stride(CountRows(rows + (coming * Tile.Lanes)));
                    byte* start = vectors + (heads[coming] >> 32), end = start + (stride * BitOperations.PopCount(union << BitOperations.LeadingZeroCount(hit)));
                    for (byte* line = start + (stride * IVectors.Rank(union, hit)); line < end + 63; line += 64)
                    {
                        Prefetch(line);
                    }

                    partial[fetched++] = coming;
                }

                continue;
            }

            int entry = partial[done];
            ulong* lanes = rows + (entry * Tile.Lanes);
            TVectors.Gather(vectors + (heads[entry] >> 32), strides[done++ & Ahead], unions[entry], occupied[(uint)heads[entry]] & unions[entry], (byte*)packed);
            for (int lane = 0, at = 0; lane < Tile.Lanes; at += BitOperations.PopCount(lanes[lane++]))
            {
                ulong bits = (packed[at >> 6] >> at) | (packed[(at >> 6) + 1] << 1 << ~at);
                result[lane] |= Deposit(bits, lanes[lane], result[lane]);
            }
        }
    }

    /// <summary>Moves bit i of the bits to the place of the i-th set bit of the places. Known places may be left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Deposit(ulong bits, ulong places, ulong known)
    {
        // The narrowest kernel is the portable one, and is the same code on every processor.
        if (typeof(TVectors) != typeof(Vectors128) && Bmi2.X64.IsSupported)
        {
            return Bmi2.X64.ParallelBitDeposit(bits, places);
        }

        ulong deposited = 0, any = bits << (64 - BitOperations.PopCount(places));
        for (ulong open = any == 0 ? 0 : places & ~known; open != 0; open &= open - 1)
        {
            deposited |= ((bits >> IVectors.Rank(places, open)) & 1) << BitOperations.TrailingZeroCount(open);
        }

        return deposited;
    }

    /// <summary>A tile's block is pinned for as long as the tile lives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong* Start(Tile tile) => (ulong*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(tile.Block));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsFull(ulong* r) => (r[0] & r[1] & r[2] & r[3] & r[4] & r[5] & r[6] & r[7]) == ulong.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountRows(ulong* r) =>
        BitOperations.PopCount(r[0]) + BitOperations.PopCount(r[1]) + BitOperations.PopCount(r[2]) + BitOperations.PopCount(r[3])
        + BitOperations.PopCount(r[4]) + BitOperations.PopCount(r[5]) + BitOperations.PopCount(r[6]) + BitOperations.PopCount(r[7]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }
}
