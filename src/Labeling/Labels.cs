using System.Numerics;
using LtlPlan.Workspace;

namespace LtlPlan.Labeling;

/// <summary>The paper's matrix L, as one plane of bits per proposition. It is reused from query to query.</summary>
public sealed class Labels
{
    private readonly ulong[][] planes;

    /// <summary>Labels that are all false.</summary>
    public Labels(int transitionCount, int propositionCount)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(transitionCount);
        TransitionCount = transitionCount;
        planes =
        [
            .. Enumerable
                .Range(0, propositionCount)
                .Select(_ => new ulong[TiledMatrix.TileCount(transitionCount) * Tile.Lanes]),
        ];
    }

    /// <summary>The number of transitions.</summary>
    public int TransitionCount { get; }

    /// <summary>The number of propositions.</summary>
    public int PropositionCount => planes.Length;

    /// <summary>Whether a proposition holds on a transition.</summary>
    public bool this[int transition, int proposition] =>
        ((planes[proposition][transition >> 6] >> transition) & 1) != 0;

    /// <summary>
    /// A proposition's plane: transition t is bit t % 64 of word t / 64. It is padded with zeros to a multiple of 512
    /// bits.
    /// </summary>
    public Span<ulong> Plane(int proposition) => planes[proposition];

    /// <summary>The number of transitions on which a proposition holds.</summary>
    public int Count(int proposition) => planes[proposition].Sum(BitOperations.PopCount);

    /// <summary>Throws unless these labels and the cells fit a matrix of this size.</summary>
    public void RequireFit(int rowCount, int columnCount, IReadOnlyList<CellSet> occupied)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(TransitionCount, rowCount);
        ArgumentOutOfRangeException.ThrowIfNotEqual(occupied.Count, PropositionCount);
        for (int p = 0; p < occupied.Count; p++)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(occupied[p].Capacity, columnCount);
        }
    }
}
