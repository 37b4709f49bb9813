using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.PTX;
using ILGPU.Runtime.Cuda;
using LtlPlan.Labeling;
using LtlPlan.Labeling.Gpu;
using LtlPlan.Testing;
using LtlPlan.Workspace;

namespace LtlPlan.Properties.Labeling;

public class GpuLabelerTests
{
    [Property(MaxTest = 8)]
    public Property The_papers_kernel_equals_the_intersection_of_sets() =>
        Agrees(Matrices.Cases(12, 40, 3), new() { Kernel = GpuKernel.Csr });

    [Property(MaxTest = 25)]
    public Property The_tiled_kernel_equals_the_intersection_of_sets() =>
        Agrees(Matrices.Cases(), new() { PartBytes = 1, ResidentBytes = 9000 });

    [Property(MaxTest = 2)]
    public Property One_launch_takes_more_than_64_propositions() =>
        Agrees(Matrices.Cases(40, 100, 100).Where(c => c.Occupied.Count > 64), new());

    /// <summary>The emulator's groups have four threads.</summary>
    [Theory]
    [InlineData(GpuKernel.Csr)]
    [InlineData(GpuKernel.Tiled)]
    public void A_hit_in_the_last_cell_is_seen_in_rows_of_every_length_around_a_group(GpuKernel kernel)
    {
        int[][] rows = [.. Enumerable.Range(0, 11).Select(length => Enumerable.Range(70 - length, length).ToArray())];
        bool[][] labels = new LabelingCase(
            80,
            rows,
            [
                [69],
                [70],
            ]
        ).LabelWith(m => Device.Emulator.NewLabeler(m, new() { Kernel = kernel }));
        Assert.Equal(
            [
                [false, .. Enumerable.Repeat(true, 10)],
                new bool[11],
            ],
            labels
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    public void A_csr_matrix_that_does_not_fit_is_split_and_sent_in_turn(long resident)
    {
        var problem = new LabelingCase(
            9,
            [.. Enumerable.Range(0, 1100).Select(row => row % 37 == 0 ? [row % 9] : Array.Empty<int>())],
            [
                [0, 4, 5],
            ]
        );
        var settings = new GpuSettings
        {
            Kernel = GpuKernel.Csr,
            PartBytes = 1,
            ResidentBytes = resident,
        };
        problem.Check(m => Device.Emulator.NewLabeler(m, settings));
    }

    [Theory]
    [InlineData(nameof(Kernels.Csr), "bar.sync")]
    [InlineData(nameof(Kernels.Tiled), "popc")]
    public void Each_kernel_compiles_to_ptx(string name, string instruction)
    {
        using var context = ILGPU.Context.Create(_ => { });
        using var backend = new PTXBackend(context, CudaArchitecture.SM_61, CudaInstructionSet.ISA_70, null!);
        var entry = EntryPointDescription.FromExplicitlyGroupedKernel(typeof(Kernels).GetMethod(name)!);
        string ptx = ((PTXCompiledKernel)backend.Compile(entry, default)).PTXAssembly;
        Assert.Contains(".entry", ptx);
        Assert.Contains(instruction, ptx);
    }

    [Fact]
    public void A_device_that_drops_labels_fails_loudly_even_when_its_first_query_is_empty()
    {
        var matrix = TiledMatrix.From(CsrMatrix.FromRows(Enumerable.Range(0, 300).Select(row => new[] { row }), 300));
        using CheckedLabeler honest = new(new CpuLabeler(matrix), matrix),
            lazy = new(new RowByRow(matrix.ToCsr(), (_, _, _) => false), matrix);
        var labels = new Labels(300, 1);
        honest.Label([new CellSet(300, [7])], labels);
        Assert.True(labels[7, 0]);
        Assert.Contains(
            "disagrees with the CPU",
            Assert.Throws<DeviceException>(() => lazy.Label([new CellSet(300)], new Labels(300, 1))).Message
        );
    }

    private static Property Agrees(Gen<LabelingCase> cases, GpuSettings settings) =>
        Prop.ForAll(cases.ToArbitrary(), problem =>
            problem.Check(m => Device.Emulator.NewLabeler(m, settings))
        );
}
