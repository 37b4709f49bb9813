using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>A mission's obstacles that move, come or go, and the departures that they leave open.</summary>
internal sealed class Traffic(Mission mission)
{
    private readonly Prism[] prisms = [.. mission.Obstacles.Prisms().Where(prism => prism.Extent.Time != Interval.All)];
    private readonly Dictionary<(int Source, Link Link), Period[]> known = [];
    private (int Vertex, Prism[] Prisms) near = (-1, []);

    public bool IsEmpty => prisms is [];

    public bool IsNeverMetBy(Drive drive) =>
        IsEmpty || Encounters.Of(prisms, mission.Robot.Body, drive.ToWorld(mission.Map.Origin)).Maybe is [];

    /// <summary>When a link may begin. It is worked out when a search first asks.</summary>
    public Period[] Open(ActivitySpace space, int source, in Link link)
    {
        if (near.Vertex != source)
        {
            Box box = Box.Around(mission.Map.Origin.Origin.Place(space.StateOf(source).Position))
                .Grown(space.ReachFrom(source));
            near = (source, Array.FindAll(prisms, prism => prism.Extent.Plane.Meets(box)));
        }

        return near.Prisms is [] ? Period.Always
            : known.TryGetValue((source, link), out Period[]? open) ? open
            : known[(source, link)] = Presence.Outside(
                Encounters
                    .Of(near.Prisms, mission.Robot.Body, space.DriveOf(source, link).ToWorld(mission.Map.Origin))
                    .Maybe
            );
    }
}
