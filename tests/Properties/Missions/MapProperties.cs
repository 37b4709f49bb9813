using FsCheck.Xunit;
using LtlPlan.Abstraction;
using LtlPlan.Missions;
using LtlPlan.Workspace;
using NetTopologySuite.Geometries;

namespace LtlPlan.Properties.Missions;

public class MapProperties
{
    private const int Width = 13,
        Height = 9;

    [Property(MaxTest = 30)]
    public void Room_and_contact_agree_with_the_distance_to_each_cell(int seed)
    {
        var random = new Random(seed);
        OccupancyMap map = RandomMap(random);
        double radius = 3 * random.NextDouble() * random.NextDouble();
        var room = new Clearance(map, radius);
        Geometry[] blocked =
        [
            .. from x in Enumerable.Range(-1, Width + 2)
            from y in Enumerable.Range(-1, Height + 2)
            where x is < 0 or Width || y is < 0 or Height || map[x, y] != Occupancy.Free
            select Geometry.DefaultFactory.ToGeometry(new Envelope(x, x + 1, y, y + 1)),
        ];
        for (int cell = 0; cell < Width * Height; cell++)
        {
            var (y, x) = Math.DivRem(cell, Width);
            bool clear = blocked.All(square => square.Distance(new Point(x + 0.5, y + 0.5)) > radius);
            Assert.Equal(clear, room[x, y]);
            Assert.Equal(
                clear,
                !map.Obstacles.IsTouchedBy(Joiner.Standing(Body.Round(radius * map.Resolution), map.CentreOf(x, y)))
            );
        }
    }

    [Property]
    public void No_grid_misses_a_point_of_an_obstacle(int seed, bool aligned)
    {
        var random = new Random(seed);
        OccupancyMap map = RandomMap(random);
        var grid = new Grid(new Axis(0, 16 * map.Resolution, 4), new Axis(0, 16 * map.Resolution, 4));
        Frame frame = aligned ? map.Origin : new Frame(random.NextDouble(), random.NextDouble(), random.NextDouble());
        var cells = new CellSet(grid.CellCount);
        new Rasteriser(grid).Fill(map.Obstacles, frame, cells);
        for (int trial = 0; trial < 300; trial++)
        {
            Point2 local = new Point2(random.NextDouble(), random.NextDouble()) * grid.X.Upper,
                world = frame.Origin.Place(local);
            bool marked = cells.Contains(grid.IndexAt(local.X, local.Y));
            Assert.True(map.Obstacles.Contains(world.X, world.Y) ? marked : !(aligned && marked));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Shifted_copies_of_a_sweep_are_the_cells_that_sweeping_each_finds(bool car)
    {
        Body body = Body.Polygon([new(-0.21, -0.23), new(0.42, 0), new(-0.21, 0.23)]);
        WheeledRobot robot = car ? new CarRobot(body, 0.63) : new DifferentialRobot(body);
        var map = new OccupancyMap(64, new Occupancy[64 * 29], 0.1);
        Roadmap roadmap = (robot with { Spacing = 0.4 }).LatticeOn(map).Build(null, default);
        CsrMatrix stamped = roadmap.Swept.ToCsr();
        var (sweeper, cells) = (new Sweeper(roadmap.Grid, body), new SparseCells(roadmap.Grid.CellCount));
        for (int t = 0; t < stamped.RowCount; t += 31)
        {
            cells.Clear();
            sweeper.Sweep(roadmap.TrajectoryOf(t), cells);
            Assert.Equal(
                cells
                    .UsedWords.ToArray()
                    .Order()
                    .SelectMany(word => Enumerable.Range(64 * word, 64).Where(c => ((cells[word] >> c) & 1) != 0)),
                stamped.Row(t).ToArray()
            );
        }
    }

    private static OccupancyMap RandomMap(Random random) =>
        new(
            Width,
            [
                .. Enumerable
                    .Range(0, Width * Height)
                    .Select(_ => random.Next(30) is < 3 and var kind ? (Occupancy)kind : Occupancy.Free),
            ],
            0.05 + random.NextDouble(),
            new Frame(random.NextDouble(), random.NextDouble(), random.NextDouble())
        );
}
