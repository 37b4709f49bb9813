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

    /// <summary>The cells that are not free, and everything outside the map.</summary>
    public Region Obstacles => Blocked;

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

    /// <summary>Reads a ROS map_server YAML file with its image, or a Moving AI <c>.map</c> file.</summary>
    public static OccupancyMap Load(string path) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".MAP" => MovingAiMap.Read(TextFile.Read(path, 2L * MaxCells), path),
            ".PGM" or ".PNG" or ".BMP" or ".JPG" or ".JPEG" => throw InputException.In(
                path,
                "an image has no scale; name the map's YAML file instead"
            ),
            _ => RosMap.Read(YamlText.Load(path)),
        };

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
        $"{Width} by {Height} cells: {Count(Occupancy.Free)} free, "
        + $"{Count(Occupancy.Occupied)} occupied, {Count(Occupancy.Unknown)} unknown";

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
