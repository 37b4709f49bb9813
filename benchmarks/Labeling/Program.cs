using LtlPlan.Benchmarks;
using LtlPlan.Driving;

int Number(int position, int usual) =>
    args.Length > position && int.TryParse(args[position], out int given) ? given : usual;
int size = Number(1, LabelingExperiment.PaperSizes[^1]);
switch (args.FirstOrDefault())
{
    case "peers":
        Peers.Run(size, every: Number(2, 5));
        return 0;
    case "widths":
        Widths.Run(size);
        return 0;
    case "query":
        WholeQuery.Run(size);
        return 0;
    case "growth":
        Growth.Run(args.ElementAtOrDefault(1));
        return 0;
    case "load":
        Growth.Load(size);
        return 0;
    default:
        Console.Error.WriteLine(
            """
            peers [N] [K]    ours beside the word loop, CSR loop and GraphBLAS, on N transitions and every K-th scene
            widths [N]       each vector width and number of threads, and the allocation per query
            query [N]        whole queries, with labels on demand and with the whole product, and the resident memory
            load [N]         loading the cached roadmap
            growth [F.svg]   building, loading, labeling and memory at each size, with a plot
            """
        );
        return 2;
}
