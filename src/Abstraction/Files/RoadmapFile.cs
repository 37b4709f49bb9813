using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text.Json;
using LtlPlan.Workspace;
using Microsoft.Win32.SafeHandles;

namespace LtlPlan.Abstraction;

/// <summary>
/// Format 1 of the roadmap file, which docs/formats.md describes. It holds the arrays as they lie in memory, each with
/// a checksum of its own, so that all cores can read and check at once.
/// </summary>
internal static class RoadmapFile
{
    public const int Version = 1;

    private const int MaxHeaderBytes = 1 << 20;

    // "LTLROADM"
    private const ulong Magic = 0x4D44414F524C544C;

    public static void Write(Roadmap roadmap, Stream stream, CancellationToken cancellation)
    {
        void Section<T>(ReadOnlySpan<T> values)
            where T : struct
        {
            cancellation.ThrowIfCancellationRequested();
            var hash = new XxHash3();
            for (int at = 0; at < values.Length; at += Chunk)
            {
                ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(values.Slice(at, Math.Min(Chunk, values.Length - at)));
                hash.Append(bytes);
                stream.Write(bytes);
            }

            stream.Write(BitConverter.GetBytes(hash.GetCurrentHashAsUInt64()));
        }

        byte[] header = JsonSerializer.SerializeToUtf8Bytes(
            RoadmapHeader.Of(roadmap),
            RoadmapJson.Default.RoadmapHeader
        );
        stream.Write(MemoryMarshal.AsBytes([new Lead(Magic, Version, header.Length)]));
        Section<byte>(header);
        Section<TileSize>([.. roadmap.Swept.Tiles.Select(tile => new TileSize(tile.EntryCount, tile.VectorBytes))]);
        Section(roadmap.Vertices);
        Section(roadmap.Transitions);
        foreach (Tile tile in roadmap.Swept.Tiles)
        {
            Section<ulong>(tile.Block);
        }
    }

    public static Roadmap Read(string path, Robot? robot)
    {
        try
        {
            using SafeFileHandle file = File.OpenHandle(path, share: FileShare.Read | FileShare.Delete);
            return Read(file, robot);
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            throw InputException.In(path, "no such file");
        }
        catch (Exception e)
            when (e is InvalidDataException or IOException or UnauthorizedAccessException or NotSupportedException)
        {
            throw InputException.In(path, e.Message);
        }
        catch (Exception e) when (e is JsonException or ArgumentException)
        {
            throw InputException.In(path, $"the roadmap file is damaged: its header is not valid ({e.Message})");
        }
    }

    // Values per read or write: few enough to be hashed while they are still in the cache.
    private static int Chunk => 1 << 14;

    private static Roadmap Read(SafeFileHandle file, Robot? robot)
    {
        long length = RandomAccess.GetLength(file),
            position = Marshal.SizeOf<Lead>();

        // Each size is held against the file's length before any memory is taken for it.
        long Reserve(long count, int size)
        {
            long start = position;
            position += (count * size) + sizeof(ulong);
            return count >= 0 && count <= Array.MaxLength - 16 && position <= length
                ? start
                : throw new InvalidDataException("the roadmap file is cut short");
        }

        T[] Next<T>(int count, string name)
            where T : struct
        {
            long start = Reserve(count, Marshal.SizeOf<T>());
            T[] values = GC.AllocateUninitializedArray<T>(count);
            ReadSection<T>(file, start, values, name);
            return values;
        }

        RoadmapHeader header = JsonSerializer.Deserialize(
            Next<byte>(ReadHeaderLength(file), "header"),
            RoadmapJson.Default.RoadmapHeader
        ) ?? throw new JsonException("it is empty");
        Grid grid = header.Axes is [{ } x, { } y, var z, var time]
            ? new Grid(x, y, z, time)
            : throw new JsonException("it has no grid");
        robot ??= header.Car?.ToRobot()
            ?? throw new InvalidDataException("the roadmap is for a robot of your own, which must be passed to Load");
        TileSize[] sizes = Next<TileSize>(TiledMatrix.TileCount(header.Transitions), "list of tiles");
        State[] vertices = Next<State>(header.Vertices, "vertices");
        long transitionsStart = Reserve(header.Transitions, Marshal.SizeOf<Transition>());
        long[] starts =
        [
            .. sizes.Select(s =>
                Reserve(
                    s.Entries < 0 || s.VectorBytes < 0 ? -1 : Tile.BlockLengthOf(s.Entries, s.VectorBytes),
                    sizeof(ulong)
                )
            ),
        ];
        Require(position == length, "there are bytes after its end");

        Transition[] transitions = GC.AllocateUninitializedArray<Transition>(header.Transitions);
        var tiles = new Tile[sizes.Length];
        var arena = new TileArena();
        Roadmap? roadmap = null;
        Cores.For(
            tiles.Length + 1,
            () => 0,
            (job, _) =>
            {
                if (job == 0)
                {
                    ReadSection<Transition>(file, transitionsStart, transitions, "transitions");
                    Require(
                        transitions.All(t =>
                            (uint)t.Source < vertices.Length && (uint)t.Target < vertices.Length && t.Cost >= 0
                        ),
                        "a transition is not valid"
                    );
                    roadmap = new Roadmap(
                        robot,
                        grid,
                        header.Settings,
                        vertices,
                        transitions,
                        new TiledMatrix(tiles, transitions.Length, grid.CellCount)
                    );
                    return;
                }

                int t = job - 1;
                tiles[t] = new Tile(arena, sizes[t].Entries, sizes[t].VectorBytes);
                ReadSection(file, starts[t], tiles[t].Block, "swept cells");
                Require(
                    tiles[t].IsWellFormed((grid.CellCount + 63) / 64, transitions.Length - (t * Tile.RowCount)),
                    "a tile is not valid"
                );
            }
        );
        return roadmap is not null && Fits(roadmap, header)
            ? roadmap
            : throw new InvalidDataException("the roadmap was built for another robot");
    }

    private static int ReadHeaderLength(SafeFileHandle file)
    {
        Span<Lead> lead = [default];
        RandomAccess.Read(file, MemoryMarshal.AsBytes(lead), 0);
        if (lead[0].Magic != Magic)
        {
            throw new InvalidDataException("this is not a roadmap file");
        }

        if (lead[0].Version > Version)
        {
            throw new InvalidDataException(
                $"the roadmap file has format {lead[0].Version}, from a newer ltlplan; "
                    + $"this one reads up to format {Version}"
            );
        }

        Require(
            lead[0].Version == Version && lead[0].HeaderBytes is > 0 and <= MaxHeaderBytes,
            "its first bytes are not valid"
        );
        return lead[0].HeaderBytes;
    }

    private static void ReadSection<T>(SafeFileHandle file, long position, Span<T> values, string name)
        where T : struct
    {
        void Fill(Span<byte> bytes)
        {
            for (int read; !bytes.IsEmpty; bytes = bytes[read..], position += read)
            {
                read = RandomAccess.Read(file, bytes, position);
                Require(read > 0, "it ends early");
            }
        }

        var hash = new XxHash3();
        for (int at = 0; at < values.Length; at += Chunk)
        {
            Span<byte> bytes = MemoryMarshal.AsBytes(values.Slice(at, Math.Min(Chunk, values.Length - at)));
            Fill(bytes);
            hash.Append(bytes);
        }

        Span<byte> stored = stackalloc byte[sizeof(ulong)];
        Fill(stored);
        if (BitConverter.ToUInt64(stored) != hash.GetCurrentHashAsUInt64())
        {
            throw new InvalidDataException($"the roadmap file is damaged: the checksum of its {name} is wrong");
        }
    }

    /// <summary>
    /// Whether the robot has the stored shape, and steers some of the transitions at the stored cost.
    /// </summary>
    private static bool Fits(Roadmap roadmap, RoadmapHeader header)
    {
        for (int t = 0; t < header.Transitions; t += 1 + (header.Transitions / 32))
        {
            Transition stored = roadmap.Transitions[t];
            Trajectory? trajectory = roadmap.Robot.Steering.Connect(
                roadmap.Vertices[stored.Source],
                roadmap.Vertices[stored.Target]
            );
            if (
                trajectory is null
                || !(Math.Abs(roadmap.Robot.Cost.Cost(trajectory) - stored.Cost) <= 1e-6 * (1 + stored.Cost))
            )
            {
                return false;
            }
        }

        return header.Footprint.SequenceEqual(RoadmapHeader.Describe(roadmap.Body));
    }

    private static void Require(bool holds, string cause)
    {
        if (!holds)
        {
            throw new InvalidDataException($"the roadmap file is damaged: {cause}");
        }
    }

    private readonly record struct Lead(ulong Magic, int Version, int HeaderBytes);

    private readonly record struct TileSize(int Entries, int VectorBytes);
}
