using System.Buffers;
using System.Runtime.InteropServices;
using LtlPlan.Labeling;
using LtlPlan.Labeling.Gpu;
using LtlPlan.Workspace;

namespace LtlPlan.Cli;

/// <summary>
/// Python's calls on the labeler. Cells and labels travel as bits, a row of bytes for each proposition.
/// </summary>
internal static class LabelingCalls
{
    public static object NewLabeler(Call call)
    {
        TiledMatrix matrix = call.Has("roadmap")
            ? call.Object<Abstraction.Roadmap>("roadmap").Swept
            : TiledMatrix.From(
                new CsrMatrix(call.Array<long>("offsets"), call.Array<int>("columns"), call.Whole("column_count") ?? 0)
            );
        string device = call.Choice("device", DeviceOption.Names);
        ILabeler labeler =
            call.Limit("threads") is not { } threads
                ? Enum.Parse<Device>(device, ignoreCase: true).NewLabeler(matrix, new() { Warn = Commands.Warn })
            : device is "auto" or "cpu" ? new CpuLabeler(matrix, new() { Threads = threads })
            : throw new InputException("threads applies only to the CPU");
        return new
        {
            Kept = new Kept(new Station(matrix, labeler)),
            Shape = new[] { matrix.RowCount, matrix.ColumnCount },
        };
    }

    public static object? Label(Call call) =>
        call.With<Station>(station => station.Label(call.Array<byte>("cells"), call.Whole("count") ?? 0));

    /// <summary>A labeler, with buffers that are kept from call to call.</summary>
    private sealed class Station(TiledMatrix matrix, ILabeler labeler) : IDisposable
    {
        private CellSet[] cells = [];
        private Labels labels = new(matrix.RowCount, 0);

        public Bulk Label(byte[] packed, int count)
        {
            if (count != cells.Length)
            {
                cells = [.. Enumerable.Range(0, count).Select(_ => new CellSet(matrix.ColumnCount))];
                labels = new Labels(matrix.RowCount, count);
            }

            var (width, height) = ((int)((matrix.ColumnCount + 7L) / 8), (matrix.RowCount + 7) / 8);
            for (int p = 0; p < count; p++)
            {
                packed.AsSpan(p * width, width).CopyTo(MemoryMarshal.AsBytes(cells[p].Bits.AsSpan()));
            }

            labeler.Label(cells, labels);
            byte[] planes = ArrayPool<byte>.Shared.Rent(checked(count * height));
            for (int p = 0; p < count; p++)
            {
                MemoryMarshal.AsBytes(labels.Plane(p))[..height].CopyTo(planes.AsSpan(p * height));
            }

            return new Bulk("uint8", [count, height], output =>
            {
                output.Write(planes, 0, count * height);
                ArrayPool<byte>.Shared.Return(planes);
            });
        }

        public void Dispose() => labeler.Dispose();
    }
}
