using LtlPlan.Workspace;

namespace LtlPlan.Labeling.Gpu;

/// <summary>What labels.</summary>
public enum Device
{
    /// <summary>A CUDA or OpenCL GPU where there is one, and else the CPU labeler. Never the emulator.</summary>
    Auto,

    /// <summary>The vectorised CPU labeler.</summary>
    Cpu,

    /// <summary>An NVIDIA GPU.</summary>
    Cuda,

    /// <summary>An OpenCL GPU.</summary>
    OpenCL,

    /// <summary>ILGPU's emulator, which runs the GPU's kernels on the CPU, very slowly. It is for tests.</summary>
    Emulator,
}

/// <summary>Which kernel a GPU runs.</summary>
public enum GpuKernel
{
    /// <summary>A thread per row, on the compressed layout.</summary>
    Tiled,

    /// <summary>The paper's: a group per row, on compressed sparse rows.</summary>
    Csr,
}

/// <summary>How a GPU labels. Every choice gives the same labels.</summary>
public sealed record GpuSettings
{
    /// <summary>The kernel.</summary>
    public GpuKernel Kernel { get; init; }

    /// <summary>The matrix is split into parts of about this size, each of which a 32-bit index can address.</summary>
    public int PartBytes { get; init; } = 256 << 20;

    /// <summary>
    /// How much of the matrix stays on the device; the rest is sent again for each query. The default is what fits in
    /// 70% of its memory.
    /// </summary>
    public long? ResidentBytes { get; init; }
}

/// <summary>Makes labelers.</summary>
public static class Devices
{
    /// <summary>A labeler on a device. One on a real GPU checks itself against the CPU when it is first used.</summary>
    /// <exception cref="DeviceException">There is no such device.</exception>
    public static ILabeler NewLabeler(this Device device, TiledMatrix matrix, GpuSettings? settings = null) =>
        device == Device.Cpu ? new CpuLabeler(matrix) : OnGpu(device, matrix, settings ?? new());

    /// <summary>Throws unless a device is there, which lets a caller fail before it builds a roadmap.</summary>
    /// <exception cref="DeviceException">There is no such device.</exception>
    public static void Require(this Device device)
    {
        if (device is Device.Cuda or Device.OpenCL)
        {
            OpenDevice.Find(device)?.Dispose();
        }
    }

    private static ILabeler OnGpu(Device device, TiledMatrix matrix, GpuSettings settings)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(settings.PartBytes, 1);
        if (OpenDevice.Find(device) is not { } open)
        {
            return new CpuLabeler(matrix);
        }

        try
        {
            ILabeler labeler =
                settings.Kernel == GpuKernel.Csr
                    ? new GpuLabeler<int>(open, matrix, new CsrLayout(), settings)
                    : new GpuLabeler<ulong>(open, matrix, new TiledLayout(), settings);
            return device == Device.Emulator ? labeler : new CheckedLabeler(labeler, matrix);
        }
        catch (Exception e) when (e is ILGPU.Runtime.AcceleratorException or ILGPU.InternalCompilerException)
        {
            string name = open.Accelerator.Name;
            open.Dispose();
            throw new DeviceException($"{name} could not be set up ({e.Message}); use the CPU device", e);
        }
    }
}
