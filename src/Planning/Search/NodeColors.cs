using System.Collections;
using QuikGraph;

namespace LtlPlan.Planning;

/// <summary>The colours that QuikGraph keeps for nodes, in an array. A node that is absent is white.</summary>
internal sealed class NodeColors(ProductGraph graph) : IDictionary<int, GraphColor>
{
    private readonly Chunks<byte> colors = new();

    public ICollection<int> Keys => [.. Enumerable.Range(0, graph.NodeLimit).Where(ContainsKey)];

    public ICollection<GraphColor> Values => [.. Keys.Select(node => this[node])];

    public int Count => Keys.Count;

    public bool IsReadOnly => false;

    public GraphColor this[int key]
    {
        get => (GraphColor)colors[key];
        set => colors[key] = (byte)value;
    }

    public bool ContainsKey(int key) => this[key] != GraphColor.White;

    public bool TryGetValue(int key, out GraphColor value) => (value = this[key]) != GraphColor.White;

    public void Add(int key, GraphColor value) => this[key] = value;

    public void Add(KeyValuePair<int, GraphColor> item) => Add(item.Key, item.Value);

    public bool Contains(KeyValuePair<int, GraphColor> item) => ContainsKey(item.Key) && this[item.Key] == item.Value;

    public bool Remove(int key)
    {
        bool present = ContainsKey(key);
        this[key] = GraphColor.White;
        return present;
    }

    public bool Remove(KeyValuePair<int, GraphColor> item) => Contains(item) && Remove(item.Key);

    public void Clear()
    {
        for (int node = 0; node < graph.NodeLimit; node++)
        {
            colors[node] = 0;
        }
    }

    public void CopyTo(KeyValuePair<int, GraphColor>[] array, int arrayIndex) =>
        Pairs().ToList().CopyTo(array, arrayIndex);

    public IEnumerator<KeyValuePair<int, GraphColor>> GetEnumerator() => Pairs().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private IEnumerable<KeyValuePair<int, GraphColor>> Pairs() =>
        Keys.Select(node => KeyValuePair.Create(node, this[node]));
}
