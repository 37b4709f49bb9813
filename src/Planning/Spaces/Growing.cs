using System.Runtime.CompilerServices;

namespace LtlPlan.Planning;

/// <summary>Arrays that grow as they are written, for a search that does not know how far it will get.</summary>
internal static class Growing
{
    /// <summary>An element, which is the default one until it is set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(ref T[] items, int index)
    {
        if ((uint)index >= (uint)items.Length)
        {
            Array.Resize(ref items, Math.Max(index + 1, 2 * items.Length));
        }

        return ref items[index];
    }
}
