using LtlPlan.Workspace;

namespace LtlPlan.Labeling.Gpu;

/// <summary>What labels.</summary>
public enum Device
{
    /// <summary>
    /// The CPU labeler, and once a job has outlasted <see cref="GpuSettings.StartAfter"/>, a CUDA or OpenCL GPU if
    /// there is one that works and is quicker. Never the emulator.
    /// </summary>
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
    /// <summary>A group of threads per tile, on the compressed layout.</summary>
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

    /// <summary>
    /// How long <see cref="Device.Auto"/> labels whole roadmaps on the CPU before it starts a GPU. With zero, it starts
    /// one for the first query and keeps it however slow it is. A planner labels on demand, which does not count.
    /// </summary>
    public TimeSpan StartAfter { get; init; } = TimeSpan.FromSeconds(2);

    /// <summary>Is told why <see cref="Device.Auto"/> went back to the CPU, when a GPU fails.</summary>
    public Action<string>? Warn { get; init; }
}

/// <summary>Makes labelers.</summary>
public static class Devices
{
    /// <summary>A labeler on a device. One on a real GPU checks itself against the CPU when it is first used.</summary>
    /// <exception cref="DeviceException">A GPU was asked for by name, and is missing or cannot be set up.</exception>
    public static ILabeler NewLabeler(this Device device, TiledMatrix matrix, GpuSettings? settings = null)
    {
        settings ??= new();
        ArgumentOutOfRangeException.ThrowIfLessThan(settings.PartBytes, 1);
        return device switch
        {
            Device.Cpu => new CpuLabeler(matrix),
            Device.Auto => new AutoLabeler(matrix, settings, () => Gpus.OpenAny(matrix, settings)),
            _ => Gpus.Open(device, matrix, settings),
        };
    }

    /// <summary>Throws unless a device is there, which lets a caller fail before it builds a roadmap.</summary>
    /// <exception cref="DeviceException">There is no such device.</exception>
    public static void Require(this Device device)
    {
        if (device is Device.Cuda or Device.OpenCL)
        {
            Gpus.Require(device);
        }
    }
}
