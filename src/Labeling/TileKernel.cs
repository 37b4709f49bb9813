using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using LtlPlan.Workspace;

namespace LtlPlan.Labeling;

/// <summary>Labels one tile for one proposition: bit r of the result is OR over entries e of (mask[e, r] AND occupied[word e]) != 0.</summary>
internal static unsafe class TileKernel<TVectors>
    where TVectors : struct, IVectors
{
    private const int Batch = 32;

    /// <param name="tile">The rows.</param>
    /// <param name="occupied">The proposition's cells.</param>
    /// <param name="result">Eight words, which are overwritten.</param>
    /// <param name="partial">Scratch for one number per entry, and one more.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public static void Label(Tile tile, ulong* occupied, ulong* result, int* partial)
    {
        int count = tile.EntryCount, partials = 0;
        ulong* rows = (ulong*)Unsafe.AsPointer(ref System.Runtime.InteropServices.MemoryMarshal.GetReference(tile.Block));
        ulong* heads = rows + (Tile.Lanes * count), unions = heads + count, masks = unions + count;
        int* whole = stackalloc int[Batch + 1];
        new Span<ulong>(result, Tile.Lanes).Clear();

        // A word whose swept cells are all occupied labels all its rows at once. Partly occupied words wait.
        for (int first = 0; first < count; first += Batch)
        {
            int wholes = 0;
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
        }

        for (int i = 0; i < partials; i++)
        {
            int entry = partial[i];
            ulong* lanes = rows + (entry * Tile.Lanes);
            uint open = TVectors.Exceeding(lanes, result);
            if (open != 0)
            {
                LabelPartial(lanes, open, masks + (heads[entry] >> 32), occupied[(uint)heads[entry]], result);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsFull(ulong* r) => (r[0] & r[1] & r[2] & r[3] & r[4] & r[5] & r[6] & r[7]) == ulong.MaxValue;

    /// <summary>Tests the masks of the lanes that still have unlabelled rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void LabelPartial(ulong* lanes, uint open, ulong* masks, ulong cells, ulong* result)
    {
        for (int lane = 0; open != 0; lane++, open >>= 1)
        {
            ulong rows = lanes[lane];
            int count = BitOperations.PopCount(rows);
            if ((open & 1) != 0)
            {
                ulong hits = 0;
                for (int i = 0; i < count; i += 8)
                {
                    hits |= (ulong)TVectors.Meeting(masks + i, cells) << i;
                }

                result[lane] |= Deposit(hits, rows);
            }

            masks += count;
        }
    }

    /// <summary>Moves bit i of <paramref name="bits"/> to the place of the i-th set bit of <paramref name="places"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Deposit(ulong bits, ulong places)
    {
        // The narrowest kernel is the portable one, and is the same code on every processor.
        if (typeof(TVectors) != typeof(Vectors128) && Bmi2.X64.IsSupported)
        {
            return Bmi2.X64.ParallelBitDeposit(bits, places);
        }

        ulong deposited = 0;
        for (; places != 0 && bits != 0; places &= places - 1, bits >>= 1)
        {
            deposited |= places & (0 - places) & (0 - (bits & 1));
        }

        return deposited;
    }
}
