using System.Xml.Linq;
using LtlPlan.Missions;
using LtlPlan.Workspace;
using StbImageWriteSharp;
using static LtlPlan.Reports.Markup;

namespace LtlPlan.Reports;

/// <summary>An occupancy map as an embedded PNG image.</summary>
internal static class MapImage
{
    private const int MostPixelsPerSide = 1500;
    private const byte Free = 0xff,
        Unknown = 0xcc,
        Occupied = 0x48;

    public static Stage StageOf(OccupancyMap map, double detail)
    {
        Point2 Corner(int x, int y) => map.Origin.Origin.Place(new Point2(x, y) * map.Resolution);

        Point2[] corners = [Corner(0, 0), Corner(map.Width, 0), Corner(map.Width, map.Height), Corner(0, map.Height)];
        Stage stage = Plot.Around(corners, map.IsInCells, detail);
        stage.World.Add(Image(map, stage.Canvas));
        if (map.Graph is { } graph)
        {
            Draw(graph, stage);
            return stage;
        }

        if (map.Origin.Heading != 0)
        {
            stage.Still("edge of the map", new Ink(Ink.Dark, 1), stage.Canvas.Line([.. corners, corners[0]]));
        }

        stage.Legend.Add(new LegendEntry("occupied", new Ink(null, Fill: "#484848")));
        stage.Legend.AddRange(
            map.Count(Occupancy.Unknown) > 0 ? [new LegendEntry("unknown", new Ink(null, Fill: "#ccc"))] : []
        );
        return stage;
    }

    private static void Draw(RouteGraph graph, Stage stage)
    {
        const int MostNames = 200;
        Point2 At(string id) => graph.Nodes[graph.NumberOf(id)].Position;
        stage.Still(
            "edges",
            new Ink(Ink.Faint, 1.5),
            stage.Canvas.Lines(
                Canvas
                    .Thin(graph.Edges, 20_000 * stage.Canvas.Detail)
                    .Select(edge => new[] { At(edge.From), At(edge.To) })
            )
        );
        stage.Still(
            "nodes",
            new Ink(null, Fill: Ink.Dark) { ForDots = true },
            stage.Canvas.Dots(Canvas.Thin(graph.Nodes, 10_000 * stage.Canvas.Detail).Select(node => node.Position), 2.5)
        );
        stage.World.Add(
            from node in graph.Nodes.Count <= MostNames ? graph.Nodes : []
            let at = stage.Canvas.Pixel(node.Position)
            select Lettering.Line(Lettering.Shorten(node.Id, 24), at.X + 6, at.Y + 11, "start")
        );
    }

    /// <summary>Where several cells share a pixel the darkest wins, so that no thin wall is lost.</summary>
    private static XElement Image(OccupancyMap map, Canvas canvas)
    {
        int block = (int)Math.Ceiling(Math.Max(map.Width, map.Height) / (MostPixelsPerSide * Math.Sqrt(canvas.Detail)));
        int width = (map.Width + block - 1) / block,
            height = (map.Height + block - 1) / block;
        byte[] pixels = new byte[width * height];
        Array.Fill(pixels, Free);
        for (int y = 0; y < map.Height; y++)
        {
            for (int x = 0; x < map.Width; x++)
            {
                ref byte pixel = ref pixels[(y / block * width) + (x / block)];
                pixel = Math.Min(
                    pixel,
                    map[x, y] switch
                    {
                        Occupancy.Free => Free,
                        Occupancy.Unknown => Unknown,
                        _ => Occupied,
                    }
                );
            }
        }

        using var png = new MemoryStream();
        new ImageWriter().WritePng(pixels, width, height, ColorComponents.Grey, png);
        double side = block * map.Resolution * canvas.Scale;
        return Svg(
            "image",
            ("width", width * side),
            ("height", height * side),
            ("preserveAspectRatio", "none"),
            ("image-rendering", side >= 1.5 ? "pixelated" : null),
            ("transform", canvas.Placing(map.Origin.Origin) + (canvas.YDown ? "" : " scale(1 -1)")),
            ("href", "data:image/png;base64," + Convert.ToBase64String(png.ToArray()))
        );
    }
}
