using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// One query of a mission: joins the start and small regions to the floor, searches, and describes the plan.
/// </summary>
/// <remarks>
/// One rule decides on refining: where a wheeled robot has no plan, or its plan breaks a soft rule, the roadmap gets
/// the poses of a <see cref="Refiner"/>. Its plan is taken if it breaks less. Hard and soft rules thus get the same
/// roadmaps, and making a rule soft never gives a worse plan.
/// </remarks>
internal sealed class MissionQuery
{
    private readonly Mission mission;
    private readonly MissionRegion[] regions;
    private readonly KeptDistances kept;
    private readonly CancellationToken cancellation;
    private readonly MissionSpace space;
    private readonly Joiner joiner;
    private readonly int start;

    public MissionQuery(
        Floor floor,
        Mission mission,
        MissionRegion[] regions,
        KeptDistances kept,
        CancellationToken cancellation
    )
    {
        (this.mission, this.regions, this.kept, this.cancellation) = (mission, regions, kept, cancellation);
        space = new MissionSpace(floor, mission, regions, kept.Alphabet);
        joiner = new Joiner(space);
        foreach (MissionRegion region in floor.Lattice.IsGrid ? [] : regions)
        {
            cancellation.ThrowIfCancellationRequested();
            joiner.Serve(region);
        }

        start = joiner.Start(mission.Start, mission.Heading);
    }

    /// <summary>Fills in a result with the plan, or with why there is none.</summary>
    public MissionResult Answer(RuleProgress progress, SearchSettings settings, MissionResult result)
    {
        bool refines = !space.Floor.Lattice.IsGrid;
        var query = new Query(
            space,
            start,
            progress,
            settings with
            {
                Explain = settings.Explain && !refines,
            },
            cancellation
        );
        kept.Lend(space, mission.Obstacles, MeasureBareFloor);
        SearchResult found = query.Answer();
        kept.Keep(space, mission.Obstacles);
        result = Describe(result, query, found);
        return refines && found.Plan?.Broken.Any(rule => rule.Steps.Count > 0 || rule.GivenUp) != false
            ? Refined(progress, settings, result, found.Plan)
            : result;
    }

    private MissionResult Refined(
        RuleProgress progress,
        SearchSettings settings,
        MissionResult coarse,
        SystemPlan? plan
    )
    {
        int refinedStart = new Refiner(space, space.Floor.Lattice, joiner, cancellation).Refine(mission, regions);
        (space.Distances, space.HasOldDistances) = (null, false);
        var query = new Query(space, refinedStart, progress, settings, cancellation);
        try
        {
            SearchResult found = query.Answer();
            return plan is null || found.Plan?.BreaksLessThan(plan) == true
                ? Describe(coarse, query, found)
                : coarse with
                {
                    ProductStates = coarse.ProductStates + found.ProductStates,
                };
        }
        catch (InputException) when (plan is not null)
        {
            // The larger roadmap is past a limit, and the first plan still stands.
            return coarse;
        }
    }

    private Distances MeasureBareFloor()
    {
        var bare = new MissionQuery(
            space.Floor,
            mission with
            {
                Obstacles = Region.Empty,
            },
            regions,
            kept,
            cancellation
        );
        return new Distances(bare.space, bare.start, cancellation);
    }

    private MissionResult Describe(MissionResult result, Query query, SearchResult found)
    {
        Point2 InWorld(int vertex) => mission.Map.Origin.Origin.Place(space.StateOf(vertex).Position);
        return result with
        {
            Closed =
            [
                .. (found.Refusals.Count > 0 ? query.Frontier.Closed : []).Select(c => new ClosedTransition(
                    InWorld(c.Source),
                    InWorld(c.Target),
                    c.Refusal.Rule
                )),
            ],
            Reached = found.Found ? [] : [.. found.Obstruction.Reached.Select(InWorld).Distinct()],
            Plan = found.Found ? new MissionPlan(mission, space, found.Plan) : null,
            Obstruction = found.Obstruction,
            ProductStates = result.ProductStates + found.ProductStates,
            Spacing = space.Floor.Lattice.Sites.Spacing,
        };
    }
}
