namespace LtlPlan.Planning;

/// <summary>An array that grows without being copied, so that its peak memory is its size.</summary>
internal sealed class Chunks<T>
    where T : struct
{
    private const int Bits = 12;

    private T[]?[] chunks = new T[1][];

    public ref T this[int index]
    {
        get
        {
            int chunk = index >> Bits;
            return ref (((uint)chunk < (uint)chunks.Length ? chunks[chunk] : null) ?? Add(chunk))[
                index & ((1 << Bits) - 1)
            ];
        }
    }

    private T[] Add(int chunk)
    {
        if (chunk >= chunks.Length)
        {
            Array.Resize(ref chunks, 2 * chunk);
        }

        return chunks[chunk] = new T[1 << Bits];
    }
}
