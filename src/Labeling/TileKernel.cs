using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using LtlPlan.Workspace;

namespace LtlPlan.Labeling;

/// <summary>
/// Labels one tile for one proposition: bit r of the result is the OR, over all cells c, of M[r, c] AND occupied[c].
/// </summary>
internal static unsafe class TileKernel<TVectors>
    where TVectors : struct, IVectors
{
    // The vectors of a partly occupied word are asked for this many words before they are read. One less than a power
    // of two.
    private const int Ahead = 3;

    /// <summary>The narrowest kernel is the portable one, and is the same code on every processor.</summary>
    private static bool HasBitMoves
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => typeof(TVectors) != typeof(Vectors128) && Bmi2.X64.IsSupported;
    }

    /// <summary>
    /// Starts to fetch what <see cref="Label"/> will read first of a tile: the entries of its partly occupied groups.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Expect(Tile tile, ReadOnlySpan<Group> groups, BlockSummary* blocks)
    {
        ulong* heads = Start(tile) + (Tile.Lanes * tile.EntryCount),
            unions = heads + tile.EntryCount;
        foreach (var (words, block, first) in groups)
        {
            if ((blocks[block].Any & ~blocks[block].All & words) != 0)
            {
                int last = first + BitOperations.PopCount(words) - 1;
                Prefetch(unions + first);
                Prefetch(unions + last);
                Prefetch(heads + first);
                Prefetch(heads + last);
            }
        }
    }

    /// <param name="tile">The rows.</param>
    /// <param name="groups">The tile's groups.</param>
    /// <param name="groupRows">Their rows.</param>
    /// <param name="blocks">The proposition's blocks.</param>
    /// <param name="occupied">Its cells.</param>
    /// <param name="result">Eight words, which are overwritten.</param>
    /// <param name="scratch">Room for three numbers per entry, and three more.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Label(
        Tile tile,
        ReadOnlySpan<Group> groups,
        ulong* groupRows,
        BlockSummary* blocks,
        ulong* occupied,
        ulong* result,
        int* scratch
    )
    {
        new Span<ulong>(result, Tile.Lanes).Clear();

        // A group whose words are all full labels its rows at once. One that is partly occupied waits.
        int waiting = 0;
        for (int g = 0; g < groups.Length; g++)
        {
            ulong words = groups[g].Words;
            BlockSummary* block = blocks + groups[g].Block;
            if ((block->All & words) == words)
            {
                TVectors.Or(result, groupRows + (g * Tile.Lanes));
                if (IsFull(result))
                {
                    return;
                }

                continue;
            }

            scratch[waiting] = g;
            waiting += (block->Any & words) != 0 ? 1 : 0;
        }

        if (waiting > 0)
        {
            LabelWords(tile, groups, groupRows, blocks, occupied, result, scratch, waiting);
        }
    }

    /// <summary>
    /// A word whose swept cells are all occupied labels its rows at once. One that is partly occupied waits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void LabelWords(
        Tile tile,
        ReadOnlySpan<Group> groups,
        ulong* groupRows,
        BlockSummary* blocks,
        ulong* occupied,
        ulong* result,
        int* waiting,
        int waitingCount
    )
    {
        int count = tile.EntryCount,
            wholes = 0,
            partials = 0;
        ulong* rows = Start(tile),
            heads = rows + (Tile.Lanes * count),
            unions = heads + count;
        int* whole = waiting + count + 1,
            partial = whole + count + 1;
        for (int i = 0; i < waitingCount; i++)
        {
            var (words, block, first) = groups[waiting[i]];
            if (!TVectors.Exceeds(groupRows + (waiting[i] * Tile.Lanes), result))
            {
                continue;
            }

            for (ulong touched = blocks[block].Any & words; touched != 0; touched &= touched - 1)
            {
                int entry = first + IVectors.Rank(words, touched);
                Prefetch(rows + (entry * Tile.Lanes));
                ulong union = unions[entry],
                    hit = occupied[(64 * block) + BitOperations.TrailingZeroCount(touched)] & union;
                int isWhole = hit == union ? 1 : 0;
                (whole[wholes], partial[partials]) = (entry, entry);
                wholes += isWhole;
                partials += (hit != 0 ? 1 : 0) - isWhole;
            }
        }

        for (int i = 0; i < wholes; i++)
        {
            TVectors.Or(result, rows + (whole[i] * Tile.Lanes));
        }

        LabelPartial(rows, count, occupied, result, partial, partials);
    }

    /// <summary>ORs the vectors of the occupied cells of each word that can still add a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private static void LabelPartial(ulong* rows, int count, ulong* occupied, ulong* result, int* partial, int partials)
    {
        ulong* heads = rows + (Tile.Lanes * count),
            unions = heads + count,
            packed = stackalloc ulong[Tile.Lanes + 2];
        byte* vectors = (byte*)(unions + count);
        int* strides = stackalloc int[Ahead + 1];
        for (int next = 0, fetched = 0, done = 0; done < fetched || next < partials;)
        {
            if (next < partials && fetched - done <= Ahead)
            {
                int coming = partial[next++];
                if (TVectors.Exceeds(rows + (coming * Tile.Lanes), result))
                {
                    ulong union = unions[coming],
                        hit = occupied[(uint)heads[coming]] & union;
                    int stride = strides[fetched & Ahead] = Tile.Stride(CountRows(rows + (coming * Tile.Lanes)));
                    byte* start = vectors + (heads[coming] >> 32),
                        end = start + (stride * BitOperations.PopCount(union << BitOperations.LeadingZeroCount(hit)));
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
            ulong ranks = Extract(occupied[(uint)heads[entry]], unions[entry]);
            TVectors.Gather(vectors + (heads[entry] >> 32), strides[done++ & Ahead], ranks, (byte*)packed);
            for (int lane = 0, at = 0; lane < Tile.Lanes; at += BitOperations.PopCount(lanes[lane++]))
            {
                ulong bits = (packed[at >> 6] >> at) | (packed[(at >> 6) + 1] << 1 << ~at);
                result[lane] |= Deposit(bits, lanes[lane], result[lane]);
            }
        }
    }

    /// <summary>Packs the bits at the given places into the lowest bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Extract(ulong bits, ulong places)
    {
        if (HasBitMoves)
        {
            return Bmi2.X64.ParallelBitExtract(bits, places);
        }

        ulong extracted = 0;
        for (bits &= places; bits != 0; bits &= bits - 1)
        {
            extracted |= 1UL << IVectors.Rank(places, bits);
        }

        return extracted;
    }

    /// <summary>
    /// Moves bit i of the bits to the place of the i-th set bit of the places. Known places may be left out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Deposit(ulong bits, ulong places, ulong known)
    {
        if (HasBitMoves)
        {
            return Bmi2.X64.ParallelBitDeposit(bits, places);
        }

        ulong deposited = 0,
            any = bits << (64 - BitOperations.PopCount(places));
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
        BitOperations.PopCount(r[0])
        + BitOperations.PopCount(r[1])
        + BitOperations.PopCount(r[2])
        + BitOperations.PopCount(r[3])
        + BitOperations.PopCount(r[4])
        + BitOperations.PopCount(r[5])
        + BitOperations.PopCount(r[6])
        + BitOperations.PopCount(r[7]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }
}
