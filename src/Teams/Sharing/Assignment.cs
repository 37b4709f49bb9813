namespace LtlPlan.Teams;

/// <summary>The assignment problem, by shortest augmenting paths (Kuhn; Jonker and Volgenant).</summary>
internal static class Assignment
{
    /// <summary>Per row a column of its own, so that the sum of their costs is least.</summary>
    /// <param name="rows">The number of rows, which is at most that of the columns.</param>
    /// <param name="columns">The number of columns.</param>
    /// <param name="cost">The finite cost of a row and a column.</param>
    public static int[] Solve(int rows, int columns, Func<int, int, double> cost)
    {
        // Costs less both potentials are never negative, and are zero for the pairs that are chosen.
        var (ofRow, ofColumn, slack) = (new double[rows], new double[columns], new double[columns]);
        var (columnOf, rowOf, via, settled) = (new int[rows], new int[columns], new int[columns], new bool[columns]);
        Array.Fill(rowOf, -1);
        for (int added = 0; added < rows; added++)
        {
            Array.Fill(slack, double.PositiveInfinity);
            Array.Clear(settled);
            int nearest = -1;
            for (int row = added; row >= 0; row = rowOf[nearest])
            {
                nearest = Relax(row);
                Shift(added, slack[nearest]);
                settled[nearest] = true;
            }

            for (int row = -1; row != added;)
            {
                rowOf[nearest] = row = via[nearest];
                (columnOf[row], nearest) = (nearest, columnOf[row]);
            }
        }

        return columnOf;

        int Relax(int row)
        {
            int nearest = -1;
            for (int column = 0; column < columns; column++)
            {
                if (!settled[column])
                {
                    double reduced = cost(row, column) - ofRow[row] - ofColumn[column];
                    (slack[column], via[column]) =
                        reduced < slack[column] ? (reduced, row) : (slack[column], via[column]);
                    nearest = nearest < 0 || slack[column] < slack[nearest] ? column : nearest;
                }
            }

            return nearest;
        }

        void Shift(int added, double step)
        {
            ofRow[added] += step;
            for (int column = 0; column < columns; column++)
            {
                if (settled[column])
                {
                    ofRow[rowOf[column]] += step;
                    ofColumn[column] -= step;
                }
                else
                {
                    slack[column] -= step;
                }
            }
        }
    }
}
