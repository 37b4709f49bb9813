using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>A place of a <see cref="RouteGraph"/>.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Position">Where it is, in the world.</param>
public sealed record RouteNode(string Id, Point2 Position)
{
    /// <summary>The names that hold on arriving there, and while the robot stands there.</summary>
    public IReadOnlyList<string> Labels { get; init; } = [];
}

/// <summary>A straight way from one node to another, by their ids.</summary>
/// <param name="From">Where it begins.</param>
/// <param name="To">Where it ends.</param>
/// <param name="Cost">Its cost, or null for its length.</param>
public sealed record RouteEdge(string From, string To, double? Cost = null)
{
    /// <summary>The names that hold on it.</summary>
    public IReadOnlyList<string> Labels { get; init; } = [];
}

/// <summary>Places and the one-way edges between them, for a <see cref="GraphRobot"/>. It never changes.</summary>
public sealed class RouteGraph
{
    private readonly Dictionary<string, int> numbers = [];

    /// <summary>A graph with a copy of some nodes and edges.</summary>
    public RouteGraph(IEnumerable<RouteNode> nodes, IEnumerable<RouteEdge> edges)
    {
        (Nodes, Edges) = ([.. nodes], [.. edges]);
        foreach (var (id, position) in Nodes)
        {
            MissionChecks.Require(numbers.TryAdd(id, numbers.Count), $"two nodes have the id '{id}'");
            MissionChecks.Require(double.IsFinite(position.Length), $"node '{id}' needs a finite position");
        }

        MissionChecks.Require(Nodes.Count > 0, "a graph needs a node");
        foreach (var (from, to, cost) in Edges)
        {
            _ = (NumberOf(from), NumberOf(to));
            MissionChecks.Require(
                cost is null or (>= 0 and < double.PositiveInfinity),
                $"the edge from '{from}' to '{to}' needs a finite cost of 0 or more"
            );
        }
    }

    /// <summary>The nodes.</summary>
    public IReadOnlyList<RouteNode> Nodes { get; }

    /// <summary>The edges.</summary>
    public IReadOnlyList<RouteEdge> Edges { get; }

    /// <summary>Every label of a node or an edge.</summary>
    internal IEnumerable<string> Labels =>
        Nodes.SelectMany(node => node.Labels).Union(Edges.SelectMany(edge => edge.Labels));

    internal bool Has(string id) => numbers.ContainsKey(id);

    internal int NumberOf(string id) =>
        numbers.TryGetValue(id, out int number)
            ? number
            : throw new InputException($"the graph has no node {YamlNode.Quoted(id)}");
}
