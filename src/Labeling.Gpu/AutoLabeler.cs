using System.Diagnostics;
using LtlPlan.Workspace;

namespace LtlPlan.Labeling.Gpu;

/// <summary>
/// Labels on the CPU until that has taken about as long as starting a GPU would, and then tries a GPU once. No failure
/// of the GPU reaches the caller: the query is labelled again on the CPU, as are all later ones.
/// </summary>
/// <param name="matrix">The matrix.</param>
/// <param name="settings">When to start, and whom to warn.</param>
/// <param name="openGpu">Makes the GPU's labeler, or gives null where there is no GPU.</param>
internal sealed class AutoLabeler(TiledMatrix matrix, GpuSettings settings, Func<ILabeler?> openGpu)
    : ILabeler,
        IHasCpuLabeler
{
    private ILabeler? gpu;
    private bool tried;
    private TimeSpan cpuTime;

    public CpuLabeler Cpu { get; } = new(matrix);

    public string Name => (gpu ?? Cpu).Name;

    public void Label(IReadOnlyList<CellSet> occupied, Labels labels)
    {
        try
        {
            if (!tried && cpuTime >= settings.StartAfter)
            {
                TryGpu(occupied, labels);
            }

            gpu?.Label(occupied, labels);
        }
        catch (DeviceException e)
        {
            DropGpu();
            settings.Warn?.Invoke($"{e.Message}; labeling on the CPU instead");
        }

        if (gpu is null)
        {
            cpuTime += Time(Cpu, occupied, labels);
        }
    }

    public void Dispose() => DropGpu();

    private static TimeSpan Time(ILabeler labeler, IReadOnlyList<CellSet> occupied, Labels labels)
    {
        long began = Stopwatch.GetTimestamp();
        labeler.Label(occupied, labels);
        return Stopwatch.GetElapsedTime(began);
    }

    private void TryGpu(IReadOnlyList<CellSet> occupied, Labels labels)
    {
        tried = true;
        gpu = openGpu();
        if (gpu is not null && settings.StartAfter > TimeSpan.Zero)
        {
            // A GPU's first query includes its self-check, so the second is the one to compare.
            gpu.Label(occupied, labels);
            if (Time(gpu, occupied, labels) > Time(Cpu, occupied, labels))
            {
                DropGpu();
            }
        }
    }

    private void DropGpu()
    {
        gpu?.Dispose();
        gpu = null;
    }
}
