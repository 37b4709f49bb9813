using FsCheck;
using FsCheck.Xunit;
using LtlPlan.Labeling;
using LtlPlan.Planning;
using LtlPlan.Properties.Cells;
using LtlPlan.Properties.Roadmaps;
using LtlPlan.Workspace;

namespace LtlPlan.Properties.Labeling;

public class LazyLabelsTests
{
    [Property(MaxTest = 40)]
    public void Labels_on_demand_equal_the_intersection_of_sets_in_any_order_of_asking(DoNotSize<int> seed)
    {
        var draw = new Draw(seed.Item);
        Grid grid = draw.Grid(mostBits: 9);
        int[][] rows = Clusters(draw, grid, 1 + draw.Below(20_000));
        CsrMatrix csr = CsrMatrix.FromRows(rows, grid.CellCount);
        using var labels = new LazyLabels(
            grid,
            rows.Length,
            draw.Below(8) == 0
                ? new RowByRow(csr)
                : new CpuLabeler(TiledMatrix.From(csr), new() { VectorBits = 128 << draw.Below(3) })
        );
        for (int scene = 0; scene < 3; scene++)
        {
            Region[] regions = [.. Enumerable.Range(0, 2 + (scene / 2)).Select(_ => draw.Region().Region)];
            var frame = new Frame(draw.Between(-9, 9), draw.Between(-9, 9), draw.Between(-4, 4), draw.Between(-1, 1));
            CellSet[] whole = [.. regions.Select(_ => new CellSet(grid.CellCount))];
            regions.Zip(whole).ToList().ForEach(each => new Rasteriser(grid).Fill(each.First, frame, each.Second));
            labels.Reset(regions, frame);
            for (int round = draw.Below(30); round >= 0; round--)
            {
                int near = draw.Below(rows.Length);
                int[] asked = [.. Enumerable.Range(0, 40).Select(_ => (near + draw.Below(900)) % rows.Length)];
                labels.Expect(asked.AsSpan(draw.Below(3)));
                foreach (int row in asked.Skip(draw.Below(3)))
                {
                    labels.Require(row);
                    Assert.Equal(
                        whole.Select(cells => rows[row].Any(cells.Contains)),
                        regions.Select((_, region) => labels[row, region])
                    );
                }
            }
        }
    }

    [Fact]
    public void A_round_labels_no_transition_that_nobody_asked_for()
    {
        var matrix = Cars.Small.Swept;
        using var labels = new LazyLabels(Cars.Small.Grid, matrix.RowCount, new CpuLabeler(matrix));
        labels.Reset([Region.Rectangle(-999, -999, 999, 999)], Frame.World);
        labels.Expect([3, 700, 9000]);
        labels.Require(700);
        Assert.Equal([3, 700, 9000], Enumerable.Range(0, matrix.RowCount).Where(t => labels[t, 0]));
    }

    [Fact]
    public void Work_that_was_put_off_is_counted_when_it_is_done()
    {
        using var labeled = new LabeledRoadmap(Cars.Small, ["wall"]);
        labeled.Relabel(new Scene { { "wall", Region.Rectangle(30, -9, 31, 9) } });
        var before = labeled.Times;
        labeled.Letter(0);
        Assert.Equal(TimeSpan.Zero, before.Rasterise);
        Assert.True(labeled.Times.Rasterise > before.Rasterise && labeled.Times.Label > before.Label);
    }

    [Fact]
    public void A_letter_may_be_wider_than_one_word()
    {
        string[] names = [.. Enumerable.Range(0, 130).Select(p => $"p{p}")];
        Region all = Region.Rectangle(-999, -999, 999, 999);
        var scene = new Scene();
        names.Index().ToList().ForEach(name => scene.Add(name.Item, name.Index % 64 == 1 ? all : Region.Empty));
        using var labeled = new LabeledRoadmap(Cars.Small, names);
        labeled.Relabel(scene);
        ulong[] cells = [9, 9, 9],
            refined = [9, 9, 9];
        labeled.Letter(5, cells);
        labeled.RefinedLetter(5, refined);
        Assert.All([cells, refined], letter => Assert.Equal([2UL, 2UL, 2UL], letter));
        Assert.False(labeled.Correct(5));
        Assert.Contains("130 propositions", Assert.Throws<InputException>(() => labeled.Letter(5)).Message);
    }

    /// <summary>Rows whose cells lie near those of their neighbours, so that a tile meets only some blocks.</summary>
    private static int[][] Clusters(Draw draw, Grid grid, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Chunk(300)
                .SelectMany(rows =>
                {
                    int centre = draw.Below(grid.CellCount);
                    int Near() => (centre + draw.Below(3000)) % grid.CellCount;
                    return rows.Select(_ => new[] { Near(), Near(), Near() });
                }),
        ];
}
