using System.Numerics;

namespace LtlPlan.Workspace;

/// <summary>The rectangle of cells that a word holds of one layer of a grid, and masks of its parts.</summary>
internal sealed class WordShape
{
    private readonly int[] spreadX,
        spreadY;

    // prefix[n] is the mask of the first n cells of a word's first row.
    private readonly ulong[] prefix;
    private readonly ulong firstColumn;

    public WordShape(Grid grid)
    {
        (spreadX, spreadY) = (grid.Spread(0), grid.Spread(1));
        Width = 1 << BitOperations.PopCount((uint)spreadX[^1] & 63);
        Height = 1 << BitOperations.PopCount((uint)spreadY[^1] & 63);
        prefix = new ulong[Width + 1];
        for (int i = 0; i < Width; i++)
        {
            prefix[i + 1] = prefix[i] | (1UL << spreadX[i]);
        }

        for (int i = 0; i < Height; i++)
        {
            firstColumn |= 1UL << spreadY[i];
        }
    }

    /// <summary>In cells, and a power of two.</summary>
    public int Width { get; }

    /// <summary>In cells, and a power of two.</summary>
    public int Height { get; }

    /// <summary>All cells of the rectangle.</summary>
    public ulong Full => firstColumn * prefix[Width];

    /// <summary>The word that holds a cell of the first layer.</summary>
    public int WordAt(int column, int row) => (spreadX[column] | spreadY[row]) >> 6;

    /// <summary>The cells of a row from one column of a word up to before another.</summary>
    public ulong Run(int row, int first, int end) => (prefix[end] ^ prefix[first]) << spreadY[row];

    /// <summary>All of each row whose last cell is in a mask.</summary>
    public ulong RowsEndingIn(ulong mask) => ((mask >> spreadX[Width - 1]) & firstColumn) * prefix[Width];
}
