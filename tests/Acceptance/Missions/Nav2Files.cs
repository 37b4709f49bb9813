using LtlPlan.Missions;
using StbImageWriteSharp;

namespace LtlPlan.Acceptance.Missions;

/// <summary>Maps and footprints as Nav2's users have them.</summary>
public sealed class Nav2Files : IDisposable
{
    private readonly Scratch scratch = new();

    public Nav2Files() => scratch.Write("image", "P2 2 1 255 254 254");

    [Theory]
    [InlineData("-nan", 0, "map.yaml:2:16: the yaw of 'origin' is '-nan', which is no number; it is taken as 0")]
    [InlineData(".NaN", 0, "taken as 0")]
    [InlineData("-nan(ind)", 0, "taken as 0")]
    [InlineData("0.5", 0.5, "map.yaml:2:16: the map is turned by the yaw of its origin, 0.5, but Nav2's static layer")]
    public void An_origins_yaw_is_warned_of(string yaw, double read, string warning)
    {
        OccupancyMap map = Load(yaw);
        Assert.Equal(read, map.Origin.Heading);
        Assert.Contains(warning, Assert.Single(map.Warnings));
        Assert.Empty(Load("-0.000000").Warnings);
    }

    [Theory]
    [InlineData(255, 160, 255, Occupancy.Free, true)]
    [InlineData(0, 255, 0, Occupancy.Occupied, true)]
    [InlineData(255, 0, 0, Occupancy.Occupied, false)]
    [InlineData(206, 206, 206, Occupancy.Free, false)]
    public void A_colour_warns_where_luma_differs(byte r, byte g, byte b, Occupancy cell, bool warns)
    {
        using (FileStream file = File.Create(scratch["image"]))
        {
            new ImageWriter().WritePng([r, g, b], 1, 1, ColorComponents.RedGreenBlue, file);
        }

        OccupancyMap map = Load();
        Assert.Equal((cell, warns), (map[0, 0], map.Warnings.Any(warning => warning.Contains("luma"))));
    }

    [Fact]
    public void A_jpeg_is_read_unless_it_is_cut_short_or_too_large()
    {
        using var jpeg = new MemoryStream();
        byte[] greys = [.. Enumerable.Range(0, 24 * 16).Select(n => (byte)(n % 24 < 8 && n < 24 * 8 ? 0 : 254))];
        new ImageWriter().WriteJpg(greys, 24, 16, ColorComponents.Grey, jpeg, 90);
        byte[] bytes = jpeg.ToArray();
        File.WriteAllBytes(scratch["image"], bytes);
        OccupancyMap map = Load();
        Assert.Equal((64, 320), (map.Count(Occupancy.Occupied), map.Count(Occupancy.Free)));
        Assert.Equal(Occupancy.Occupied, map[0, 15]);
        Assert.Empty(map.Warnings);

        File.WriteAllBytes(scratch["image"], bytes[..^4]);
        Assert.Contains("cut short", Assert.Throws<InputException>(() => Load()).Message);
        bytes[bytes.AsSpan().IndexOf<byte>([0xFF, 0xC0]) + 5] = 0xF0;
        File.WriteAllBytes(scratch["image"], bytes);
        Assert.Contains("past the limit", Assert.Throws<InputException>(() => Load()).Message);
    }

    [Fact]
    public void A_footprint_may_be_a_string()
    {
        const string Corners = "[ [0.5, 0.25], [0.5, -0.25], [-0.5, 0] ]";
        Load();
        IEnumerable<Workspace.Point2> Read(string footprint)
        {
            string text =
                $"map: map.yaml\nstart: [0, 0]\nfinish: true\nrobot:\n  model: differential\n  footprint: {footprint}";
            return Mission.Parse(text, scratch["task.yaml"]).Robot.Body.Parts.Single().Vertices;
        }

        Assert.Equal(Read(Corners), Read($"\"{Corners}\""));
        Assert.Equal(Read(Corners), Read($">\n    {Corners}"));
        Assert.Contains(
            "task.yaml:6:23: the y of a corner of the footprint",
            Assert.Throws<InputException>(() => Read($"'{Corners.Replace("0.25", "wide")}'")).Message
        );
    }

    [Fact]
    public void A_route_graphs_id_may_have_a_decimal_point()
    {
        const string Graph = """
            {"features": [
              {"properties": {"id": 7.0}, "geometry": {"type": "Point", "coordinates": [0, 0]}},
              {"properties": {"id": 8}, "geometry": {"type": "Point", "coordinates": [3, 4]}},
              {"properties": {"id": 9, "startid": 7, "endid": 8.0}, "geometry": {"type": "MultiLineString"}}
            ]}
            """;
        RouteEdge edge = Assert.Single(OccupancyMap.Load(scratch.Write("g.geojson", Graph)).Graph!.Edges);
        Assert.Equal(("7", "8"), (edge.From, edge.To));
    }

    public void Dispose() => scratch.Dispose();

    private OccupancyMap Load(string yaw = "0") =>
        OccupancyMap.Load(
            scratch.Write(
                "map.yaml",
                $"image: image\norigin: [0, 0, {yaw}]\nresolution: 1\noccupied_thresh: 0.65\nfree_thresh: 0.196"
            )
        );
}
