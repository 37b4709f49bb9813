using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>A route graph as ground. Its nodes are the vertices, and a transition's number is its edge's.</summary>
internal sealed class GraphSpace : Ground
{
    private readonly Mission mission;
    private readonly RouteGraph graph;
    private readonly Link[][] links;
    private readonly int[] everyRegion;

    public GraphSpace(Mission mission, Speller speller)
        : base(speller.Alphabet)
    {
        (this.mission, graph, everyRegion) = (
            mission,
            mission.Map.Graph!,
            [.. Enumerable.Range(0, speller.Regions.Length)]
        );
        ILookup<int, Link> open = (
            from edge in graph.Edges.Index()
            let ends = (From: graph.NumberOf(edge.Item.From), To: graph.NumberOf(edge.Item.To))
            let drive = DriveOf(ends.From, edge.Index, ends.To)
            where !speller.Contacts.Touches(mission.Obstacles, drive, mission.Robot.Body)
            select (
                ends.From,
                Link: new Link(edge.Index, ends.To, Alphabet.Empty, edge.Item.Cost ?? drive.Length, drive.Duration)
            )
        ).ToLookup(edge => edge.From, edge => edge.Link);
        links = [.. graph.Nodes.Select((_, node) => open[node].ToArray())];
    }

    public override int VertexCount => links.Length;

    public override bool HasLetters => false;

    public override ReadOnlySpan<Link> Leaving(int vertex) => links[vertex];

    public override bool Correct(int source, in Link link) => false;

    public override string NameOf(int vertex) => graph.Nodes[vertex].Id;

    public override State StateOf(int vertex) => new(PositionOf(vertex).X, PositionOf(vertex).Y);

    public override Drive DriveOf(int source, int transition, int target) =>
        PositionOf(source) == PositionOf(target)
            ? new Manoeuvre(StateOf(source))
            : new Straight(PositionOf(source), PositionOf(target), mission.Robot.TopSpeed);

    public override int[] RegionsNear(int vertex) => everyRegion;

    private Point2 PositionOf(int vertex) => mission.Map.Origin.Origin.Locate(graph.Nodes[vertex].Position);
}
