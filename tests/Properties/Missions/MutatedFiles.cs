using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using LtlPlan.Missions;
using LtlPlan.Teams;

namespace LtlPlan.Properties.Missions;

/// <summary>A damaged file gives a result or an input error that names a file, and never another exception.</summary>
public sealed class MutatedFiles : IDisposable
{
    private static readonly string[] Tokens =
    [
        "-",
        "0",
        "9",
        "1e9",
        "1e-9",
        ".nan",
        "99999999999",
        ":",
        ": ",
        "\n",
        "\t",
        " ",
        "[",
        "]",
        "{",
        "}",
        ",",
        "!",
        "&a ",
        "*a",
        "\"",
        "'",
        "#",
        "|",
        "? ",
        "---\n",
        "\0",
        "\\",
        "<<: ",
        "%",
        "@",
        "\"\\U",
        "é",
    ];

    private static readonly Dictionary<string, byte[]> Clean = new()
    {
        ["task.yaml"] = Text(
            """
            map: floor.yaml
            robot: {model: differential, radius: 0.1, speed: 2}
            start: [0.25, 0.25, 0]
            regions:
              a: {circle: [1.75, 0.25, 0.1], when: arriving}
              b: {rect: [0.5, 0.5, 1.5, 1], when: inside}
              c: {polygon: [[1, 0], [2, 0], [1, 0.4]]}
            finish: F(a & F b)
            rules:
              - "dry (priority 1): G !c"
            """
        ),
        ["car.yaml"] = Text(
            """
            map: grid.map
            robot: {model: car, footprint: [[-0.1, -0.1], [0.2, 0], [-0.1, 0.1]], turning_radius: 0.5, reverse: yes,
                spacing: 1}
            start: [0, 0]
            regions: {a: {circle: [2, 1, 0.3]}}
            repeat: GF a
            """
        ),
        ["cells.yaml"] = Text(
            "map: grid.map\nrobot: grid\nstart: [0, 0]\nregions: {a: {cell: [2, 1]}}\nrepeat: GF a\n"
        ),
        ["team.yaml"] = Text(
            """
            map: grid.map
            robots:
              r1: {model: grid, start: [0, 0]}
              r2: {model: grid, start: [1, 1]}
            cost: time
            regions: {a: {cell: [2, 1]}, b: {rect: [1, 0, 1, 1]}}
            finish: F(r1.a & b)
            rules: ["late (priority 1): F[0..4s] r2.a"]
            """
        ),
        ["wheels.yaml"] = Text(
            """
            map: floor.yaml
            robots:
              r1: {model: differential, radius: 0.1, speed: 2, start: [0.25, 0.25, 0]}
              r2: {model: differential, radius: 0.2, start: [1.25, 0.25]}
            regions: {a: {circle: [1.75, 0.25, 0.1], when: arriving}, b: {rect: [0, 0, 1, 1], during: [[1, 2]]}}
            rules: ["G[0..3s] !r2.b"]
            repeat: GF r2.a & GF !a
            """
        ),
        ["floor.yaml"] = Text(
            "image: image\nresolution: 0.5\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.6\nfree_thresh: 0.2\nmode: scale"
        ),
        ["grid.map"] = Text("type octile\nheight 2\nwidth 3\nmap\n..@\n...\n"),
        ["image"] = Text("P2\n# floor\n4 2\n255\n0 254 254 254\n254 254 254 254\n"),
    };

    private readonly string folder = Directory.CreateTempSubdirectory("ltlplan-").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Property(MaxTest = 250)]
    public Property Missions() => Survives("task.yaml", "task.yaml");

    [Property(MaxTest = 80)]
    public Property Car_missions() => Survives("car.yaml", "car.yaml");

    [Property(MaxTest = 80)]
    public Property Grid_missions() => Survives("cells.yaml", "cells.yaml");

    [Property(MaxTest = 150)]
    public Property Grid_teams() => Survives("team.yaml", "team.yaml");

    [Property(MaxTest = 100)]
    public Property Wheeled_teams() => Survives("wheels.yaml", "wheels.yaml");

    [Property(MaxTest = 120)]
    public Property Ros_maps() => Survives("task.yaml", "floor.yaml");

    [Property(MaxTest = 80)]
    public Property Moving_ai_maps() => Survives("cells.yaml", "grid.map");

    [Property(MaxTest = 80)]
    public Property Text_pgm() => Survives("task.yaml", "image");

    [Property(MaxTest = 80)]
    public Property Binary_pgm() =>
        Survives("task.yaml", "image", [.. "P5 4 2 65535\n"u8, .. Enumerable.Repeat((byte)254, 16)]);

    [Property(MaxTest = 120)]
    public Property Bmp_with_a_palette() =>
        Survives(
            "task.yaml",
            "image",
            [
                .. "BM"u8,
                .. new[] { 70, 0, 62, 40, 4, 2, 0x80001, 0, 8, 0, 0, 2, 0, 0, 0xFEFEFE }.SelectMany(
                    BitConverter.GetBytes
                ),
                1,
                1,
                1,
                1,
                0,
                1,
                1,
                1,
            ]
        );

    [Property(MaxTest = 100)]
    public Property Png() => Survives("task.yaml", "image", PngOf(PngContent));

    [Property(MaxTest = 120)]
    public Property Png_with_sound_checksums() => Survives("task.yaml", "image", PngContent, PngOf);

    [Property(MaxTest = 150)]
    public Property Jpeg()
    {
        using var jpeg = new MemoryStream();
        byte[] greys = [.. Enumerable.Repeat((byte)254, 8)];
        new StbImageWriteSharp.ImageWriter().WriteJpg(greys, 4, 2, StbImageWriteSharp.ColorComponents.Grey, jpeg, 90);
        return Survives("task.yaml", "image", jpeg.ToArray());
    }

    // The header of a 16-bit grey image of 4 by 2 pixels, and its two rows.
    private static byte[] PngContent =>
        [
            0,
            0,
            0,
            4,
            0,
            0,
            0,
            2,
            16,
            0,
            0,
            0,
            0,
            0,
            .. Enumerable.Repeat((byte)254, 8),
            0,
            .. Enumerable.Repeat((byte)254, 8),
        ];

    private static byte[] Text(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] PngOf(byte[] content)
    {
        static byte[] Number(uint value) => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value));
        static byte[] Chunk(byte[] body) =>
            [.. Number((uint)body.Length - 4), .. body, .. Number(System.IO.Hashing.Crc32.HashToUInt32(body))];
        using var packed = new MemoryStream();
        using (var packing = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            packing.Write([.. content.Skip(13)]);
        }

        return
        [
            0x89,
            .. "PNG\r\n\x1a\n"u8,
            .. Chunk([.. "IHDR"u8, .. content.Take(13)]),
            .. Chunk([.. "IDAT"u8, .. packed.ToArray()]),
            .. Chunk([.. "IEND"u8]),
        ];
    }

    private static Gen<byte[]> Mutated(byte[] bytes) =>
        from at in Gen.Choose(0, bytes.Length)
        from cut in Gen.Elements(0, 0, 1, 1, 1, 2, 5, 1000)
        from put in Gen.OneOf(
            Gen.Elements(Tokens).Select(Text),
            Gen.Choose(0, 255).Select(b => new[] { (byte)b }),
            Gen.Constant(Array.Empty<byte>())
        )
        select (byte[])[.. bytes[..at], .. put, .. bytes.Skip(at + cut)];

    private Property Survives(string mission, string file, byte[]? clean = null, Func<byte[], byte[]>? wrap = null)
    {
        string Plan(byte[] content)
        {
            File.WriteAllBytes(Path.Combine(folder, file), wrap?.Invoke(content) ?? content);
            using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
            string path = Path.Combine(folder, mission);
            return Team.IsTeamFile(path)
                ? $"{Team.Load(path).Plan(null, patience.Token)}"
                : $"{Mission.Load(path).Plan(patience.Token)}";
        }

        Array.ForEach([.. Clean], entry => File.WriteAllBytes(Path.Combine(folder, entry.Key), entry.Value));
        Assert.StartsWith("path: ", Plan(clean ??= Clean[file]));
        return Prop.ForAll(Arb.From(Gen.OneOf(Mutated(clean), Mutated(clean).SelectMany(Mutated))), content =>
        {
            try
            {
                Assert.NotEmpty(Plan(content));
            }
            catch (InputException e)
            {
                Assert.StartsWith(folder, e.Message);
            }
        });
    }
}
