using System.Collections.Concurrent;
using System.Text.Json;

namespace LtlPlan.Cli;

/// <summary>In a result, an object that stays in the worker. Python gets a number for it.</summary>
internal sealed record Kept(object Value);

/// <summary>The objects that Python holds numbers for.</summary>
internal sealed class KeptObjects
{
    private readonly ConcurrentDictionary<long, object> objects = [];
    private long last;

    public object this[long number] => objects[number];

    public long Add(object value)
    {
        long number = Interlocked.Increment(ref last);
        objects[number] = value;
        return number;
    }

    /// <summary>
    /// Forgets a list of objects. One that an interrupted call still uses is disposed when that ends.
    /// </summary>
    public void Release(JsonElement numbers)
    {
        foreach (JsonElement number in numbers.EnumerateArray())
        {
            if (objects.TryRemove(number.GetInt64(), out object? value) && value is IDisposable held)
            {
                _ = Task.Run(() =>
                {
                    lock (held)
                    {
                        held.Dispose();
                    }
                });
            }
        }
    }
}
