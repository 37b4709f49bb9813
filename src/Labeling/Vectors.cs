using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LtlPlan.Labeling;

/// <summary>The kernel's operations on sets of 512 rows, in one width of vector.</summary>
internal unsafe interface IVectors
{
    /// <summary>target &amp;= ~rows.</summary>
    static abstract void Remove(RowSet* target, RowSet* rows);

    /// <summary>Whether a &amp; b is not zero.</summary>
    static abstract bool Meet(RowSet* a, RowSet* b);

    /// <summary>
    /// Makes the first <paramref name="stride"/> bytes of the target the OR of the vectors whose bits are set in
    /// <paramref name="chosen"/>. It may read 63 bytes past them.
    /// </summary>
    static abstract void Gather(byte* vectors, int stride, ulong chosen, byte* target);

    /// <summary>The vector of the lowest chosen bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static byte* Lowest(byte* vectors, int stride, ulong chosen) =>
        vectors + (uint)(stride * BitOperations.TrailingZeroCount(chosen));
}

/// <summary>AVX-512.</summary>
internal readonly unsafe struct Vectors512 : IVectors
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Remove(RowSet* target, RowSet* rows) => *(Vector512<ulong>*)target &= ~*(Vector512<ulong>*)rows;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Meet(RowSet* a, RowSet* b) =>
        (*(Vector512<ulong>*)a & *(Vector512<ulong>*)b) != Vector512<ulong>.Zero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Gather(byte* vectors, int stride, ulong chosen, byte* target)
    {
        if (stride <= 32)
        {
            Vectors256.Gather(vectors, stride, chosen, target);
            return;
        }

        Vector512<byte> all = default;
        for (; chosen != 0; chosen &= chosen - 1)
        {
            all |= Vector512.Load(IVectors.Lowest(vectors, stride, chosen));
        }

        all.Store(target);
    }
}

/// <summary>AVX2.</summary>
internal readonly unsafe struct Vectors256 : IVectors
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Remove(RowSet* target, RowSet* rows)
    {
        Halves(target)[0] &= ~Halves(rows)[0];
        Halves(target)[1] &= ~Halves(rows)[1];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Meet(RowSet* a, RowSet* b) =>
        ((Halves(a)[0] & Halves(b)[0]) | (Halves(a)[1] & Halves(b)[1])) != Vector256<ulong>.Zero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Gather(byte* vectors, int stride, ulong chosen, byte* target)
    {
        // A short vector is read twice, which costs less than a branch that cannot be foreseen.
        nint second = (32 - stride) >> 31 & 32;
        Vector256<byte> low = default,
            high = default;
        for (; chosen != 0; chosen &= chosen - 1)
        {
            byte* vector = IVectors.Lowest(vectors, stride, chosen);
            low |= Vector256.Load(vector);
            high |= Vector256.Load(vector + second);
        }

        low.Store(target);
        high.Store(target + 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong>* Halves(RowSet* rows) => (Vector256<ulong>*)rows;
}

/// <summary>SSE and Arm's Neon. Where there is neither, .NET computes these in software.</summary>
internal readonly unsafe struct Vectors128 : IVectors
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Remove(RowSet* target, RowSet* rows)
    {
        for (int i = 0; i < 4; i++)
        {
            Quarters(target)[i] &= ~Quarters(rows)[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Meet(RowSet* a, RowSet* b)
    {
        Vector128<ulong> shared = default;
        for (int i = 0; i < 4; i++)
        {
            shared |= Quarters(a)[i] & Quarters(b)[i];
        }

        return shared != Vector128<ulong>.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Gather(byte* vectors, int stride, ulong chosen, byte* target)
    {
        for (int offset = 0; offset < stride; offset += 32)
        {
            Vector128<byte> low = default,
                high = default;
            for (ulong cells = chosen; cells != 0; cells &= cells - 1)
            {
                byte* vector = IVectors.Lowest(vectors + offset, stride, cells);
                low |= Vector128.Load(vector);
                high |= Vector128.Load(vector + 16);
            }

            low.Store(target + offset);
            high.Store(target + offset + 16);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ulong>* Quarters(RowSet* rows) => (Vector128<ulong>*)rows;
}
