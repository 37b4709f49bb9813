using System.Collections;

namespace LtlPlan.Planning;

/// <summary>A sequence whose items are worked out once each, and only as far as some reader gets.</summary>
internal sealed class Remembered<T>(IEnumerable<T> items) : IEnumerable<T>, IDisposable
{
    private readonly IEnumerator<T> source = items.GetEnumerator();
    private readonly List<T> known = [];

    public IEnumerator<T> GetEnumerator()
    {
        for (int i = 0; i < known.Count || source.MoveNext(); i++)
        {
            if (i == known.Count)
            {
                known.Add(source.Current);
            }

            yield return known[i];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public void Dispose() => source.Dispose();
}
