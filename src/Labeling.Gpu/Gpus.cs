using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;
using LtlPlan.Workspace;

namespace LtlPlan.Labeling.Gpu;

/// <summary>Finds and opens ILGPU's devices, and turns what they throw into a <see cref="DeviceException"/>.</summary>
internal static class Gpus
{
    // Each kind is looked for once, and its context lasts as long as the process: under WSL2, a second look throws.
    private static readonly Lazy<Found> Cuda = new(() => Look<CudaDevice>("CUDA", builder => builder.Cuda()));
    private static readonly Lazy<Found> OpenCL = new(LookForOpenCL);
    private static readonly Lazy<Found> Emulator = new(() =>
        Look<CPUDevice>("emulated", builder => builder.CPU(new CPUDevice(2, 2, numMultiprocessors: 1)))
    );

    public static void Require(Device kind) => _ = Named(kind);

    /// <summary>A labeler on the device of a kind that has the most memory.</summary>
    public static ILabeler Open(Device kind, TiledMatrix matrix, GpuSettings settings)
    {
        var (context, device) = Named(kind);
        Accelerator? accelerator = null;
        ILabeler? labeler = null;
        try
        {
            Guard($"{NameOf(device)} could not be set up", () =>
            {
                accelerator = device.CreateAccelerator(context);
                labeler =
                    settings.Kernel == GpuKernel.Csr
                        ? new GpuLabeler<int>(accelerator, matrix, new CsrLayout(), settings)
                        : new GpuLabeler<ulong>(accelerator, matrix, new TiledLayout(), settings);
            });
        }
        catch (DeviceException) when (accelerator is not null)
        {
            Release(accelerator.Dispose);
            throw;
        }

        return kind == Device.Emulator ? labeler! : new CheckedLabeler(labeler!, matrix);
    }

    /// <summary>A labeler on a CUDA GPU, or else on an OpenCL one. Null where there is neither.</summary>
    public static ILabeler? OpenAny(TiledMatrix matrix, GpuSettings settings) =>
        Cuda.Value.Best is not null ? Open(Device.Cuda, matrix, settings)
        : OpenCL.Value.Best is not null ? Open(Device.OpenCL, matrix, settings)
        : null;

    public static string NameOf(ILGPU.Runtime.Device device) =>
        device is CPUDevice ? "ILGPU's emulator" : $"{device.Name} ({device.AcceleratorType})";

    /// <summary>Runs work on a device. Drivers and ILGPU's compiler throw exceptions of many types.</summary>
    public static void Guard(string failure, Action work)
    {
        try
        {
            work();
        }
        catch (Exception e)
        {
            throw new DeviceException($"{failure}: {Cause(e.GetBaseException())}", e);
        }
    }

    /// <summary>Frees something. A device that has failed may refuse even that, and has then been reported.</summary>
    public static void Release(Action free)
    {
        try
        {
            free();
        }
        catch (AcceleratorException)
        {
            // The driver takes it all back when the process ends.
        }
    }

    private static string Cause(Exception e) =>
        e is CLException { Error: var error }
            ? $"OpenCL error {error}"
            : e.Message.ReplaceLineEndings(" ").TrimEnd('.');

    private static (Context Context, ILGPU.Runtime.Device Device) Named(Device kind)
    {
        Found found = kind switch
        {
            Device.Cuda => Cuda.Value,
            Device.OpenCL => OpenCL.Value,
            Device.Emulator => Emulator.Value,
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
        return (found.Context, found.Best ?? throw new DeviceException($"{found.Absence}; use the device auto or cpu"));
    }

    /// <summary>A context that finds nothing is given ILGPU's emulator, so its devices are chosen by type.</summary>
    private static Found Look<TDevice>(string kind, Action<Context.Builder> register)
        where TDevice : ILGPU.Runtime.Device
    {
        Context? context = null;
        Guard($"looking for {kind} devices failed", () => context = Context.Create(register));
        TDevice? best = context!.Devices.OfType<TDevice>().MaxBy(device => device.MemorySize);
        return new Found(context, best, $"there is no {kind} GPU on this machine");
    }

    private static Found LookForOpenCL()
    {
        AssemblyLoadContext.GetLoadContext(typeof(Context).Assembly)!.ResolvingUnmanagedDll += VersionedOpenCL;
        List<string> unfit = [];
        bool IsFit(CLDevice device)
        {
            string? flaw =
                !device.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_GPU) ? "is no GPU"
                : device.CLStdVersion < ILGPU.Backends.OpenCL.CLBackend.MinimumVersion ? "lacks OpenCL C 2.0"
                : !device.Capabilities.GenericAddressSpace ? "lacks the generic address space"
                : null;
            unfit.AddRange(flaw is null ? [] : [$"{device.Name} {flaw}"]);
            return flaw is null;
        }

        Found found = Look<CLDevice>("OpenCL", builder => builder.OpenCL(IsFit));
        return unfit is [] ? found : found with { Absence = $"{found.Absence} ({string.Join(", ", unfit)})" };
    }

    /// <summary>Without its development package, Linux has the library under its versioned name alone.</summary>
    private static nint VersionedOpenCL(Assembly caller, string name) =>
        caller == typeof(Context).Assembly
        && name.Equals("OpenCL", StringComparison.OrdinalIgnoreCase)
        && NativeLibrary.TryLoad("libOpenCL.so.1", out nint library)
            ? library
            : 0;

    /// <summary>The best device of one kind, and what to say if there is none.</summary>
    private sealed record Found(Context Context, ILGPU.Runtime.Device? Best, string Absence);
}
