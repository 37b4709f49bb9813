using FsCheck;
using FsCheck.Fluent;

namespace LtlPlan.Testing;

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
