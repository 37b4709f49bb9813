using System.Collections;
using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Planning;

/// <summary>The world at one query: a meaning for each name, in the world's coordinates and time.</summary>
/// <example><c>new Scene { { "wall", Region.Rectangle(0, 0, 1, 5) }, { "fast", Proposition.Motion(m => m.MaxSpeed > 10)
/// } }</c></example>
public sealed class Scene : IEnumerable<KeyValuePair<string, Proposition>>
{
    private readonly OrderedDictionary<string, Proposition> propositions = new(StringComparer.Ordinal);

    /// <summary>An empty scene.</summary>
    public Scene() { }

    /// <summary>A copy of another scene.</summary>
    public Scene(IEnumerable<KeyValuePair<string, Proposition>> propositions) =>
        this.propositions = new(propositions, StringComparer.Ordinal);

    /// <summary>The names, in the order in which they were added.</summary>
    public IReadOnlyList<string> Names => propositions.Keys;

    /// <summary>The meaning of a name. Setting it adds or replaces.</summary>
    public Proposition this[string name]
    {
        get =>
            propositions.TryGetValue(name, out Proposition? found)
                ? found
                : throw new InputException($"the scene has no proposition '{name}'");
        set => propositions[name] = value;
    }

    /// <summary>Adds a proposition.</summary>
    public void Add(string name, Proposition proposition)
    {
        if (!propositions.TryAdd(name, proposition))
        {
            throw new InputException($"the scene already has a proposition '{name}'");
        }
    }

    /// <summary>Adds a region, read as touching.</summary>
    public void Add(string name, Region region) => Add(name, Proposition.Touching(region));

    /// <summary>The names that hold when a body follows a trajectory, by exact geometry.</summary>
    public IReadOnlyList<string> LabelsOf(Body body, Trajectory trajectory)
    {
        var sweep = new Sweep(body, trajectory);
        return [.. propositions.Where(p => p.Value.HoldsOn(trajectory, sweep)).Select(p => p.Key)];
    }

    /// <inheritdoc/>
    public IEnumerator<KeyValuePair<string, Proposition>> GetEnumerator() => propositions.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
