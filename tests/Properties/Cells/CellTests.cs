using FsCheck;
using FsCheck.Xunit;
using LtlPlan.Testing;
using LtlPlan.Workspace;
using NetTopologySuite.Geometries;

namespace LtlPlan.Properties.Cells;

public class CellTests
{
    [Property(MaxTest = 200)]
    public void The_index_is_that_of_the_tree_descent(DoNotSize<int> seed)
    {
        var draw = new Draw(seed.Item);
        Grid grid = draw.Grid();
        for (int i = 0; i < 20; i++)
        {
            double[] point = [.. grid.Axes.Select(axis => draw.Between(axis.Lower, axis.Upper))];
            int index = grid.IndexAt(point);
            Assert.Equal(TreeDescent.IndexOf(grid.Axes, point), index);
            Assert.Equal(index, grid.IndexOf(grid.CellOf(index)));
        }
    }

    [Fact]
    public void Axis_zero_is_the_most_significant()
    {
        var grid = new Grid(new Axis(0, 4, 2), new Axis(0, 4, 2));
        Assert.Equal(
            [0b0001, 0b0010, 0b1011, -1],
            [grid.IndexOf(0, 1), grid.IndexOf(1, 0), grid.IndexAt(3.5, 1.5), grid.IndexAt(4.5, 1)]
        );
    }

    [Property(MaxTest = 120)]
    public void Swept_cells_cover_densely_sampled_footprints(DoNotSize<int> seed)
    {
        var draw = new Draw(seed.Item);
        var (grid, body, motion) = (draw.Grid(), draw.Body(), draw.Motion());
        var cells = new SparseCells(grid.CellCount);
        new Sweeper(grid, body).Sweep(motion, cells);
        Assert.True(grid.Holds(new Sweep(body, motion)));
        Assert.DoesNotContain(
            Motions.Footprints(body, motion, 60).Select(p => Cell(grid, p.X, p.Y, p.Z, p.Time)),
            cell => ((cells[cell / 64] >> (cell % 64)) & 1) == 0
        );
    }

    [Property(MaxTest = 80)]
    public void A_region_occupies_the_cell_of_each_of_its_points_in_any_frame(DoNotSize<int> seed)
    {
        var draw = new Draw(seed.Item);
        var (grid, twin) = (draw.Grid(), draw.Region());
        var (dx, dy, turn, delay) = (
            draw.Between(-20, 20),
            draw.Between(-20, 20),
            draw.Between(-4, 4),
            draw.Between(-1, 1)
        );
        var cells = new CellSet(grid.CellCount);
        new Rasteriser(grid).Fill(twin.Region, new Frame(dx, dy, turn, delay), cells);
        for (int instant = 0; instant < 4; instant++)
        {
            var (time, z) = (draw.Between(0, 4), draw.Between(-2, 2));
            var shape = twin.At(time + delay, z);
            foreach (var (x, y) in Enumerable.Range(0, 150).Select(_ => (draw.Between(-25, 25), draw.Between(-25, 25))))
            {
                var world = new Point(
                    dx + (x * Math.Cos(turn)) - (y * Math.Sin(turn)),
                    dy + (x * Math.Sin(turn)) + (y * Math.Cos(turn))
                );
                bool inside = shape?.Intersects(world) ?? false;
                Assert.Equal(inside, twin.Region.Contains(world.X, world.Y, z, time + delay));
                Assert.True(!inside || cells.Contains(Cell(grid, x, y, z, time)));
            }
        }
    }

    [Fact]
    public void A_region_occupies_no_cell_that_it_does_not_meet()
    {
        var grid = new Grid(new Axis(0, 16, 4), new Axis(0, 16, 4), time: new Axis(0, 4, 2));
        int Count(Region region)
        {
            var cells = new CellSet(grid.CellCount);
            new Rasteriser(grid).Fill(region, Frame.World, cells);
            return cells.Count;
        }

        Assert.Equal(3 * 2 * 2, Count(Region.Rectangle(1.5, 1.5, 3.5, 2.5).During(0.5, 1.5)));
        Assert.Equal(4 * 32, Count(Region.Circle(8, 8, 2.8)));
        Assert.Equal(4 * (256 - 16), Count(Region.Rectangle(0.5, 0.5, 5.5, 5.5).Complement()));
    }

    [Property(MaxTest = 100)]
    public void The_exact_test_agrees_with_dense_samples_of_independent_geometry(DoNotSize<int> seed)
    {
        const int Samples = 100;
        var draw = new Draw(seed.Item);
        var (body, motion, twin) = (draw.Body(), draw.Motion(), draw.Region());
        double Gap(double elapsed)
        {
            Pose pose = motion.PoseAt(elapsed);
            return new[] { body.Height.Min, body.Height.Max }
                .Distinct()
                .Select(z => twin.At(motion.StartTime + elapsed, pose.Z + z))
                .Where(shape => shape is { IsEmpty: false })
                .SelectMany(shape =>
                    body.Parts.Select(part =>
                        part.Vertices.Count == 1
                            ? shape!.Distance(new Point(pose.Position.X, pose.Position.Y)) - part.Radius
                            : shape!.Distance(Draw.Polygon([.. part.Vertices.Select(pose.Place)]))
                    )
                )
                .DefaultIfEmpty(double.MaxValue)
                .Min();
        }

        double gap = Enumerable.Range(0, Samples + 1).Min(i => Gap(motion.Duration * i / Samples));
        bool touched = twin.Region.IsTouchedBy(new Sweep(body, motion));

        // No point moves faster than 35 m/s against the region, which bounds what the samples can miss.
        Assert.True(
            touched ? gap < (35 * motion.Duration / Samples) + Sweep.Tolerance : gap > 0,
            $"touched: {touched}, gap {gap}"
        );
    }

    [Property(MaxTest = 300)]
    public void A_motion_is_held_only_if_no_sample_of_it_leaves_a_planar_grid(DoNotSize<int> seed)
    {
        var draw = new Draw(seed.Item);
        var (body, motion, reach) = (draw.Body(), draw.Motion(), draw.Between(3, 16));
        var grid = new Grid(new Axis(-reach, reach, 3), new Axis(-reach, reach, 3));
        double farthest = Motions.Footprints(body, motion, 40).Max(p => Math.Max(Math.Abs(p.X), Math.Abs(p.Y)));
        Assert.True(grid.Holds(body, motion) ? farthest <= reach : farthest > reach - 1);
    }

    [Fact]
    public void A_motion_that_leaves_the_grid_is_not_held()
    {
        Motion motion = new Draw(1).Motion();
        Point2 at = motion.PoseAt(motion.Duration).Position;
        var sweep = new Sweep(Body.Round(0.5), motion);
        Assert.False(new Grid(new Axis(-50, at.X + 0.4, 3), new Axis(-50, 50, 3)).Holds(sweep));
        Assert.False(
            new Grid(new Axis(-50, 50, 3), new Axis(-50, 50, 3), time: new Axis(-1, motion.StartTime + 0.01, 2)).Holds(
                sweep
            )
        );
    }

    private static int Cell(Grid grid, double x, double y, double z, double time) =>
        TreeDescent.IndexOf(grid.Axes, [x, y, .. grid.Z is null ? Array.Empty<double>() : [z], time]);
}
