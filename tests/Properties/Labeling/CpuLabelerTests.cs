using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using LtlPlan.Labeling;
using LtlPlan.Testing;
using LtlPlan.Workspace;

namespace LtlPlan.Properties.Labeling;

public class CpuLabelerTests
{
    private static readonly Gen<CpuLabelerSettings> Settings = Gen.Elements(128, 256, 512)
        .Zip(Gen.Choose(1, 3), (bits, threads) => new CpuLabelerSettings { VectorBits = bits, Threads = threads });

    [Property(MaxTest = 150)]
    public Property Labels_equal_the_intersection_of_sets_at_every_width() =>
        Prop.ForAll(Matrices.Cases().ToArbitrary(), problem =>
            Assert.All([128, 256, 512], bits => problem.Check(m => new CpuLabeler(m, new() { VectorBits = bits })))
        );

    [Property(MaxTest = 4)]
    public Property Threads_share_many_tiles() =>
        Agrees(Matrices.Cases(20_000, 100, 30).Where(c => c.Rows.Count > 14_000 && c.Occupied.Count > 20));

    [Property(MaxTest = 10)]
    public Property There_may_be_more_than_64_propositions() =>
        Agrees(Matrices.Cases(600, 200, 140).Where(c => c.Occupied.Count > 64));

    [Property(MaxTest = 60)]
    public Property A_tile_may_meet_many_blocks_of_words() => Agrees(Matrices.Cases(70, 20_000, 5));

    [Property(MaxTest = 50)]
    public Property Compressing_keeps_every_entry() => Prop.ForAll(Matrices.Cases().ToArbitrary(), problem =>
        {
            var tiled = TiledMatrix.From(CsrMatrix.FromRows(problem.Rows, problem.Columns));
            int first = problem.Rows.Count / 3;
            CsrMatrix rest = tiled.ToCsr(first, problem.Rows.Count - first);
            Assert.Equal(
                problem.Rows.Skip(first),
                Enumerable.Range(0, rest.RowCount).Select(row => rest.Row(row).ToArray())
            );
            Assert.Equal(problem.Rows.Sum(row => row.Length), tiled.EntryCount);
        });

    [Fact]
    public void The_papers_example_has_the_papers_arrays()
    {
        var problem = new LabelingCase(
            5,
            [
                [4],
                [1, 2],
                [0],
                [2, 3],
                [3],
            ],
            [
                [2],
                [0, 4],
            ]
        );
        CsrMatrix matrix = TiledMatrix.From(CsrMatrix.FromRows(problem.Rows, 5)).ToCsr();
        Assert.Equal([0, 1, 3, 4, 6, 7], matrix.RowOffsets.ToArray());
        Assert.Equal([4, 1, 2, 0, 2, 3, 3], matrix.Columns.ToArray());
        Assert.Equal(
            [
                [false, true, false, true, false],
                [true, false, true, false, false],
            ],
            problem.LabelWith(m => new CpuLabeler(m))
        );
    }

    [Fact]
    public void A_query_allocates_nothing_that_grows_with_the_matrix()
    {
        static long Allocated(int rows)
        {
            using var labeler = new CpuLabeler(
                TiledMatrix.From(
                    CsrMatrix.FromRows(Enumerable.Range(0, rows).Select(row => new[] { row % 4096 }), 4096)
                ),
                new() { Threads = 1 }
            );
            CellSet[] cells = [new(4096, [1, 70, 999])];
            var labels = new Labels(rows, 1);
            return Enumerable
                .Range(0, 5)
                .Min(_ =>
                {
                    long before = GC.GetAllocatedBytesForCurrentThread();
                    labeler.Label(cells, labels);
                    return GC.GetAllocatedBytesForCurrentThread() - before;
                });
        }

        Assert.InRange(Allocated(200_000), 0, Allocated(1000) + 64);
    }

    [Fact]
    public void Cells_of_another_grid_are_refused()
    {
        using var labeler = new CpuLabeler(
            TiledMatrix.From(
                CsrMatrix.FromRows(
                    [
                        [500],
                    ],
                    512
                )
            )
        );
        Assert.Throws<ArgumentOutOfRangeException>(() => labeler.Label([new CellSet(64)], new Labels(1, 1)));
        Assert.Throws<ArgumentException>(() => new CsrMatrix([0, 1], [5], 5));
    }

    private static Property Agrees(Gen<LabelingCase> cases) =>
        Prop.ForAll(cases.ToArbitrary(), Settings.ToArbitrary(), (problem, settings) =>
            problem.Check(m => new CpuLabeler(m, settings))
        );
}
