using System.Diagnostics;
using LtlPlan.Abstraction;
using LtlPlan.Labeling;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>How one proposition was labelled over all queries.</summary>
/// <param name="Occupancy">The mean share of the cells that it occupies, from 0 to 1.</param>
/// <param name="Labelled">The mean share of the transitions that it holds on.</param>
/// <param name="Milliseconds">The median time from occupied cells to readable labels.</param>
public sealed record LabelingTime(double Occupancy, double Labelled, double Milliseconds);

/// <summary>
/// The paper's experiment: labeling a roadmap for the scenes of a drive on the <see cref="FreewayLoop"/>.
/// </summary>
public sealed class LabelingExperiment
{
    // Rows are expanded this many at a time for export, which keeps the memory small.
    private const int ExportRows = 1 << 15;

    // The cells of so many queries are made at a time.
    private const int Batch = 50;

    private readonly Roadmap roadmap;
    private readonly Rasteriser rasteriser;
    private readonly FreewayLoop loop;
    private readonly State[] starts;

    /// <summary>Drives the loop on a roadmap, to find where the car is at each query.</summary>
    public LabelingExperiment(
        Roadmap roadmap,
        int queries = 150,
        int seed = 1,
        CancellationToken cancellation = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(queries, 1);
        (this.roadmap, rasteriser) = (roadmap, new Rasteriser(roadmap.Grid));
        DemoResult demo = FreewayDemo.Run(roadmap, seed, queries, cancellation: cancellation);
        loop = demo.Loop;

        // A roadmap too small to drive on still gets new scenes: the car then jumps on through the traffic.
        State Jumped(int query) => FreewayLoop.Start.ToWorld(new Frame(0, 0, 0.1 * query, 2.0 * query));
        starts =
        [
            .. Enumerable
                .Range(0, queries)
                .Select(q => q < demo.Drive.Steps.Count ? demo.Drive.Steps[q].Trajectory.Start : Jumped(q)),
        ];
    }

    /// <summary>The paper's five numbers of transitions.</summary>
    public static IReadOnlyList<int> PaperSizes { get; } = [154_776, 295_700, 568_958, 836_276, 1_097_702];

    /// <summary>The paper's two propositions.</summary>
    public static IReadOnlyList<string> PaperPropositions { get; } = ["moving_vehicle", "not_nominal_lane"];

    /// <summary>The number of queries.</summary>
    public int Queries => starts.Length;

    /// <summary>The cells that propositions of <see cref="FreewayLoop.SceneAt"/> occupy at a query.</summary>
    public CellSet[] CellsAt(int query, params IEnumerable<string> names)
    {
        State start = starts[query];
        Scene scene = loop.SceneAt(start);
        return
        [
            .. names.Select(name =>
            {
                var cells = new CellSet(roadmap.Grid.CellCount);
                rasteriser.Fill(
                    Region.Union(scene[name].Regions),
                    new Frame(start.X, start.Y, start.Heading, start.Time),
                    cells
                );
                return cells;
            }),
        ];
    }

    /// <summary>Times each of the paper's propositions alone.</summary>
    public IReadOnlyDictionary<string, LabelingTime> Measure(ILabeler labeler, CancellationToken cancellation = default)
    {
        var labels = new Labels(roadmap.Transitions.Length, 1);
        labeler.Label(CellsAt(0, PaperPropositions[0]), labels);
        List<(string Name, LabelingTime Time)> samples = [];
        foreach (int[] batch in Enumerable.Range(0, Queries).Chunk(Batch))
        {
            // Making scenes leaves garbage, whose collection would take a core from the labeler.
            var queries = batch.SelectMany(query => PaperPropositions.Zip(CellsAt(query, PaperPropositions))).ToList();
            GC.Collect();
            foreach (var (name, cells) in queries)
            {
                cancellation.ThrowIfCancellationRequested();
                long began = Stopwatch.GetTimestamp();
                labeler.Label([cells], labels);
                double milliseconds = Stopwatch.GetElapsedTime(began).TotalMilliseconds;
                samples.Add(
                    (
                        name,
                        new(
                            (double)cells.Count / cells.Capacity,
                            (double)labels.Count(0) / Math.Max(1, labels.TransitionCount),
                            milliseconds
                        )
                    )
                );
            }
        }

        return samples
            .GroupBy(sample => sample.Name, sample => sample.Time)
            .ToDictionary(
                times => times.Key,
                times => new LabelingTime(
                    times.Average(t => t.Occupancy),
                    times.Average(t => t.Labelled),
                    times.Select(t => t.Milliseconds).Order().ElementAt(Queries / 2)
                )
            );
    }

    /// <summary>Writes the matrix, and each query's cells and labels, as NumPy files in a folder.</summary>
    public void Export(string folder, ILabeler labeler, CancellationToken cancellation = default)
    {
        AtomicFile.CreateFolder(folder);
        TiledMatrix matrix = roadmap.Swept;
        List<long> offsets = [0];
        NumPy.Write(
            Path.Combine(folder, "columns.npy"),
            "<i4",
            [matrix.EntryCount],
            Enumerable
                .Range(0, (matrix.RowCount / ExportRows) + 1)
                .Select(run =>
                {
                    CsrMatrix rows = matrix.ToCsr(
                        run * ExportRows,
                        Math.Min(ExportRows, matrix.RowCount - (run * ExportRows))
                    );
                    long before = offsets[^1];
                    offsets.AddRange(rows.RowOffsets[1..].ToArray().Select(offset => before + offset));
                    return rows.Columns;
                }),
            cancellation
        );
        NumPy.Write<long>(
            Path.Combine(folder, "row_offsets.npy"),
            "<i8",
            [offsets.Count],
            [offsets.ToArray()],
            cancellation
        );

        var labels = new Labels(matrix.RowCount, 1);
        void Write(string file, int width, Func<int, Func<int, bool>> row) =>
            NumPy.Write(
                Path.Combine(folder, file),
                "|b1",
                [Queries, width],
                Enumerable
                    .Range(0, Queries)
                    .Select(query => (ReadOnlyMemory<bool>)Enumerable.Range(0, width).Select(row(query)).ToArray()),
                cancellation
            );
        foreach (string name in PaperPropositions)
        {
            Write($"{name}.cells.npy", matrix.ColumnCount, query => CellsAt(query, name)[0].Contains);
            Write($"{name}.labels.npy", matrix.RowCount, query =>
            {
                labeler.Label(CellsAt(query, name), labels);
                return transition => labels[transition, 0];
            });
        }
    }
}
