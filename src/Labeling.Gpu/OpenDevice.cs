using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace LtlPlan.Labeling.Gpu;

/// <summary>An ILGPU accelerator with the context that owns it.</summary>
internal sealed class OpenDevice(Context context, Accelerator accelerator) : IDisposable
{
    public Accelerator Accelerator => accelerator;

    /// <summary>The GPU of a kind with the most memory. Null when the kind is Auto and there is none.</summary>
    public static OpenDevice? Find(Device kind)
    {
        Context context = Context.Create(builder =>
        {
            _ =
                kind == Device.Emulator
                    ? builder.CPU(
                        new CPUDevice(numThreadsPerWarp: 2, numWarpsPerMultiprocessor: 2, numMultiprocessors: 1)
                    )
                    : builder;
            _ = kind is Device.Auto or Device.Cuda ? builder.Cuda() : builder;
            _ = kind is Device.Auto or Device.OpenCL ? builder.OpenCL() : builder;
        });
        ILGPU.Runtime.Device? device = context
            .Devices.Where(d =>
                kind == Device.Emulator
                    ? d is CPUDevice
                    : d is CudaDevice || (d is CLDevice cl && cl.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_GPU))
            )
            .OrderByDescending(d => (d is CudaDevice, d.MemorySize))
            .FirstOrDefault();
        if (device is not null)
        {
            return new OpenDevice(context, device.CreateAccelerator(context));
        }

        context.Dispose();
        return kind == Device.Auto
            ? null
            : throw new DeviceException(
                $"there is no {(kind == Device.Cuda ? "CUDA" : kind)} GPU on this machine; use the device auto or cpu"
            );
    }

    public void Dispose()
    {
        accelerator.Dispose();
        context.Dispose();
    }
}
