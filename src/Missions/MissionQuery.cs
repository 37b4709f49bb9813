using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>One query of a mission: lays out its ground, searches, and describes the plan.</summary>
/// <remarks>
/// One rule decides on refining: where a wheeled robot has no plan, or its plan breaks a soft rule, the roadmap gets
/// the poses of a <see cref="Refiner"/>, and a car shunts until it reaches open space. That plan is taken if it breaks
/// less. Hard and soft rules thus get the same roadmaps, and making a rule soft never gives a worse plan.
/// </remarks>
internal sealed class MissionQuery
{
    private readonly Mission mission;
    private readonly MissionRules rules;
    private readonly RuleProgress progress;
    private readonly Speller speller;
    private readonly CancellationToken cancellation;
    private readonly Joiner? joiner;
    private readonly Shunter? shunter;
    private readonly ActivitySpace space;

    /// <summary>Joins the start, poses and small regions to a floor. A graph needs neither.</summary>
    public MissionQuery(
        Floor? floor,
        Mission mission,
        MissionRules rules,
        RuleProgress progress,
        Speller speller,
        CancellationToken cancellation
    )
    {
        (this.mission, this.rules, this.progress, this.speller, this.cancellation) = (
            mission,
            rules,
            progress,
            speller,
            cancellation
        );
        if (floor is null)
        {
            space = SpaceOn(new GraphSpace(mission.AtRest(), speller), mission.Map.Graph!.NumberOf(mission.StartNode!));
            return;
        }

        var ground = new MissionSpace(
            floor,
            mission.AtRest(),
            Array.ConvertAll(speller.Regions, region => region.Frozen()),
            speller.Alphabet
        );
        joiner = new Joiner(ground);
        List<int> poses = [];
        foreach (MissionRegion region in floor.Lattice.IsGrid ? [] : speller.Named)
        {
            cancellation.ThrowIfCancellationRequested();
            if (region.Heading is null)
            {
                joiner.Serve(region.Frozen());
            }
            else
            {
                poses.Add(joiner.AddPose(region));
            }
        }

        if (mission.Robot is CarRobot && poses is not [])
        {
            shunter = ShunterAt(ground, [.. poses]);
            shunter.JoinUp();
        }

        space = SpaceOn(ground, joiner.Start(mission.Start, mission.Heading));
    }

    /// <summary>Fills in a result with the plan, or with why there is none.</summary>
    public MissionResult Answer(SearchSettings settings, KeptDistances kept, MissionResult result)
    {
        bool refines = mission.Robot is WheeledRobot;
        var query = QueryOn(space, settings with { Explain = settings.Explain && !refines });

        // Where a car shunts depends on the obstacles, so those vertices are not the same in the next query.
        bool keeps =
            space.Ground is MissionSpace ground
            && shunter is null
            && kept.Lend(
                space,
                space.DistanceKey is { } key ? (key, ground.Floor) : null,
                speller.Regions,
                mission.Obstacles,
                () => MeasureBare(ground.Floor)
            );
        SearchResult found = query.Answer();
        if (keeps)
        {
            kept.Keep(space, mission.Obstacles);
        }

        result = Describe(result, query, found);
        return refines && found.Plan?.Broken.Any(rule => rule.Steps.Count > 0 || rule.GivenUp) != false
            ? Refined(settings, result, found.Plan)
            : result;
    }

    private Shunter ShunterAt(MissionSpace ground, int[] poses)
    {
        int[] starts = mission.Heading is null ? [] : [joiner!.Add(mission.LocalStart, entered: true)];
        return new(ground, joiner!, mission.AtRest(), poses, starts, cancellation);
    }

    private ActivitySpace SpaceOn(Ground ground, int start) => new(ground, start, mission, rules, progress, speller);

    private Query QueryOn(ActivitySpace searched, SearchSettings settings) =>
        new(searched, searched.Start, progress, settings, cancellation)
        {
            Polish = new Polisher(searched, mission).Polish,
            Advice = () => MissionChecks.UnitHint(mission.Rules.Rules),
        };

    private MissionResult Refined(SearchSettings settings, MissionResult coarse, SystemPlan? plan)
    {
        var ground = (MissionSpace)space.Ground;
        MissionRegion[] regions = Array.ConvertAll(speller.Named, region => region.Frozen());
        if (mission.Robot is CarRobot && Array.Exists(regions, region => region.Heading is null))
        {
            (shunter ?? ShunterAt(ground, [])).ReachOpenSpace();
        }

        ActivitySpace finer = SpaceOn(
            ground,
            new Refiner(ground, ground.Floor.Lattice, joiner!, cancellation).Refine(mission, regions)
        );
        var query = QueryOn(finer, settings);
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

    private Distances MeasureBare(Floor floor)
    {
        var bare = new MissionQuery(
            floor,
            mission with
            {
                Obstacles = Region.Empty,
            },
            rules,
            progress,
            speller,
            cancellation
        );
        return new Distances(bare.space, bare.space.Start, cancellation);
    }

    private MissionResult Describe(MissionResult result, Query query, SearchResult found)
    {
        var searched = (ActivitySpace)query.Space;
        Point2 InWorld(int vertex) => mission.Map.Origin.Origin.Place(searched.StateOf(vertex).Position);
        return result with
        {
            Closed =
            [
                .. from closed in found.Refusals.Count > 0 ? query.Frontier.Closed : []
                where closed.Source != closed.Target
                select new ClosedTransition(InWorld(closed.Source), InWorld(closed.Target), closed.Refusal.Rule),
            ],
            Reached = found.Found ? [] : [.. found.Obstruction.Reached.Select(InWorld).Distinct()],
            Plan = found.Found
                ? new MissionPlan(mission, new StepWriter(mission, searched, rules, speller), found.Plan)
                : null,
            Obstruction = found.Obstruction,
            ProductStates = result.ProductStates + found.ProductStates,
            Spacing = (space.Ground as MissionSpace)?.Floor.Lattice.Sites.Spacing ?? 0,
        };
    }
}
