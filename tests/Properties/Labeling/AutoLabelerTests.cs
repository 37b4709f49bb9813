using LtlPlan.Labeling;
using LtlPlan.Labeling.Gpu;
using LtlPlan.Planning;
using LtlPlan.Properties.Roadmaps;
using LtlPlan.Workspace;

namespace LtlPlan.Properties.Labeling;

public class AutoLabelerTests
{
    private static readonly CsrMatrix Diagonal = CsrMatrix.FromRows(Enumerable.Range(0, 9).Select(r => new[] { r }), 9);
    private static readonly GpuSettings AtOnce = new() { StartAfter = TimeSpan.Zero };

    [Fact]
    public void Auto_never_takes_the_emulator()
    {
        using ILabeler labeler = Device.Auto.NewLabeler(TiledMatrix.From(Diagonal), AtOnce);
        AssertLabels(labeler, 3);
        Assert.DoesNotContain("emulator", labeler.Name);
    }

    [Fact]
    public void A_gpu_that_fails_in_the_middle_of_a_job_hands_it_to_the_cpu_with_one_warning()
    {
        List<string> warnings = [];
        var gpu = new RowByRow(Diagonal, (row, _, occupied) =>
            occupied.Contains(5) && row == 4 ? throw new DeviceException("it fell off") : occupied.Contains(row)
        );
        using var labeler = new AutoLabeler(TiledMatrix.From(Diagonal), AtOnce with { Warn = warnings.Add }, () => gpu);
        AssertLabels(labeler, 3);
        Assert.Equal(gpu.Name, labeler.Name);
        AssertLabels(labeler, 5);
        AssertLabels(labeler, 5);
        Assert.Equal(labeler.Cpu.Name, labeler.Name);
        Assert.Equal(["it fell off; labeling on the CPU instead"], warnings);
    }

    [Fact]
    public void A_gpu_is_tried_once_after_the_cpu_has_had_its_time_and_is_dropped_if_it_is_slower()
    {
        int opened = 0;
        ILabeler Slow()
        {
            opened++;
            return new RowByRow(Diagonal, (row, _, occupied) =>
            {
                Thread.Sleep(50);
                return occupied.Contains(row);
            });
        }

        using var labeler = new AutoLabeler(TiledMatrix.From(Diagonal), new() { StartAfter = new TimeSpan(1) }, Slow);
        AssertLabels(labeler, 1);
        Assert.Equal(0, opened);
        AssertLabels(labeler, 2);
        AssertLabels(labeler, 3);
        Assert.Equal((1, labeler.Cpu.Name), (opened, labeler.Name));
    }

    [Fact]
    public void Labels_on_demand_start_no_gpu()
    {
        using var labeled = new LabeledRoadmap(Cars.Small, ["all"], matrix =>
            new AutoLabeler(matrix, AtOnce, () => throw new InvalidOperationException("A GPU was started."))
        );
        labeled.Relabel(new Scene { { "all", Region.Rectangle(-999, -999, 999, 999) } });
        Assert.Equal(1UL, labeled.Letter(7));
    }

    private static void AssertLabels(ILabeler labeler, int cell)
    {
        var labels = new Labels(9, 1);
        labeler.Label([new CellSet(9, [cell])], labels);
        Assert.Equal([cell], Enumerable.Range(0, 9).Where(row => labels[row, 0]));
    }
}
