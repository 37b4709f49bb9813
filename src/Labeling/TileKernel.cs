using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using LtlPlan.Workspace;

namespace LtlPlan.Labeling;

/// <summary>Labels a batch of tiles for one proposition. One serves one thread.</summary>
internal unsafe interface ITileKernel
{
    /// <summary>The most tiles in a batch.</summary>
    int BatchSize { get; }

    /// <summary>
    /// Makes bit r of each tile's labels the OR, over all cells c, of M[r, c] AND occupied[c], for its wanted rows r.
    /// </summary>
    /// <param name="tiles">The batch.</param>
    /// <param name="wanted">For every tile of the matrix, the rows to label. Empty stands for all rows.</param>
    /// <param name="occupied">The proposition, up to date in the blocks that the tiles meet.</param>
    /// <param name="labels">For every tile of the matrix, its labels. Those of other rows are kept.</param>
    void Label(ReadOnlySpan<int> tiles, ReadOnlySpan<RowSet> wanted, Occupancy occupied, Span<RowSet> labels);
}

/// <summary>
/// The kernel works down from blocks to words to cells, and takes the rows that it finds hit out of each tile's open
/// rows. Its time goes to waiting for memory, so the whole batch finishes one level, and asks for what the next will
/// read, before any tile goes on. Most reads go to a new page, and a processor finds several pages at once only when
/// the requests stand close together. So each level first asks for one line of each page, in a short loop.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class TileKernel<TVectors> : ITileKernel
    where TVectors : struct, IVectors
{
    // The vectors of a word are asked for so many words before they are read.
    private const int MaxBatch = 32,
        Ahead = 8;

    // Batches of very large tiles are smaller, so that the lists stay about this long.
    private const int ListLength = 1 << 17;

    private readonly BlockIndex index;
    private readonly RowSets openRows = new(MaxBatch);
    private readonly Item[] groupList,
        wholeList,
        partialList;

    public TileKernel(BlockIndex index)
    {
        this.index = index;
        BatchSize = Math.Clamp(ListLength / (index.MostEntries + 1), 1, MaxBatch);
        Item[] NewList() => new Item[(BatchSize * index.MostEntries) + 1];
        (groupList, wholeList, partialList) = (NewList(), NewList(), NewList());
    }

    public int BatchSize { get; }

    /// <summary>The narrowest kernel is the portable one, and is the same code on every processor.</summary>
    private static bool HasBitMoves
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => typeof(TVectors) != typeof(Vectors128) && Bmi2.X64.IsSupported;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Label(ReadOnlySpan<int> tiles, ReadOnlySpan<RowSet> wanted, Occupancy occupied, Span<RowSet> labels)
    {
        Slot* slots = stackalloc Slot[MaxBatch];
        fixed (EntryGroup* groups = index.Groups)
        fixed (BlockSummary* blocks = occupied.Blocks)
        fixed (ulong* cells = occupied.Cells.Words)
        fixed (
            Item* waiting = groupList,
                whole = wholeList,
                partial = partialList
        )
        {
            for (int s = 0; s < tiles.Length; s++)
            {
                var (address, entries, first) = index.Places[tiles[s]];
                int end = index.Places[tiles[s] + 1].FirstGroup;
                slots[s] = new Slot((RowSet*)address, entries, openRows.Start + s, first, end);
                *slots[s].Open = wanted.IsEmpty ? RowSet.Full : wanted[tiles[s]];
                Prefetch(groups + first, groups + end);
            }

            for (int s = 0; s < tiles.Length; s++)
            {
                Prefetch(slots[s].Rows);
                Prefetch(slots[s].Unions);
            }

            var batch = new Batch(slots, tiles.Length, groups, index.Rows.Start, blocks, cells);
            int count = KeepOpen(batch, waiting, LabelGroups(batch, waiting));
            LabelWords(batch, waiting, count, whole, partial);
            LabelCells(batch, partial);
        }

        for (int s = 0; s < tiles.Length; s++)
        {
            labels[tiles[s]].Assign(wanted.IsEmpty ? RowSet.Full : wanted[tiles[s]], except: *slots[s].Open);
        }
    }

    /// <summary>A group whose words are all full hits its rows at once. One that is partly occupied waits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int LabelGroups(in Batch batch, Item* waiting)
    {
        EntryGroup* groups = batch.Groups;
        RowSet* groupRows = batch.GroupRows;
        BlockSummary* blocks = batch.Blocks;
        int count = 0;
        for (int s = 0; s < batch.Count; s++)
        {
            RowSet* open = batch.Slots[s].Open;
            for (int g = batch.Slots[s].Next, end = batch.Slots[s].End; g < end; g++)
            {
                ulong words = groups[g].Words;
                BlockSummary* block = blocks + groups[g].Block;
                if ((block->All & words) == words)
                {
                    TVectors.Remove(open, groupRows + g);
                    if (!TVectors.Meet(open, open))
                    {
                        break;
                    }

                    continue;
                }

                int isTouched = (block->Any & words) != 0 ? 1 : 0;
                Prefetch(groupRows + (g & -isTouched));
                waiting[count] = new Item(s, g);
                count += isTouched;
            }
        }

        return count;
    }

    /// <summary>Keeps the waiting groups that have an open row, and asks for their entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int KeepOpen(in Batch batch, Item* waiting, int count)
    {
        int kept = 0;
        for (int i = 0; i < count; i++)
        {
            var (s, g) = waiting[i];
            Slot* slot = batch.Slots + s;
            if (TVectors.Meet(batch.GroupRows + g, slot->Open))
            {
                var (words, block, first) = batch.Groups[g];
                ulong touched = batch.Blocks[block].Any & words;
                Prefetch(slot->Unions + first + Rank(words, touched));
                Prefetch(slot->Unions + first + CountThrough(words, touched) - 1);
                Prefetch(slot->Rows + first + Rank(words, touched));
                waiting[kept++] = waiting[i];
            }
        }

        return kept;
    }

    /// <summary>
    /// A word whose swept cells are all occupied hits its rows at once. Those that are partly occupied become each
    /// slot's range of the partial list.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void LabelWords(in Batch batch, Item* waiting, int count, Item* whole, Item* partial)
    {
        int wholes = 0,
            partials = 0;
        for (int s = 0, i = 0; s < batch.Count; s++)
        {
            Slot* slot = batch.Slots + s;
            RowSet* rows = slot->Rows;
            ulong* heads = slot->Heads,
                unions = slot->Unions;
            slot->Next = partials;
            for (; i < count && waiting[i].Slot == s; i++)
            {
                var (words, block, first) = batch.Groups[waiting[i].Index];
                ulong* cells = batch.Cells + (64 * block);
                for (ulong touched = batch.Blocks[block].Any & words; touched != 0; touched &= touched - 1)
                {
                    int entry = first + Rank(words, touched);
                    ulong union = unions[entry],
                        hit = cells[BitOperations.TrailingZeroCount(touched)] & union;
                    int isHit = hit != 0 ? 1 : 0,
                        isWhole = hit == union ? 1 : 0;
                    Prefetch(rows + (entry & -isHit));
                    Prefetch(heads + (entry & (isWhole - isHit)));
                    whole[wholes] = partial[partials] = new Item(s, entry);
                    wholes += isWhole;
                    partials += isHit - isWhole;
                }
            }

            slot->End = partials;
        }

        for (int i = 0; i < wholes; i++)
        {
            Slot* slot = batch.Slots + whole[i].Slot;
            TVectors.Remove(slot->Open, slot->Rows + whole[i].Index);
        }
    }

    /// <summary>
    /// Reads the vectors of the occupied cells of each partial word that has an open row. It goes in rounds of a few
    /// words from each tile, since the hits of one word often make the tile's next ones needless.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void LabelCells(in Batch batch, Item* partial)
    {
        int* active = stackalloc int[MaxBatch];
        Reading* readings = stackalloc Reading[MaxBatch];
        ulong* packed = stackalloc ulong[Tile.Lanes + 2];
        for (int s = 0; s < batch.Count; s++)
        {
            active[s] = s;
        }

        for (int tiles = batch.Count, kept; tiles > 0; tiles = kept)
        {
            int count = kept = 0,
                share = MaxBatch / tiles;
            for (int i = 0; i < tiles; i++)
            {
                Slot* slot = batch.Slots + active[i];
                count += Choose(slot, partial, batch.Cells, readings + count, share);
                active[kept] = active[i];
                kept += slot->Next < slot->End ? 1 : 0;
            }

            for (int i = 0; i < count; i++)
            {
                Prefetch(readings[i].Start);
                Prefetch(readings[i].End - 1);
            }

            for (int i = 0; i < count + Ahead; i++)
            {
                if (i < count)
                {
                    Prefetch(readings[i].Start, readings[i].End);
                }

                if (i >= Ahead)
                {
                    Read(readings + i - Ahead, packed);
                }
            }
        }
    }

    /// <summary>Takes up to so many of a tile's partial words that have an open row, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Choose(Slot* slot, Item* partial, ulong* cells, Reading* readings, int most)
    {
        int count = 0,
            next = TVectors.Meet(slot->Open, slot->Open) ? slot->Next : slot->End;
        for (; next < slot->End && count < most; next++)
        {
            int entry = partial[next].Index;
            RowSet* rows = slot->Rows + entry;
            if (TVectors.Meet(rows, slot->Open))
            {
                ulong head = slot->Heads[entry],
                    chosen = Extract(cells[(uint)head], slot->Unions[entry]);
                byte* vectors = slot->Vectors + (head >> 32);
                readings[count++] = new Reading(vectors, Tile.Stride(rows->Count), chosen, rows, slot->Open);
            }
        }

        slot->Next = next;
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Read(Reading* reading, ulong* packed)
    {
        TVectors.Gather(reading->Vectors, reading->Stride, reading->Chosen, (byte*)packed);
        ulong* rows = (ulong*)reading->Rows,
            open = (ulong*)reading->Open;
        for (int lane = 0, at = 0; lane < Tile.Lanes; at += BitOperations.PopCount(rows[lane++]))
        {
            ulong bits = (packed[at >> 6] >> at) | (packed[(at >> 6) + 1] << 1 << ~at);
            open[lane] &= ~Deposit(bits, rows[lane], open[lane]);
        }
    }

    /// <summary>The number of bits of a set that lie below the lowest bit of a part of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Rank(ulong set, ulong part) => BitOperations.PopCount(set & ~part & (part - 1));

    /// <summary>The number of bits of a set up to and including the highest bit of a part of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountThrough(ulong set, ulong part) =>
        BitOperations.PopCount(set << BitOperations.LeadingZeroCount(part));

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
            extracted |= 1UL << Rank(places, bits);
        }

        return extracted;
    }

    /// <summary>
    /// Moves bit i of the bits to the place of the i-th set bit of the places. Only the open places need be right.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Deposit(ulong bits, ulong places, ulong open)
    {
        if (HasBitMoves)
        {
            return Bmi2.X64.ParallelBitDeposit(bits, places);
        }

        ulong deposited = 0,
            any = bits << (64 - BitOperations.PopCount(places));
        for (open = any == 0 ? 0 : places & open; open != 0; open &= open - 1)
        {
            deposited |= ((bits >> Rank(places, open)) & 1) << BitOperations.TrailingZeroCount(open);
        }

        return deposited;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(void* start, void* end)
    {
        for (byte* line = (byte*)((nint)start & -64); Sse.IsSupported && line < end; line += 64)
        {
            Sse.Prefetch0(line);
        }
    }

    /// <summary>A group or an entry of the tile in a slot.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Item(int Slot, int Index);

    /// <summary>A tile of the batch. Its range is first of the groups, and later of the partial words.</summary>
    private struct Slot(RowSet* rows, int entries, RowSet* open, int next, int end)
    {
        public readonly RowSet* Rows = rows,
            Open = open;
        public readonly ulong* Heads = (ulong*)(rows + entries),
            Unions = (ulong*)(rows + entries) + entries;
        public readonly byte* Vectors = (byte*)((ulong*)(rows + entries) + (2 * entries));
        public int Next = next,
            End = end;
    }

    private readonly struct Batch(
        Slot* slots,
        int count,
        EntryGroup* groups,
        RowSet* groupRows,
        BlockSummary* blocks,
        ulong* cells
    )
    {
        public readonly Slot* Slots = slots;
        public readonly int Count = count;
        public readonly EntryGroup* Groups = groups;
        public readonly RowSet* GroupRows = groupRows;
        public readonly BlockSummary* Blocks = blocks;
        public readonly ulong* Cells = cells;
    }

    /// <summary>The vectors of one partial word's occupied cells, which are still to be read.</summary>
    private readonly struct Reading(byte* vectors, int stride, ulong chosen, RowSet* rows, RowSet* open)
    {
        public readonly byte* Vectors = vectors;
        public readonly int Stride = stride;
        public readonly ulong Chosen = chosen;
        public readonly RowSet* Rows = rows,
            Open = open;

        public byte* Start
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => IVectors.Lowest(Vectors, Stride, Chosen);
        }

        public byte* End
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => Vectors + (Stride * (64 - BitOperations.LeadingZeroCount(Chosen)));
        }
    }
}
