using System.Runtime.InteropServices;
using System.Text;
using LtlPlan.Abstraction;

namespace LtlPlan.Driving;

/// <summary>Writes arrays in version 1.0 of NumPy's .npy format.</summary>
internal static class NumPy
{
    public static void Write<T>(
        string path,
        string type,
        long[] shape,
        IEnumerable<ReadOnlyMemory<T>> chunks,
        CancellationToken cancellation
    )
        where T : struct => AtomicFile.Write(path, stream =>
        {
            // Ten bytes come before the header, and the data must start at a multiple of 64.
            string header =
                $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({string.Join(", ", shape)},), }}".PadRight(
                    128 - 10 - 1
                ) + "\n";
            stream.Write([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header)]);
            foreach (ReadOnlyMemory<T> chunk in chunks)
            {
                cancellation.ThrowIfCancellationRequested();
                stream.Write(MemoryMarshal.AsBytes(chunk.Span));
            }
        });
}
