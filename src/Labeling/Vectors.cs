using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LtlPlan.Labeling;

/// <summary>The kernel's operations on 512 bits, which is eight 64-bit words, in one width of vector.</summary>
internal unsafe interface IVectors
{
    /// <summary>target |= source.</summary>
    static abstract void Or(ulong* target, ulong* source);

    /// <summary>Bit i is set when words[i] &amp; mask is not zero.</summary>
    static abstract uint Meeting(ulong* words, ulong mask);

    /// <summary>Bit i is set when words[i] &amp; ~known[i] is not zero.</summary>
    static abstract uint Exceeding(ulong* words, ulong* known);
}

/// <summary>AVX-512.</summary>
internal readonly unsafe struct Vectors512 : IVectors
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Or(ulong* target, ulong* source) => (Vector512.Load(target) | Vector512.Load(source)).Store(target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Meeting(ulong* words, ulong mask) => NotZero(Vector512.Load(words) & Vector512.Create(mask));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Exceeding(ulong* words, ulong* known) => NotZero(Vector512.Load(words) & ~Vector512.Load(known));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint NotZero(Vector512<ulong> v) => (uint)Vector512.Equals(v, Vector512<ulong>.Zero).ExtractMostSignificantBits() ^ 0xFF;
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
    public static uint Meeting(ulong* words, ulong mask) =>
        NotZero(Vector256.Load(words) & Vector256.Create(mask), Vector256.Load(words + 4) & Vector256.Create(mask));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Exceeding(ulong* words, ulong* known) =>
        NotZero(Vector256.Load(words) & ~Vector256.Load(known), Vector256.Load(words + 4) & ~Vector256.Load(known + 4));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint NotZero(Vector256<ulong> low, Vector256<ulong> high) =>
        (Vector256.Equals(low, Vector256<ulong>.Zero).ExtractMostSignificantBits()
            | (Vector256.Equals(high, Vector256<ulong>.Zero).ExtractMostSignificantBits() << 4)) ^ 0xFF;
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
    public static uint Meeting(ulong* words, ulong mask)
    {
        var m = Vector128.Create(mask);
        return NotZero(Vector128.Load(words) & m, Vector128.Load(words + 2) & m)
            | (NotZero(Vector128.Load(words + 4) & m, Vector128.Load(words + 6) & m) << 4);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Exceeding(ulong* words, ulong* known) =>
        NotZero(Vector128.Load(words) & ~Vector128.Load(known), Vector128.Load(words + 2) & ~Vector128.Load(known + 2))
        | (NotZero(Vector128.Load(words + 4) & ~Vector128.Load(known + 4), Vector128.Load(words + 6) & ~Vector128.Load(known + 6)) << 4);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint NotZero(Vector128<ulong> low, Vector128<ulong> high) =>
        Vector128.Narrow(Vector128.Equals(low, Vector128<ulong>.Zero), Vector128.Equals(high, Vector128<ulong>.Zero))
            .ExtractMostSignificantBits() ^ 0xF;
}
