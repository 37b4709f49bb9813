using LtlPlan.Missions;

namespace LtlPlan.Acceptance.Missions;

/// <summary>The missions of shared/cases, and the public parking cases, masks and route graphs.</summary>
public class KnownCases
{
    [SharedTheory]
    [InlineData("goal-behind", 7.9)]
    [InlineData("jpeg-map", 7.9)]
    [InlineData("keepout-mask", 8.3)]
    [InlineData("nan-yaw", 7.9)]
    [InlineData("quoted-footprint", 7.9)]
    [InlineData("soft-lane", 11.7)]
    [InlineData("unknown-space", 7.9)]
    public void A_trip_has_its_known_length_and_goes_forwards(string name, double metres)
    {
        MissionPlan plan = Case(name).Plan().Plan!;
        Assert.Equal(metres, plan.Cost, tolerance: 0.2);
        Assert.Empty(plan.Broken);
        Assert.Equal(0, Reversed(plan.Trajectory));
    }

    [SharedFact]
    public void Unknown_space_is_shut_unless_it_is_allowed() =>
        Assert.False((Case("unknown-space") with { AllowUnknown = false }).Plan().Found);

    [SharedFact]
    public void A_robot_that_parks_for_ever_has_a_cycle_of_no_cost()
    {
        MissionPlan plan = Case("park-for-ever").Plan().Plan!;
        Assert.Equal((6, 0), (plan.Cost, plan.CycleCost));
        Assert.True(Assert.Single(plan.Cycle).IsWait);
    }

    [SharedFact]
    public void A_warehouse_is_patrolled_forwards_with_few_stops()
    {
        MissionPlan plan = Case("warehouse-patrol").Plan().Plan!;
        TimedPose[] rows = [.. plan.CycleTrajectory];
        bool[] stands = [.. rows.Zip(rows[1..], (a, b) => Math.Abs(a.X - b.X) + Math.Abs(a.Y - b.Y) < 1e-9)];
        Assert.InRange(plan.CycleCost, 175, 181);
        Assert.Equal(0, Reversed(rows));
        Assert.InRange(stands.Zip(stands[1..]).Count(pair => !pair.First && pair.Second), 3, 30);
    }

    [SharedFact]
    public void A_response_comes_in_time_and_both_its_ends_are_events()
    {
        MissionPlan plan = Case("response-deadline").Plan().Plan!;
        Assert.Equal(["shelf", "dock"], plan.Events.Take(2).Select(one => one.Name));
        Assert.InRange(plan.Events[1].Time - plan.Events[0].Time, 20, 60);
        Assert.Matches("cycle: .* by (shelf, dock|dock, shelf)", plan.ToString());
    }

    // The script judges each plan with Shapely, and ends with status 1 at a collision or too tight a turn.
    [SharedTheory("shapely", "yaml")]
    [InlineData("case1")]
    [InlineData("case7")]
    [InlineData("case19")]
    public void A_car_parks_clear_of_everything(string name)
    {
        Outcome judged = Shell.Run(
            Needs.Python,
            ["benchmarks/parking.py", SharedData.File($"maps/parking/{name}.yaml"), "--command", Shell.Tool]
        );
        Assert.True(judged.Status == 0, judged.Output + judged.Error);
        Assert.Matches($@"\| {name} \| [\d.]+ m \|", judged.Output);
    }

    [SharedFact]
    public void A_route_graph_of_nav2_is_followed()
    {
        MissionPlan plan = Mission
            .Parse(
                $$$"""
                map: '{{{SharedData.File("maps/nav2-extras/depot_graph.geojson")}}}'
                robot: {model: graph, speed: 0.5}
                start: 0
                regions: {far: {nodes: [3]}, corner: {nodes: [2]}}
                finish: F(corner & F far)
                """
            )
            .Plan()
            .Plan!;
        Assert.Equal(["3", "2", "3"], plan.Path.Select(step => step.Node));

        // The distances between the file's nodes 0 and 3, and 3 and 2.
        Assert.Equal(8.6048 + (2 * 8.8937), plan.Cost, tolerance: 1e-3);
        Assert.Equal(2 * plan.Cost, plan.Seconds, tolerance: 1e-9);
    }

    [SharedFact]
    public void A_speed_mask_of_nav2_slows_the_robot_in_places()
    {
        MissionPlan plan = Mission
            .Parse(
                $$$"""
                map: '{{{SharedData.File("maps/ros/nav2_depot/depot.yaml")}}}'
                speed_mask: '{{{SharedData.File("maps/ros/nav2_depot_speed/depot_speed.yaml")}}}'
                robot: {model: differential, radius: 0.25}
                start: [2, 2]
                regions: {dock: {circle: [17, 5.5, 0.3], when: arriving}}
                finish: F dock
                """
            )
            .Plan()
            .Plan!;
        double[] speeds = [.. plan.Path.Select(step => step.Length / step.Trajectory.Duration)];
        Assert.Equal(1, speeds.Max(), tolerance: 1e-9);
        Assert.Equal(0.5, speeds.Min(), tolerance: 1e-9);
    }

    private static Mission Case(string name) =>
        Mission.Load(Path.Combine(SharedData.Root, "cases", "missions", $"{name}.yaml"));

    private static int Reversed(IReadOnlyList<TimedPose> rows) =>
        rows.Zip(rows.Skip(1), (a, b) => ((b.X - a.X) * Math.Cos(b.Heading)) + ((b.Y - a.Y) * Math.Sin(b.Heading)))
            .Count(ahead => ahead < -1e-6);
}
