using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace LtlPlan.Cli;

/// <summary>
/// What Python sends: four bytes of length, a JSON object, and the bytes of the arrays that the object lists.
/// </summary>
internal sealed record Message(long Id, JsonElement Body, Array[] Arrays)
{
    /// <summary>
    /// The elements that are read or written at once. All of a large array would not fit in one span.
    /// </summary>
    public const int Chunk = 1 << 24;

    /// <summary>The next message, or null once Python has gone.</summary>
    public static Message? Read(Stream input)
    {
        try
        {
            int length = BinaryPrimitives.ReadInt32LittleEndian(Read<byte>(input, sizeof(int)));
            JsonElement body = JsonDocument.Parse(Read<byte>(input, length)).RootElement,
                listed = body.GetProperty("arrays");
            var arrays = new Array[listed.GetArrayLength()];
            for (int i = 0; i < arrays.Length; i++)
            {
                int count = listed[i][1].GetInt32();
                arrays[i] = listed[i][0].GetString() switch
                {
                    "float64" => Read<double>(input, count),
                    "int64" => Read<long>(input, count),
                    "int32" => Read<int>(input, count),
                    "bool" => Read<bool>(input, count),
                    _ => Borrow(input, count),
                };
            }

            return new Message(body.GetProperty("id").GetInt64(), body, arrays);
        }
        catch (EndOfStreamException)
        {
            return null;
        }
    }

    /// <summary>Gives back the arrays of bytes, once the call has been answered.</summary>
    public void Recycle()
    {
        foreach (byte[] borrowed in Arrays.OfType<byte[]>())
        {
            ArrayPool<byte>.Shared.Return(borrowed);
        }
    }

    /// <summary>
    /// Bytes at the start of a longer array. Collecting a new one for each labeling would take longer than that does.
    /// </summary>
    private static byte[] Borrow(Stream input, int count)
    {
        byte[] bytes = ArrayPool<byte>.Shared.Rent(count);
        input.ReadExactly(bytes, 0, count);
        return bytes;
    }

    private static T[] Read<T>(Stream input, int count)
        where T : unmanaged
    {
        T[] values = GC.AllocateUninitializedArray<T>(count);
        for (long done = 0; done < count; done += Chunk)
        {
            input.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan((int)done, (int)Math.Min(Chunk, count - done))));
        }

        return values;
    }
}
