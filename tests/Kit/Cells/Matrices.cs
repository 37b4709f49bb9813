using FsCheck;
using FsCheck.Fluent;
using LtlPlan.Labeling;
using LtlPlan.Workspace;

namespace LtlPlan.Testing;

/// <summary>A matrix of swept cells and some propositions' cells, as plain lists.</summary>
/// <param name="Columns">The number of cells.</param>
/// <param name="Rows">Each transition's cells.</param>
/// <param name="Occupied">Each proposition's cells.</param>
public sealed record LabelingCase(int Columns, IReadOnlyList<int[]> Rows, IReadOnlyList<int[]> Occupied)
{
    /// <summary>The labels by plain intersection of sets, as [proposition][transition].</summary>
    public bool[][] Expected() =>
        [.. Occupied.Select(cells => cells.ToHashSet()).Select(cells => Rows.Select(cells.Overlaps).ToArray())];

    /// <summary>The labels that a labeler gives, in the shape of <see cref="Expected"/>.</summary>
    /// <remarks>
    /// The labeler first runs on all cells, so that anything left over from one query shows in the next.
    /// </remarks>
    public bool[][] LabelWith(Func<TiledMatrix, ILabeler> newLabeler)
    {
        using ILabeler labeler = newLabeler(TiledMatrix.From(CsrMatrix.FromRows(Rows, Columns)));
        var labels = new Labels(Rows.Count, Occupied.Count);
        labeler.Label([.. Occupied.Select(_ => new CellSet(Columns, Enumerable.Range(0, Columns)))], labels);
        labeler.Label([.. Occupied.Select(cells => new CellSet(Columns, cells))], labels);
        return [.. Occupied.Select((_, p) => Rows.Select((_, t) => labels[t, p]).ToArray())];
    }

    /// <inheritdoc/>
    public override string ToString() => $"{Rows.Count} rows, {Columns} columns, {Occupied.Count} propositions";
}

/// <summary>Generators of labeling problems.</summary>
public static class Matrices
{
    /// <summary>
    /// Problems with empty, short and long rows, scattered or in runs, and with propositions that are empty, full,
    /// sparse, dense, made of blocks, or meet rows in their last cell alone.
    /// </summary>
    public static Gen<LabelingCase> Cases(int maxRows = 1400, int maxColumns = 700, int maxPropositions = 6) =>
        from rows in Gen.OneOf(
            Gen.Choose(0, Math.Min(70, maxRows)),
            Gen.Choose(0, maxRows),
            Gen.Elements(511, 512, 513, 1024).Select(n => Math.Min(n, maxRows))
        )
        from columns in Gen.Choose(1, maxColumns)
        from propositions in Gen.Choose(0, maxPropositions)
        from seed in Gen.Choose(0, int.MaxValue - 1)
        select Make(rows, columns, propositions, new Random(seed));

    private static LabelingCase Make(int rowCount, int columns, int propositions, Random random)
    {
        int[] Scattered(double share) => [.. Enumerable.Range(0, columns).Where(_ => random.NextDouble() < share)];
        int[] Run(int longest) =>
            [.. Enumerable.Range(random.Next(columns), 1 + random.Next(longest)).TakeWhile(cell => cell < columns)];
        bool hasEmpty = random.Next(2) == 0;
        int[][] rows =
        [
            .. Enumerable
                .Range(0, rowCount)
                .Select(_ =>
                    random.Next(hasEmpty ? 0 : 1, 5) switch
                    {
                        0 => [],
                        1 => Run(3),
                        2 => Run(200),
                        3 => [.. Run(20).Union(Run(20)).Order()],
                        _ => [.. Scattered(0.02).Union(Run(1)).Order()],
                    }
                ),
        ];
        return new LabelingCase(
            columns,
            rows,
            [
                .. Enumerable
                    .Range(0, propositions)
                    .Select(_ =>
                        random.Next(7) switch
                        {
                            0 => Scattered(random.Next(2)),
                            1 => Scattered(0.01),
                            2 => Scattered(0.9),
                            3 => Run(columns),
                            4 => [.. Enumerable.Range(0, columns).Except(Run(columns))],
                            _ => rows.Where(row => row.Length > 0)
                                .OrderBy(_ => random.Next())
                                .Take(2)
                                .Select(row => row[^1])
                                .ToArray(),
                        }
                    ),
            ]
        );
    }
}
