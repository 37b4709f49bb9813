namespace LtlPlan.Acceptance.Roadmaps;

/// <summary>The command on stand-ins for GPUs' drivers, which are compiled from ../shared/tools/gpu-doubles.</summary>
public sealed class DeviceTests : IDisposable
{
    private static readonly string[] Bench = ["bench", "--transitions", "2000", "--queries", "1", "--json"];
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>The labeler also holds each label to the CPU's, on random cells and on the first scene.</summary>
    [SharedTheory("gcc", "pocl")]
    [InlineData]
    [InlineData("--paper-kernel")]
    public void Each_kernel_runs_on_opencl(params string[] kernel)
    {
        Outcome run = Run(PoclAsGpu(), [.. Bench, "--device", "opencl", .. kernel]);
        Assert.True(run.Status == 0, run.Error);
        Assert.EndsWith("(OpenCL)", run.Json.GetProperty("device").GetString());
        Assert.InRange(
            run.Json.GetProperty("propositions").GetProperty("not_nominal_lane").GetProperty("labelled").GetDouble(),
            0.1,
            0.9
        );
    }

    [SharedTheory("gcc")]
    [InlineData("ctx", "out of memory")]
    [InlineData("module", "compilation failed")]
    [InlineData("labels", "disagrees with the CPU")]
    public void A_gpu_that_fails_is_left_for_the_cpu_with_a_warning(string failure, string cause)
    {
        Outcome auto = Run(new(Cuda()) { ["FAIL"] = failure }, Bench);
        Assert.Equal(0, auto.Status);
        Assert.StartsWith("CPU", auto.Json.GetProperty("device").GetString());
        Assert.Matches($"^ltlplan: warning: Mock GPU .*{cause}.*on the CPU instead\n$", auto.Error);
    }

    [SharedTheory("gcc", "pocl")]
    [InlineData("CL_OUT_OF_RESOURCES")]
    public void An_opencl_error_is_named_and_a_short_job_never_meets_it(string error)
    {
        Dictionary<string, string> driver = new(PoclAsGpu()) { ["FAIL_CONTEXT"] = "1" };
        string[] demo = ["demo", "--transitions", "2000", "--queries", "1"];
        Outcome named = Run(driver, [.. demo, "--device", "opencl"]);
        Assert.Equal(2, named.Status);
        Assert.Contains(error, named.Error);
        Assert.Equal("", Run(driver, demo).Error);
    }

    [SharedTheory("gcc")]
    [InlineData("5.15.0-microsoft-standard-WSL2")]
    public void Under_wsl_a_device_may_be_required_and_then_opened(string version)
    {
        Dictionary<string, string> wsl = new(Cuda())
        {
            ["FAIL"] = "module",
            ["LD_PRELOAD"] = Compile("fake_wsl.c", "wsl.so"),
            ["WSL_VERSION"] = scratch.Write("version", version),
        };
        Outcome named = Run(wsl, [.. Bench, "--device", "cuda"]);
        Assert.Equal(2, named.Status);
        Assert.Matches("^ltlplan: Mock GPU .*compilation failed\n$", named.Error);
    }

    /// <summary>Debian's runtime package has libOpenCL.so.1 alone, which must load for this.</summary>
    [FactNeeding("pocl")]
    public void An_opencl_device_that_is_no_gpu_is_named()
    {
        Outcome run = Run(new() { ["OCL_ICD_VENDORS"] = "pocl.icd" }, [.. Bench, "--device", "opencl"]);
        Assert.Equal(2, run.Status);
        Assert.Contains("is no GPU)", run.Error);
    }

    private static Outcome Run(Dictionary<string, string> environment, string[] arguments) =>
        Shell.Run("dotnet", [Shell.Tool, .. arguments], environment: environment);

    private Dictionary<string, string> Cuda() =>
        new() { ["LD_LIBRARY_PATH"] = Path.GetDirectoryName(Compile("fake_cuda.c", "libcuda.so"))! };

    private Dictionary<string, string> PoclAsGpu()
    {
        Compile("opencl_as_gpu.c", "libOpenCL.so", "-Wl,--no-as-needed", "-l:libOpenCL.so.1");
        return new()
        {
            ["LD_LIBRARY_PATH"] = scratch.Folder,
            ["OCL_ICD_VENDORS"] = "pocl.icd",
            ["POCL_CACHE_DIR"] = Path.Combine(Shell.Cache, "pocl"),
        };
    }

    private string Compile(string source, string library, params string[] flags)
    {
        string path = Path.Combine(SharedData.Root, "tools", "gpu-doubles", source);
        Outcome built = Shell.Run("gcc", ["-w", "-shared", "-fPIC", path, "-o", scratch[library], .. flags]);
        Assert.True(built.Status == 0, built.Error);
        return scratch[library];
    }
}
