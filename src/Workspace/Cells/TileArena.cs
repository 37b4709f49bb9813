using System.Runtime.InteropServices;

namespace LtlPlan.Workspace;

/// <summary>
/// Hands out the memory of one matrix's tiles from large pinned slabs. A query reads all over the matrix, so on Linux
/// the slabs ask for huge pages, which spares most of the misses in address translation. Threads may share an arena.
/// </summary>
internal sealed class TileArena
{
    private const int Line = 8,
        MaxSlab = 4 << 20,
        HugePage = 2 << 20,
        AdviseHugePages = 14;

    private readonly Lock gate = new();
    private ulong[] slab = [];
    private int used;
    private long total;

    /// <summary>
    /// Uncleared room that starts on a cache line. A line more may be read after it, so vector loads can run over.
    /// </summary>
    public (ulong[] Slab, int Start) Take(int length)
    {
        length = (length + Line - 1) & -Line;
        lock (gate)
        {
            if (used + (long)length + Line > slab.Length)
            {
                slab = GC.AllocateUninitializedArray<ulong>(
                    (int)Math.Max(length + (2L * Line), Math.Min(total, MaxSlab)),
                    pinned: true
                );
                nint address = Marshal.UnsafeAddrOfPinnedArrayElement(slab, 0),
                    first = (address + HugePage - 1) & -HugePage;
                long advised = (address + ((long)slab.Length * sizeof(ulong)) - first) & -HugePage;
                used = (int)(-address & 63) / sizeof(ulong);
                if (OperatingSystem.IsLinux() && advised > 0)
                {
                    // It is only advice: a kernel that refuses gives ordinary pages.
                    _ = madvise(first, (nuint)advised, AdviseHugePages);
                }
            }

            (used, total) = (used + length, total + length);
            return (slab, used - length);
        }
    }

    [DllImport("libc")]
    private static extern int madvise(nint address, nuint length, int advice);
}
