using FsCheck;
using FsCheck.Xunit;
using LtlPlan.Abstraction;
using LtlPlan.Testing;
using LtlPlan.Workspace;

namespace LtlPlan.Properties.Roadmaps;

public class RoadmapTests
{
    private static Roadmap Map => Cars.Small;

    [Property(MaxTest = 300)]
    public void A_transitions_controls_reach_its_end_vertex_within_the_limits(DoNotSize<int> seed)
    {
        int t = Cars.Transition(seed.Item);
        Trajectory trajectory = Map.TrajectoryOf(t);
        State start = Map.Vertices[Map.Transitions[t].Source],
            end = Map.Vertices[Map.Transitions[t].Target];
        State reached = Motions.Integrate(Cars.Car, trajectory);
        Assert.InRange(
            (trajectory.Start.Position - start.Position).Length + Math.Abs(trajectory.Start.Speed - start.Speed),
            0,
            1e-6
        );
        Assert.InRange((reached.Position - end.Position).Length, 0, 0.02);
        Assert.Equal(end.Heading, reached.Heading, 0.002);
        Assert.Equal(end.Speed, reached.Speed, 0.01);
        Assert.Equal(end.Steering, reached.Steering, 0.002);
        Assert.Equal(start.Time + 2, reached.Time, 1e-6);
        Assert.True(Motions.KeepsLimits(Cars.Car, trajectory));
    }

    [Fact]
    public void The_dynamics_are_the_papers()
    {
        State rate = new Bicycle { Wheelbase = 2 }.Derivative(
            new State(0, 0, Math.PI / 3, 10, Math.PI / 6),
            [1.5, 0.1]
        );
        Assert.Equal(
            [0, 10, 2.5, 1.5, 0.1, 1],
            new[] { rate.X, rate.Y, rate.Heading, rate.Speed, rate.Steering, rate.Time }.Select(x =>
                Math.Round(x, 9) + 0
            )
        );
    }

    [Theory]
    [InlineData(10, 20, 0, 10, true)]
    [InlineData(20, 40, 3.5, 20, true)]
    [InlineData(20, 40, 9, 20, false)]
    [InlineData(3, 6, 1.5, 3, false)]
    [InlineData(7, 4, 0, 0, true)]
    [InlineData(7, 2, 0, 0, false)]
    [InlineData(0, 16, 0, 16, false)]
    public void Steering_keeps_to_friction_acceleration_and_the_steering_rate(
        double from,
        double x,
        double y,
        double to,
        bool possible
    ) => Assert.Equal(possible, Cars.Car.Connect(new State(0, 0, 0, from), new State(x, y, 0, to, 0, 2)) is not null);

    [Property(MaxTest = 200)]
    public void A_trajectory_keeps_the_bounds_and_the_summary_that_it_states(DoNotSize<int> seed)
    {
        const double H = 0.004;
        Trajectory trajectory = Map.TrajectoryOf(Cars.Transition(seed.Item));
        var (bounds, summary) = (trajectory.Bounds, trajectory.Summary);
        for (double t = H; t < trajectory.Duration - H; t += H)
        {
            State a = trajectory.StateAt(t - H),
                b = trajectory.StateAt(t),
                c = trajectory.StateAt(t + H);
            Assert.InRange(
                (a.Position + c.Position - (b.Position * 2)).Length / (H * H),
                0,
                bounds.Acceleration + 1e-4
            );
            Assert.InRange(Math.Abs(c.Heading - b.Heading) / H, 0, bounds.YawRate + 1e-6);
            Assert.InRange(
                Math.Abs(a.Heading + c.Heading - (2 * b.Heading)) / (H * H),
                0,
                bounds.YawAcceleration + 1e-4
            );
            Assert.InRange(b.Speed, summary.MinSpeed - 0.05, summary.MaxSpeed + 0.05);
            Assert.InRange((c.Speed - b.Speed) / H, summary.MinAcceleration - 0.1, summary.MaxAcceleration + 0.1);
        }
    }

    [Property(MaxTest = 60)]
    public void A_row_of_the_matrix_covers_its_transitions_footprints_and_little_else(DoNotSize<int> seed)
    {
        int t = Cars.Transition(seed.Item);
        HashSet<int> row = [.. Map.Swept.ToCsr(t, 1).Row(0)];
        HashSet<int> sampled =
        [
            .. Motions
                .Footprints(Map.Body, Map.TrajectoryOf(t), 240)
                .Select(p => TreeDescent.IndexOf(Map.Grid.Axes, [p.X, p.Y, p.Time])),
        ];
        Assert.Subset(row, sampled);
        Assert.InRange(row.Count, 1, 2 * sampled.Count);
    }

    [Fact]
    public void A_seed_gives_one_roadmap_of_the_size_that_was_asked_for()
    {
        static Transition[] Sample(int seed) =>
            Roadmap.Sample(Cars.Car, new RoadmapSettings { Transitions = 5001, Seed = seed }).Transitions.ToArray();
        Assert.Equal(Sample(3), Sample(3));
        Assert.NotEqual(Sample(3), Sample(4));
        Assert.Equal(5001, Sample(3).DistinctBy(t => (t.Source, t.Target)).Count());
    }

    [Fact]
    public void The_roadmap_runs_from_standstill_to_35_metres_a_second_and_turns_tightly()
    {
        State[] states = Map.Vertices.ToArray();
        Assert.Contains(Map.Transitions.ToArray(), t => t.Summary.MaxSpeed == 0);
        Assert.Contains(states, s => s.Speed >= 35);
        Assert.Contains(states, s => s.Speed > 1 && Cars.Car.Wheelbase / Math.Abs(Math.Tan(s.Steering)) < 6);
    }

    [Fact]
    public void A_users_cost_is_used_and_dynamics_that_disagree_with_the_steering_are_caught()
    {
        var settings = new RoadmapSettings { Transitions = 200 };
        Robot robot = Cars.Car.ToRobot();
        Assert.All(Roadmap.Sample(robot with { Cost = new Flat() }, settings).Transitions.ToArray(), t =>
            Assert.Equal(7, t.Cost)
        );
        var error = Assert.Throws<InvalidOperationException>(() =>
            Roadmap.Sample(robot with { Dynamics = Cars.Car with { Wheelbase = 5 } }, settings)
        );
        Assert.Contains("controls that lead to", error.Message);
    }

    [Property(MaxTest = 40)]
    public void The_tree_finds_the_nearest_points(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        float[][] points =
        [
            .. Enumerable
                .Range(0, random.Next(300) + 1)
                .Select(_ => new float[] { random.Next(9), random.Next(50), random.Next(50) }),
        ];
        float[] query = [4, random.Next(50), 20];
        float Distance(int i) => points[i].Zip(query, (a, b) => (a - b) * (a - b)).Sum();
        int[] found = new KdTree([.. points.SelectMany(p => p)], 3, 8).Nearest(query, new int[5]).ToArray();
        Assert.Equal(Enumerable.Range(0, points.Length).Select(Distance).Order().Take(5), found.Select(Distance));
    }

    private sealed class Flat : ICost
    {
        public double Cost(Trajectory trajectory) => 7;
    }
}
