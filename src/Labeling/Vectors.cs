using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LtlPlan.Labeling;

/// <summary>
/// The kernel's operations on a set of 512 rows, which is eight 64-bit words, in one width of vector.
/// </summary>
internal unsafe interface IVectors
{
    /// <summary>target |= source.</summary>
    static abstract void Or(ulong* target, ulong* source);

    /// <summary>Whether rows &amp; ~known is not zero.</summary>
    static abstract bool Exceeds(ulong* rows, ulong* known);

    /// <summary>
    /// Makes the first <paramref name="stride"/> bytes of the target the OR of the vectors whose bits are set in
    /// <paramref name="chosen"/>. It may read 63 bytes past them.
    /// </summary>
    static abstract void Gather(byte* vectors, int stride, ulong chosen, byte* target);

    /// <summary>The number of bits of a set that lie below the lowest bit of a part of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static int Rank(ulong set, ulong part) => BitOperations.PopCount(set & ~part & (part - 1));
}

/// <summary>AVX-512.</summary>
internal readonly unsafe struct Vectors512 : IVectors
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Or(ulong* target, ulong* source) =>
        (Vector512.Load(target) | Vector512.Load(source)).Store(target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Exceeds(ulong* rows, ulong* known) =>
        (Vector512.Load(rows) & ~Vector512.Load(known)) != Vector512<ulong>.Zero;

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
            all |= Vector512.Load(vectors + ((nuint)stride * (uint)BitOperations.TrailingZeroCount(chosen)));
        }

        all.Store(target);
    }
}

/// <summary>AVX2.</summary>
internal readonly unsafe struct Vectors256 : IVectors
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Or(ulong* target, ulong* source)
    {
        (Vector256.Load(target) | Vector256.Load(source)).Store(target);
        (Vector256.Load(target + 4) | Vector256.Load(source + 4)).Store(target + 4);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Exceeds(ulong* rows, ulong* known) =>
        ((Vector256.Load(rows) & ~Vector256.Load(known)) | (Vector256.Load(rows + 4) & ~Vector256.Load(known + 4)))
        != Vector256<ulong>.Zero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Gather(byte* vectors, int stride, ulong chosen, byte* target)
    {
        for (int offset = 0; offset < stride; offset += 32)
        {
            Vector256<byte> all = default;
            for (ulong cells = chosen; cells != 0; cells &= cells - 1)
            {
                all |= Vector256.Load(
                    vectors + offset + ((nuint)stride * (uint)BitOperations.TrailingZeroCount(cells))
                );
            }

            all.Store(target + offset);
        }
    }
}

/// <summary>SSE and Arm's Neon. Where there is neither, .NET computes these in software.</summary>
internal readonly unsafe struct Vectors128 : IVectors
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Or(ulong* target, ulong* source)
    {
        for (int i = 0; i < 8; i += 2)
        {
            (Vector128.Load(target + i) | Vector128.Load(source + i)).Store(target + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Exceeds(ulong* rows, ulong* known)
    {
        Vector128<ulong> open = default;
        for (int i = 0; i < 8; i += 2)
        {
            open |= Vector128.Load(rows + i) & ~Vector128.Load(known + i);
        }

        return open != Vector128<ulong>.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Gather(byte* vectors, int stride, ulong chosen, byte* target)
    {
        for (int offset = 0; offset < stride; offset += 16)
        {
            Vector128<byte> all = default;
            for (ulong cells = chosen; cells != 0; cells &= cells - 1)
            {
                all |= Vector128.Load(
                    vectors + offset + ((nuint)stride * (uint)BitOperations.TrailingZeroCount(cells))
                );
            }

            all.Store(target + offset);
        }
    }
}
