using System.Runtime.InteropServices;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>What a map knows of a cell. A robot keeps to free cells.</summary>
public enum Occupancy : byte
{
    /// <summary>Known to be free.</summary>
    Free,

    /// <summary>Known to be occupied.</summary>
    Occupied,

    /// <summary>Neither.</summary>
    Unknown,
}

/// <summary>A raster of square cells in the world. It never changes, and may be shared between threads.</summary>
public sealed class OccupancyMap
{
    /// <summary>The most cells along one side.</summary>
    public const int MaxSide = 1 << 14;

    /// <summary>The most cells.</summary>
    public const int MaxCells = 1 << 26;

    private readonly Occupancy[] cells;

    /// <summary>A map with a copy of some cells.</summary>
    /// <param name="width">The number of columns.</param>
    /// <param name="cells">Row after row, in the order of rising y.</param>
    /// <param name="resolution">The side of a cell, in metres.</param>
    /// <param name="origin">
    /// The outer corner of the first cell and the direction of the rows; by default the world's.
    /// </param>
    public OccupancyMap(int width, ReadOnlySpan<Occupancy> cells, double resolution, Frame? origin = null)
    {
        (Width, Height, Resolution, Origin) = (
            width,
            cells.Length / Math.Max(1, width),
            resolution,
            origin ?? Frame.World
        );
        if (
            (
                SizeFault(Width, Height) ?? (Width * Height != cells.Length ? "the cells do not fill whole rows" : null)
            ) is
            { } fault
        )
        {
            throw new InputException(fault);
        }

        if (!(resolution > 0 && double.IsFinite(resolution + Origin.Heading + Origin.Origin.Position.Length)))
        {
            throw new InputException("a map needs a positive resolution and a finite origin");
        }

        this.cells = cells.ToArray();
    }

    /// <summary>The number of columns.</summary>
    public int Width { get; }

    /// <summary>The number of rows.</summary>
    public int Height { get; }

    /// <summary>The side of a cell, in metres.</summary>
    public double Resolution { get; }

    /// <summary>The outer corner of cell (0, 0), and the direction of the rows.</summary>
    public Frame Origin { get; }

    /// <summary>
    /// Whether coordinates count cells from the top left, as Moving AI's do. Draw such a map with y downwards.
    /// </summary>
    public bool IsInCells { get; private init; }

    /// <summary>What in the map's file may not mean what its author meant.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>
    /// The cells that are not free, or the shapes that they were made of, and everything outside the map.
    /// </summary>
    public Region Obstacles => Shapes ?? Blocked;

    /// <summary>
    /// The graph that a <see cref="GraphRobot"/> keeps to, or null. The cells are then only a backdrop.
    /// </summary>
    public RouteGraph? Graph { get; private init; }

    /// <summary>The same map, with each unknown cell free.</summary>
    internal OccupancyMap WithUnknownFree =>
        field ??=
            Count(Occupancy.Unknown) == 0
                ? this
                : new(
                    Width,
                    Array.ConvertAll(cells, cell => cell == Occupancy.Unknown ? Occupancy.Free : cell),
                    Resolution,
                    Origin
                )
                {
                    IsInCells = IsInCells,
                    Warnings = Warnings,
                };

    private Region? Shapes { get; init; }

    internal CellRegion Blocked =>
        field ??= new(
            [.. Enumerable.Range(0, Height).Select(Runs)],
            Width,
            Resolution,
            Origin.Origin,
            Interval.All,
            Interval.All
        );

    /// <summary>The cell in a column and a row, which count along the map's x and y axes.</summary>
    public Occupancy this[int x, int y] => Row(y)[x];

    /// <summary>
    /// Reads a ROS map_server YAML file with its image, a Moving AI <c>.map</c> file, a Nav2 route graph, or a graph or
    /// shapes in YAML.
    /// </summary>
    public static OccupancyMap Load(string path) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".MAP" => MovingAiMap.Read(TextFile.Read(path, 2L * MaxCells), path),
            ".PGM" or ".PNG" or ".BMP" or ".JPG" or ".JPEG" => throw InputException.In(
                path,
                "an image has no scale; name the map's YAML file instead"
            ),
            ".GEOJSON" or ".JSON" => GraphFile.ReadGeoJson(YamlText.Load(path)),
            _ => MapFile.ReadWritten(YamlText.Load(path)),
        };

    /// <summary>
    /// A rectangle with obstacles at rest in it. Plans are checked against the shapes, and not their cells.
    /// </summary>
    /// <param name="least">The rectangle's least corner.</param>
    /// <param name="greatest">Its greatest corner.</param>
    /// <param name="obstacles">The obstacles.</param>
    /// <param name="resolution">
    /// The side of the cells that the roadmap is laid on; by default 0.05 m, or more on a large map.
    /// </param>
    public static OccupancyMap Of(Point2 least, Point2 greatest, Region obstacles, double? resolution = null)
    {
        Point2 size = greatest - least;
        double side = resolution ?? DrawnMaps.ResolutionFor(size);
        MissionChecks.Require(
            size.X > 0 && size.Y > 0 && double.IsFinite(size.Length),
            "a map's bounds are its least corner and then its greatest"
        );
        MissionChecks.Require(
            side > 0 && MissionRegion.IsAtRest(obstacles),
            "a map needs a positive resolution, and obstacles at rest"
        );
        Region all = Region.Union(obstacles, Region.Rectangle(least.X, least.Y, greatest.X, greatest.Y).Complement());
        var (width, cells) = DrawnMaps.Rasterise(least, size, all, side);
        return new(width, cells, side, new Frame(least.X, least.Y, 0)) { Shapes = all };
    }

    /// <summary>An empty map round a graph.</summary>
    public static OccupancyMap Of(RouteGraph graph) => Around(graph, []);

    /// <summary>Reads the text of a Moving AI map.</summary>
    public static OccupancyMap Parse(string text) => MovingAiMap.Read(text, "map");

    /// <summary>The number of cells of one kind.</summary>
    public int Count(Occupancy kind) => cells.AsSpan().Count(kind);

    /// <summary>The centre of a cell, in the world.</summary>
    public Point2 CentreOf(int x, int y) => Origin.Origin.Place(new Point2(x + 0.5, y + 0.5) * Resolution);

    /// <summary>
    /// The same cells, with the centre of the top left one at (0, 0), the next at (1, 0), and y downwards.
    /// </summary>
    public OccupancyMap InCells() =>
        IsInCells ? this : FromTopLeft(Width, [.. cells.Chunk(Width).Reverse().SelectMany(row => row)], Warnings);

    /// <inheritdoc/>
    public override string ToString() =>
        Graph is not null
            ? $"a graph of {Graph.Nodes.Count} nodes and {Graph.Edges.Count} one-way edges"
            : $"{Width} by {Height} cells: {Count(Occupancy.Free)} free, "
                + $"{Count(Occupancy.Occupied)} occupied, {Count(Occupancy.Unknown)} unknown";

    internal static OccupancyMap Around(RouteGraph graph, IReadOnlyList<string> warnings)
    {
        Box box = Box.Around([.. graph.Nodes.Select(node => node.Position)]);
        var ((x0, x1), (y0, y1)) = box.Grown(1 + (Math.Max(box.X.Max - box.X.Min, box.Y.Max - box.Y.Min) / 20));
        var size = new Point2(x1 - x0, y1 - y0);
        double side = 2 * DrawnMaps.ResolutionFor(size);
        var (width, cells) = DrawnMaps.Rasterise(new(x0, y0), size, Region.Empty, side);
        return new(width, cells, side, new Frame(x0, y0, 0)) { Graph = graph, Warnings = warnings };
    }

    internal static OccupancyMap FromTopLeft(int width, Occupancy[] cells, IReadOnlyList<string> warnings) =>
        new(width, cells, 1, new Frame(-0.5, -0.5, 0)) { IsInCells = true, Warnings = warnings };

    internal static string? SizeFault(long width, long height) =>
        width < 1 || height < 1 ? $"a map of {width} by {height} cells is empty"
        : width > MaxSide || height > MaxSide || width * height > MaxCells
            ? $"a map of {width} by {height} cells is past the limit of {MaxSide} a side and {MaxCells} in all"
        : null;

    /// <summary>A box in the map's frame around the part of a box in the world that is on the map.</summary>
    internal Box InOwnFrame(Box world)
    {
        var whole = new Box(new(0, Width * Resolution), new(0, Height * Resolution));
        var ((x0, x1), (y0, y1), pose) = (world.X, world.Y, Origin.Origin);
        if (!double.IsFinite(x1 - x0 + y1 - y0))
        {
            return world.X.IsEmpty ? world : whole;
        }

        Box local = Box.Around([
            pose.Locate(new(x0, y0)),
            pose.Locate(new(x1, y0)),
            pose.Locate(new(x1, y1)),
            pose.Locate(new(x0, y1)),
        ]);
        return new Box(local.X.Clip(whole.X), local.Y.Clip(whole.Y));
    }

    internal ReadOnlySpan<Occupancy> Row(int y) => cells.AsSpan(y * Width, Width);

    private (int First, int Last)[] Runs(int y)
    {
        List<(int, int)> runs = [];
        foreach (Range range in MemoryMarshal.AsBytes(Row(y)).Split((byte)Occupancy.Free))
        {
            if (range.End.Value > range.Start.Value)
            {
                runs.Add((range.Start.Value, range.End.Value - 1));
            }
        }

        return [.. runs];
    }
}
