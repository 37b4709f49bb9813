using System.Buffers;
using System.Buffers.Binary;
using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace LtlPlan.Cli;

/// <summary>In a result, numbers that reach Python as a NumPy array of some shape.</summary>
internal sealed record Bulk(string Type, int[] Shape, Action<Stream> WriteTo)
{
    public static Bulk Of<T>(string type, ReadOnlyMemory<T> values, params int[] shape)
        where T : unmanaged => new(type, shape is [] ? [values.Length] : shape, output =>
        {
            for (long done = 0; done < values.Length; done += Message.Chunk)
            {
                int count = (int)Math.Min(Message.Chunk, values.Length - done);
                output.Write(MemoryMarshal.AsBytes(values.Span.Slice((int)done, count)));
            }
        });
}

/// <summary>
/// What goes to Python, laid out as a <see cref="Message"/> is. It takes the objects that the commands print as JSON,
/// gives their properties Python's spelling, and turns tables of numbers into arrays.
/// </summary>
internal sealed class Reply
{
    // No name of a user's has a control character, so these keys cannot be taken for one.
    private const string ArrayKey = "\0array",
        ObjectKey = "\0object";

    private readonly ArrayBufferWriter<byte> text = new();
    private readonly List<Bulk> arrays = [];
    private readonly KeptObjects objects;

    public Reply(object body, KeptObjects objects)
    {
        this.objects = objects;
        using var json = new Utf8JsonWriter(text);
        Write(json, body);
    }

    public void WriteTo(Stream output)
    {
        byte[] whole = [0, 0, 0, 0, .. text.WrittenSpan];
        BinaryPrimitives.WriteInt32LittleEndian(whole, text.WrittenCount);
        output.Write(whole);
        arrays.ForEach(array => array.WriteTo(output));
    }

    private void Write(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case null:
                json.WriteNullValue();
                break;
            case string words:
                json.WriteStringValue(words);
                break;
            case bool truth:
                json.WriteBooleanValue(truth);
                break;
            case int or long or ulong:
                json.WriteRawValue(((IFormattable)value).ToString(null, CultureInfo.InvariantCulture), true);
                break;
            case double or decimal:
                // Python reads Infinity and NaN, and needs a point to take a number for a float.
                string number = Convert
                    .ToDouble(value, CultureInfo.InvariantCulture)
                    .ToString("R", CultureInfo.InvariantCulture);
                json.WriteRawValue(number.AsSpan().ContainsAny(".EIN") ? number : number + ".0", true);
                break;
            case Enum:
                json.WriteStringValue(JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()!));
                break;
            case Kept kept:
                Write(json, new Hashtable { [ObjectKey] = objects.Add(kept.Value) });
                break;
            case Bulk array:
                arrays.Add(array);
                Write(json, new Hashtable { [ArrayKey] = new object[] { array.Type, array.Shape } });
                break;
            case IEnumerable<double[]> table:
                double[][] rows = [.. table];
                Write(
                    json,
                    Bulk.Of<double>(
                        "float64",
                        rows.SelectMany(row => row).ToArray(),
                        rows.Length,
                        rows is [] ? 0 : rows[0].Length
                    )
                );
                break;
            case IDictionary entries:
                json.WriteStartObject();
                foreach (DictionaryEntry entry in entries)
                {
                    json.WritePropertyName((string)entry.Key);
                    Write(json, entry.Value);
                }

                json.WriteEndObject();
                break;
            case IEnumerable items:
                json.WriteStartArray();
                foreach (object? item in items)
                {
                    Write(json, item);
                }

                json.WriteEndArray();
                break;
            default:
                json.WriteStartObject();
                foreach (
                    PropertyInfo property in value.GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance)
                )
                {
                    json.WritePropertyName(JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name));
                    Write(json, property.GetValue(value));
                }

                json.WriteEndObject();
                break;
        }
    }
}
