using System.Runtime.InteropServices;
using LtlPlan.Abstraction;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Cli;

/// <summary>One query on a roadmap, for drawing.</summary>
internal sealed record PlannedQuery(Roadmap Roadmap, Scene Scene, State Start, HorizonResult Plan);

/// <summary>Python's calls on the car's roadmap, which are the steps of the paper's method.</summary>
internal static class RoadmapCalls
{
    public static object Get(Call call)
    {
        RoadmapSettings settings = new();
        settings = settings with
        {
            Transitions = call.Whole("transitions") ?? settings.Transitions,
            Seed = call.Whole("seed") ?? settings.Seed,
        };
        RoadmapCache cache = RoadmapCache.Default;
        cache.Warn = call.Warnings.Add;
        Roadmap roadmap = call.TextOrNull("path") is { } path
            ? RoadmapOptions.Load(path)
            : cache.Get(new Bicycle(), settings, call, call.Cancellation);
        return new
        {
            Kept = new Kept(roadmap),
            Text = roadmap.ToString(),
            TransitionCount = roadmap.Swept.RowCount,
            roadmap.Grid.CellCount,
        };
    }

    public static object? Save(Call call)
    {
        call.Object<Roadmap>().Save(call.Text("path"), call.Cancellation);
        return null;
    }

    public static object Graph(Call call)
    {
        Roadmap roadmap = call.Object<Roadmap>();
        int[] ends = [.. roadmap.Transitions.ToArray().SelectMany(one => new[] { one.Source, one.Target })];
        return new
        {
            Vertices = roadmap.Vertices.ToArray().Select(vertex => CarRows.Of(CarOf(roadmap), vertex)),
            Transitions = Bulk.Of<int>("int32", ends, ends.Length / 2, 2),
        };
    }

    public static object Swept(Call call)
    {
        CsrMatrix matrix = call.Object<Roadmap>().Swept.ToCsr();
        return new { Offsets = Bulk.Of("int64", matrix.RowOffsets), Columns = Bulk.Of("int32", matrix.Columns) };
    }

    public static Bulk Cells(Call call)
    {
        Grid grid = call.Object<Roadmap>().Grid;
        var cells = new CellSet(grid.CellCount);
        new Rasteriser(grid).Fill(RegionFile.Read(call.Yaml("region"), hasCells: false)[0].Shape, Frame.World, cells);
        return Bulk.Of<byte>("uint8", MemoryMarshal.AsBytes(cells.Words).ToArray());
    }

    public static object Plan(Call call)
    {
        Roadmap roadmap = call.Object<Roadmap>();
        Scene scene = RegionFile.SceneOf(call.Yaml("regions"));
        State start = CarRows.StateOf(CarOf(roadmap), call.Array<double>("start"));
        var goal = Goal.At(call.Real("x"), call.Real("y"), call.Real("radius"));
        using var planner = new Planner(roadmap, call.RuleReader()(scene.Names), call.Planner);
        HorizonResult plan = planner.Plan(start, scene, goal, call.Cancellation);
        return new
        {
            Kept = new Kept(new PlannedQuery(roadmap, scene, start, plan)),
            Status = plan.Found ? "planned" : "no-plan",
            plan.Reason,
            plan.ReachesGoal,
            Labels = plan.Steps.Select(step => step.Labels),
            Broken = plan.Steps.SelectMany(step => step.Broken).Distinct(),
            Trajectory = CarRows.Along(CarOf(roadmap), plan.Steps.Select(step => step.Trajectory)),
        };
    }

    public static Bicycle CarOf(Roadmap roadmap) => (Bicycle)roadmap.Robot.Dynamics;
}
