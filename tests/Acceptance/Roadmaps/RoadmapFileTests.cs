using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Acceptance.Roadmaps;

public sealed class RoadmapFileTests : IDisposable
{
    private static readonly RoadmapSettings Settings = new() { Transitions = 700 };
    private readonly Scratch scratch = new();

    internal static Roadmap Tiny { get; } = Roadmap.Sample(new Bicycle(), Settings);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_saved_roadmap_loads_whole()
    {
        Tiny.Save(scratch["a"]);
        AssertSame(Tiny, Roadmap.Load(scratch["a"]));
    }

    [Fact]
    public void A_stored_file_of_format_1_still_loads_and_its_cells_cover_its_transitions()
    {
        var roadmap = Roadmap.Load(
            Path.Combine(SharedData.Checkout, "tests", "Acceptance", "Roadmaps", "format-1.roadmap")
        );
        Assert.Equal((11, 7), (roadmap.Transitions.Length, roadmap.Settings!.Seed));
        CsrMatrix cells = roadmap.Swept.ToCsr();
        Assert.All(Enumerable.Range(0, 11), t =>
            Assert.Subset(
                cells.Row(t).ToArray().ToHashSet(),
                Testing
                    .Motions.Footprints(roadmap.Body, roadmap.TrajectoryOf(t), 20)
                    .Select(p => roadmap.Grid.IndexAt(p.X, p.Y, p.Time))
                    .ToHashSet()
            )
        );
    }

    [Fact]
    public void Every_changed_byte_and_every_cut_is_detected()
    {
        Tiny.Save(scratch["a"]);
        byte[] whole = File.ReadAllBytes(scratch["a"]);
        var random = new Random(8);
        foreach (
            int at in Enumerable
                .Range(0, 40)
                .Concat(Enumerable.Range(0, 200).Select(i => random.Next(i % 2 == 0 ? 2000 : whole.Length)))
        )
        {
            byte[] changed = [.. whole];
            changed[at] ^= (byte)(1 << random.Next(8));
            Assert.All([changed, whole[..at], [.. whole, changed[at]]], bytes =>
            {
                File.WriteAllBytes(scratch["b"], bytes);
                Assert.StartsWith(
                    scratch["b"],
                    Assert.Throws<InputException>(() => Roadmap.Load(scratch["b"])).Message
                );
            });
        }
    }

    [Fact]
    public void A_newer_format_and_another_robot_are_named()
    {
        Tiny.Save(scratch["a"]);
        Assert.Contains(
            "another robot",
            Assert.Throws<InputException>(() => Roadmap.Load(scratch["a"], new Bicycle { Width = 2 }.ToRobot())).Message
        );
        byte[] bytes = File.ReadAllBytes(scratch["a"]);
        bytes[8] = 2;
        File.WriteAllBytes(scratch["a"], bytes);
        Assert.Contains(
            "format 2, from a newer",
            Assert.Throws<InputException>(() => Roadmap.Load(scratch["a"])).Message
        );
    }

    [Fact]
    public void A_cache_is_reused_for_its_own_settings_alone_and_is_rebuilt_when_damaged()
    {
        List<string> warnings = [];
        var cache = new RoadmapCache(scratch["cache"]) { Warn = warnings.Add };
        string path = cache.PathOf(new Bicycle(), Settings);
        cache.Get(new Bicycle(), Settings);
        File.SetLastWriteTimeUtc(path, DateTime.UnixEpoch);
        AssertSame(Tiny, cache.Get(new Bicycle(), Settings));
        Assert.Equal(DateTime.UnixEpoch, File.GetLastWriteTimeUtc(path));

        var wider = new Bicycle { Width = 2 };
        File.Copy(path, cache.PathOf(wider, Settings));
        Assert.Equal(wider, cache.Get(wider, Settings).Robot.Dynamics);
        Assert.Equal(2, cache.Get(new Bicycle(), Settings with { Seed = 2 }).Settings!.Seed);

        File.WriteAllBytes(path, File.ReadAllBytes(path)[..5000]);
        AssertSame(Tiny, cache.Get(new Bicycle(), Settings));
        AssertSame(Tiny, Roadmap.Load(path));
        Assert.Contains("cut short", Assert.Single(warnings));
    }

    [Fact]
    public void Two_processes_build_the_same_cache_at_once()
    {
        Outcome Run(string verb) =>
            Shell.Run(
                "dotnet",
                [Shell.Tool, "roadmap", verb, "--transitions", "5000", "--json"],
                environment: new() { ["LTLPLAN_CACHE"] = scratch["cache"] }
            );
        Assert.All(Enumerable.Range(0, 2).AsParallel().WithDegreeOfParallelism(2).Select(_ => Run("build")), built =>
            Assert.Equal((0, ""), (built.Status, built.Error))
        );
        Assert.Single(Directory.GetFiles(scratch["cache"]));
        Assert.Equal(5000, Run("info").Json.GetProperty("transitions").GetInt32());
    }

    [Fact]
    public void A_users_file_is_neither_rebuilt_nor_overwritten()
    {
        string path = scratch.Write("mine.roadmap", "my notes");
        Assert.Equal(2, Shell.Ltlplan("roadmap", "build", "--transitions", "50", "--out", path).Status);
        Assert.Contains("not a roadmap file", Shell.Ltlplan("demo", "--roadmap", path).Error);
        Assert.Equal("my notes", File.ReadAllText(path));
    }

    [Fact]
    public void A_write_that_fails_half_way_leaves_the_old_file_and_nothing_else()
    {
        string path = scratch.Write("a", "old");
        var error = Assert.Throws<InputException>(() => AtomicFile.Write(path, stream =>
            {
                stream.Write(new byte[100_000]);
                Assert.Equal("old", File.ReadAllText(path));
                throw new IOException("No space left on device");
            }));
        Assert.Equal($"{path}: cannot be written: No space left on device", error.Message);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Folder))));
    }

    private static void AssertSame(Roadmap expected, Roadmap actual)
    {
        Assert.Equal(expected.Settings, actual.Settings);
        Assert.Equal(expected.Vertices.ToArray(), actual.Vertices.ToArray());
        Assert.Equal(expected.Transitions.ToArray(), actual.Transitions.ToArray());
        Assert.True(expected.Swept.ToCsr().Columns.Span.SequenceEqual(actual.Swept.ToCsr().Columns.Span));
    }
}
