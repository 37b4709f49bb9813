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

    /// <summary>Holds a labeler to <see cref="Expected"/>.</summary>
    /// <exception cref="InvalidOperationException">
    /// A label is wrong. The message names its row and proposition, in the smallest case that was found to fail.
    /// </exception>
    public void Check(Func<TiledMatrix, ILabeler> newLabeler)
    {
        if (FirstFault(newLabeler) is not { } fault)
        {
            return;
        }

        LabelingCase smallest = Shrinking.Smallest(this, smaller =>
        {
            string? found = smaller.FirstFault(newLabeler);
            fault = found ?? fault;
            return found is not null;
        });
        throw new InvalidOperationException(
            $"{fault}, in a case of {smallest}, shrunk from one of {this}.\n"
                + $"Rows with cells: {Describe(smallest.Rows)}\nPropositions with cells: {Describe(smallest.Occupied)}"
        );
    }

    /// <inheritdoc/>
    public override string ToString() => $"{Rows.Count} rows, {Columns} columns, {Occupied.Count} propositions";

    private static string Describe(IReadOnlyList<int[]> sets) =>
        string.Join(
            "; ",
            sets.Index()
                .Where(set => set.Item.Length > 0)
                .Select(set => $"{set.Index} has [{string.Join(", ", set.Item)}]")
                .DefaultIfEmpty("none")
        );

    private string? FirstFault(Func<TiledMatrix, ILabeler> newLabeler)
    {
        bool[][] expected = Expected(),
            actual = LabelWith(newLabeler);
        IEnumerable<string> faults =
            from p in Enumerable.Range(0, Occupied.Count)
            from row in Enumerable.Range(0, Rows.Count)
            where actual[p][row] != expected[p][row]
            select expected[p][row]
                ? $"Row {row} is not labelled with proposition {p}, though they share cell "
                    + $"{Rows[row].Intersect(Occupied[p]).First()}"
                : $"Row {row} is labelled with proposition {p}, though they share no cell";
        return faults.FirstOrDefault();
    }
}
