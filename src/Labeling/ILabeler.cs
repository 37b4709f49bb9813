using LtlPlan.Workspace;

namespace LtlPlan.Labeling;

/// <summary>Multiplies one matrix of swept cells by occupied cells. One labeler serves one thread at a time.</summary>
public interface ILabeler : IDisposable
{
    /// <summary>What does the work, for people to read.</summary>
    string Name { get; }

    /// <summary>
    /// Sets <c>labels[t, p]</c> to whether row t of the matrix shares a cell with <c>occupied[p]</c>.
    /// </summary>
    void Label(IReadOnlyList<CellSet> occupied, Labels labels);
}

/// <summary>A labeler that has the CPU's at hand, which is the one that can label on demand.</summary>
internal interface IHasCpuLabeler
{
    CpuLabeler Cpu { get; }
}
