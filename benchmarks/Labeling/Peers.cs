using LtlPlan.Abstraction;
using LtlPlan.Driving;
using LtlPlan.Labeling;
using LtlPlan.Workspace;

namespace LtlPlan.Benchmarks;

/// <summary>Our labeler beside its peers, on one matrix and the same queries, with all labels compared.</summary>
internal sealed class Peers
{
    private const string Ours = "Ours",
        Words = "Word loop",
        Cells = "CSR loop",
        Pull = "GraphBLAS pull",
        Push = "GraphBLAS push";

    private readonly TiledMatrix matrix;
    private readonly OrderedDictionary<string, Func<CellSet, int, (double Milliseconds, bool[] Labels)>> peers;
    private readonly List<(string Case, int Threads, string Who, double Milliseconds)> times = [];

    private Peers(TiledMatrix matrix)
    {
        this.matrix = matrix;
        CsrMatrix csr = matrix.ToCsr();
        peers = new() { [Words] = new WordLoop(csr).Label, [Cells] = new CsrLoop(csr).Label };
        if (!GraphBlas.IsInstalled)
        {
            Console.WriteLine("GraphBLAS is not installed (Debian: libgraphblas-dev), and is left out.");
            return;
        }

        var graphBlas = new GraphBlas(csr);
        peers[Pull] = (cells, threads) => graphBlas.Label(cells, threads, push: false);
        peers[Push] = (cells, threads) => graphBlas.Label(cells, threads, push: true);
    }

    public static void Run(int transitions, int every)
    {
        Roadmap roadmap = Workload.Roadmap(transitions);
        var experiment = new LabelingExperiment(roadmap, Workload.Queries);
        var race = new Peers(roadmap.Swept);
        var random = new Random(1);
        for (int query = 0; query < Workload.Queries; query += every)
        {
            foreach (string name in LabelingExperiment.PaperPropositions)
            {
                CellSet cells = experiment.CellsAt(query, name)[0];
                race.Race(name, cells, 1, race.peers.Keys);
                race.Race(name, cells, Environment.ProcessorCount, race.peers.Keys);
                double share = (double)cells.Count / cells.Capacity;
                var voxels = Enumerable.Range(0, cells.Capacity).Where(_ => random.NextDouble() < share);
                race.Race($"{name}, as random voxels", new CellSet(cells.Capacity, voxels), 1, [Words, Cells]);
            }
        }

        int scenes = ((Workload.Queries - 1) / every) + 1;
        Console.WriteLine(
            $"{roadmap.Swept.RowCount} transitions, {roadmap.Swept.EntryCount} entries, "
                + $"{roadmap.Swept.Bytes / 1e6:0} MB; all labels agree on {scenes} scenes."
        );
        race.Print();
    }

    /// <summary>Ours runs again after each peer, which has pushed our matrix out of the caches.</summary>
    private void Race(string name, CellSet cells, int threads, IEnumerable<string> rivals)
    {
        using var labeler = new CpuLabeler(matrix, new() { Threads = threads });
        var labels = new Labels(matrix.RowCount, 1);
        labeler.Label([new CellSet(cells.Capacity)], labels);
        foreach (string who in rivals)
        {
            var (milliseconds, theirs) = peers[who](cells, threads);
            times.Add((name, threads, who, milliseconds));
            times.Add((name, threads, Ours, Workload.Milliseconds(() => labeler.Label([cells], labels))));
            if (Enumerable.Range(0, matrix.RowCount).Any(t => theirs[t] != labels[t, 0]))
            {
                throw new InvalidOperationException($"{who} disagrees with our labels on {name}.");
            }
        }
    }

    private void Print()
    {
        string[] all = [Ours, Words, Cells, Pull, Push];
        Console.WriteLine(
            $"| Median ms | Threads | {string.Join(" | ", all)} | {Words} / ours | {Cells} / ours | GraphBLAS / ours |"
        );
        Console.WriteLine($"|{string.Concat(Enumerable.Repeat(" --- |", all.Length + 5))}");
        foreach (var line in times.GroupBy(time => (time.Case, time.Threads)))
        {
            double Of(string who) =>
                line.Where(time => time.Who == who).Select(t => t.Milliseconds).DefaultIfEmpty(double.NaN).Median();
            double[] rivals = [Of(Words), Of(Cells), Math.Min(Of(Pull), Of(Push))];
            IEnumerable<string> figures = all.Select(Of)
                .Concat(rivals.Select(time => time / Of(Ours)))
                .Select(value => double.IsNaN(value) ? "" : $"{value:0.0#}");
            Console.WriteLine($"| {line.Key.Case} | {line.Key.Threads} | {string.Join(" | ", figures)} |");
        }
    }
}
