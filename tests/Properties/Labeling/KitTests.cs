using LtlPlan.Labeling;
using LtlPlan.Testing;
using LtlPlan.Workspace;

namespace LtlPlan.Properties.Labeling;

public class KitTests
{
    private static readonly LabelingCase Problem = new(
        300,
        [.. Enumerable.Range(0, 200).Select(row => Enumerable.Range(row, 20).ToArray())],
        [
            [],
            [5, 100, 150],
        ]
    );

    [Fact]
    public void A_missed_label_is_shrunk_to_one_row_and_one_cell() =>
        Assert.Equal(
            "Row 0 is not labelled with proposition 0, though they share cell 100, in a case of 1 rows, 101 columns, "
                + "1 propositions, shrunk from one of 200 rows, 300 columns, 2 propositions.\n"
                + "Rows with cells: 0 has [100]\nPropositions with cells: 0 has [100]",
            Failure((_, cells, occupied) => cells.Any(cell => cell < 64 && occupied.Contains(cell)))
        );

    [Fact]
    public void A_fault_that_needs_its_row_keeps_that_row() =>
        Assert.StartsWith(
            "Row 64 is labelled with proposition 0, though they share no cell, in a case of 65 rows, 1 columns",
            Failure((row, cells, occupied) => row == 64 || cells.Any(occupied.Contains))
        );

    private static string Failure(Func<int, int[], CellSet, bool> label) =>
        Assert.Throws<InvalidOperationException>(() => Problem.Check(m => new RowByRow(m.ToCsr(), label))).Message;
}
