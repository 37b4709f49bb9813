using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ILGPU;
using ILGPU.Runtime;
using LtlPlan.Workspace;

namespace LtlPlan.Labeling.Gpu;

/// <summary>
/// Labels on an ILGPU accelerator, which it owns. The matrix is sent once, as far as it fits. A query sends all
/// propositions as packed bits in one transfer and gets all labels back in another, both through page-locked memory.
/// </summary>
internal sealed class GpuLabeler<T> : ILabeler
    where T : unmanaged
{
    private const int GroupSize = 64,
        MaxGroups = 1 << 20;

    private readonly Accelerator accelerator;
    private readonly TiledMatrix matrix;
    private readonly ILayout<T> layout;
    private readonly Action<
        AcceleratorStream,
        KernelConfig,
        ArrayView<int>,
        ArrayView<T>,
        ArrayView<ulong>,
        ArrayView<uint>,
        int,
        int,
        int,
        int
    > launch;
    private readonly List<Part> parts = [];
    private readonly int cellWords,
        labelWords;

    // Parts that do not fit on the device take turns in these.
    private readonly (MemoryBuffer1D<int, Stride1D.Dense> Offsets, MemoryBuffer1D<T, Stride1D.Dense> Values) shared;
    private (Transfer<ulong> Cells, Transfer<uint> Labels, int Propositions)? transfers;

    public GpuLabeler(Accelerator accelerator, TiledMatrix matrix, ILayout<T> layout, GpuSettings settings)
    {
        (this.accelerator, this.matrix, this.layout) = (accelerator, matrix, layout);
        (cellWords, labelWords) = ((int)((matrix.ColumnCount + 63L) / 64), matrix.Tiles.Length * Tile.Lanes * 2);
        launch = accelerator.LoadKernel(layout.Kernel);
        long partBytes = Math.Min(settings.PartBytes, accelerator.MemorySize / 8);
        long room = settings.ResidentBytes ?? (accelerator.MemorySize / 10 * 7);
        for (int first = 0, end; first < matrix.Tiles.Length; first = end)
        {
            long bytes = 0;
            for (end = first; end < matrix.Tiles.Length && bytes < partBytes; end++)
            {
                bytes += layout.Size(matrix.Tiles[end]) * Unsafe.SizeOf<T>();
            }

            int firstRow = first * Tile.RowCount,
                rowCount = (int)Math.Min((long)end * Tile.RowCount, matrix.RowCount) - firstRow;
            var (offsets, values) = layout.Pack(matrix, firstRow, rowCount);
            if (values.Length > 0)
            {
                room -= bytes;
                parts.Add(
                    room >= 0
                        ? new Part(
                            firstRow,
                            rowCount,
                            accelerator.Allocate1D(offsets).View,
                            accelerator.Allocate1D(values).View,
                            null
                        )
                        : new Part(firstRow, rowCount, default, default, (offsets, values))
                );
            }
        }

        shared = (
            accelerator.Allocate1D<int>(parts.Max(part => part.Host?.Offsets.Length) ?? 1),
            accelerator.Allocate1D<T>(parts.Max(part => part.Host?.Values.Length) ?? 1)
        );
    }

    public string Name => Gpus.NameOf(accelerator.Device);

    public void Label(IReadOnlyList<CellSet> occupied, Labels labels)
    {
        labels.RequireFit(matrix.RowCount, matrix.ColumnCount, occupied);
        if (occupied.Count > 0 && labelWords > 0)
        {
            Gpus.Guard($"{Name} failed", () => Run(occupied, labels));
        }
    }

    /// <summary>The accelerator frees all its buffers as it goes.</summary>
    public void Dispose()
    {
        Gpus.Release(FreeTransfers);
        Gpus.Release(accelerator.Dispose);
    }

    private void Run(IReadOnlyList<CellSet> occupied, Labels labels)
    {
        if (transfers?.Propositions != occupied.Count)
        {
            FreeTransfers();
            transfers = (
                new(accelerator, (long)cellWords * occupied.Count),
                new(accelerator, (long)labelWords * occupied.Count),
                occupied.Count
            );
        }

        var (cells, planes, _) = transfers!.Value;
        for (int p = 0; p < occupied.Count; p++)
        {
            occupied[p].Words.CopyTo(cells.Host.Span[(p * cellWords)..]);
        }

        AcceleratorStream stream = accelerator.DefaultStream;
        cells.Device.View.CopyFromPageLockedAsync(stream, cells.Host);
        planes.Device.MemSetToZero(stream);
        int groupSize = Math.Min(GroupSize, accelerator.MaxNumThreadsPerGroup);
        foreach (Part part in parts)
        {
            var (offsets, values) = (part.Offsets, part.Values);
            if (part.Host is { } host)
            {
                (offsets, values) = (
                    shared.Offsets.View.SubView(0, host.Offsets.Length),
                    shared.Values.View.SubView(0, host.Values.Length)
                );
                offsets.CopyFromCPU(stream, host.Offsets);
                values.CopyFromCPU(stream, host.Values);
            }

            // The emulator pays for each group, so there a few groups loop over all the rows.
            int groups = Math.Min(
                ((part.RowCount - 1) / layout.RowsPerGroup(groupSize)) + 1,
                accelerator.AcceleratorType == AcceleratorType.CPU ? 3 : MaxGroups
            );
            var config = new KernelConfig(new Index2D(groups, occupied.Count), new Index2D(groupSize, 1));
            launch(
                stream,
                config,
                offsets,
                values,
                cells.Device.View,
                planes.Device.View,
                part.FirstRow,
                part.RowCount,
                cellWords,
                labelWords
            );
        }

        planes.Device.View.CopyToPageLockedAsync(stream, planes.Host);
        stream.Synchronize();
        for (int p = 0; p < occupied.Count; p++)
        {
            planes.Host.Span.Slice(p * labelWords, labelWords).CopyTo(MemoryMarshal.Cast<ulong, uint>(labels.Plane(p)));
        }
    }

    private void FreeTransfers()
    {
        transfers?.Cells.Dispose();
        transfers?.Labels.Dispose();
        transfers = null;
    }

    /// <summary>Some rows: on the device, or else on the host.</summary>
    private sealed record Part(
        int FirstRow,
        int RowCount,
        ArrayView<int> Offsets,
        ArrayView<T> Values,
        (int[] Offsets, T[] Values)? Host
    );

    private sealed class Transfer<TValue>(Accelerator accelerator, long length) : IDisposable
        where TValue : unmanaged
    {
        public PageLockedArray1D<TValue> Host { get; } = accelerator.AllocatePageLocked1D<TValue>(Math.Max(1, length));

        public MemoryBuffer1D<TValue, Stride1D.Dense> Device { get; } =
            accelerator.Allocate1D<TValue>(Math.Max(1, length));

        public void Dispose()
        {
            Host.Dispose();
            Device.Dispose();
        }
    }
}
