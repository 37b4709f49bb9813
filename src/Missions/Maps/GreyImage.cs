using System.Buffers.Binary;
using System.IO.Compression;
using StbImageSharp;

namespace LtlPlan.Missions;

/// <summary>An image as levels of grey, from the top left.</summary>
/// <param name="Width">The number of columns.</param>
/// <param name="Height">The number of rows.</param>
/// <param name="White">The level of white; black is 0.</param>
/// <param name="Level">The level of the n-th pixel, or -1 if it is not opaque.</param>
internal sealed record GreyImage(int Width, int Height, int White, Func<int, int> Level)
{
    public const int MaxBytes = 300 << 20;

    // What a PNG may unpack to: four bytes for each cell of the largest map, and a little for each row.
    private const long MaxUnpacked = (4L * OccupancyMap.MaxCells) + (8 * OccupancyMap.MaxSide);

    /// <summary>
    /// For an image that may have colours, the n-th pixel's level by luma (Rec. 601), and not by its channels' mean.
    /// </summary>
    public Func<int, int>? Luma { get; private init; }

    /// <summary>Reads PGM, PNG, JPEG or BMP, whichever the first bytes say.</summary>
    public static GreyImage Load(string path)
    {
        using Stream stream = TextFile.OpenBytes(path);
        byte[] bytes =
            stream.CanSeek && stream.Length <= MaxBytes
                ? new byte[stream.Length]
                : throw InputException.In(path, $"an image must be a plain file of at most {MaxBytes} bytes");
        stream.ReadExactly(bytes);
        return bytes switch
        {
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => Decode(bytes, path, CheckPng),
            [0xFF, 0xD8, ..] => Decode(bytes, path, CheckJpeg),
            [(byte)'B', (byte)'M', ..] => Decode(bytes, path, CheckBmp),
            [(byte)'P', (byte)'5', ..] => Pgm.ReadBinary(bytes, path),
            _ => Pgm.ReadText(TextFile.Read(path, MaxBytes), path),
        };
    }

    /// <summary>
    /// The decoder fills in what a damaged file lacks and allocates what it is told to, so it is given only sound
    /// files.
    /// </summary>
    private static GreyImage Decode(byte[] bytes, string path, Func<byte[], string?> check)
    {
        ImageResult image;
        try
        {
            image = check(bytes) is { } fault
                ? throw InputException.In(path, fault)
                : ImageResult.FromMemory(bytes, ColorComponents.RedGreenBlueAlpha);
        }
        catch (Exception e)
            when (e
                    is InvalidOperationException
                        or InvalidDataException
                        or IOException
                        or ArgumentException
                        or IndexOutOfRangeException
            )
        {
            throw InputException.In(path, "the image is damaged, cut short or compressed in a way that cannot be read");
        }

        byte[] rgba = image.Data;
        return new GreyImage(image.Width, image.Height, 3 * 255, n =>
            rgba[(4 * n) + 3] < 255 ? -1 : rgba[4 * n] + rgba[(4 * n) + 1] + rgba[(4 * n) + 2]
        )
        {
            Luma = n =>
                3 * (((299 * rgba[4 * n]) + (587 * rgba[(4 * n) + 1]) + (114 * rgba[(4 * n) + 2]) + 500) / 1000),
        };
    }

    private static string? CheckPng(byte[] bytes)
    {
        int Number(int at) => BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(at));
        using var packed = new MemoryStream();
        for (int at = 8; !bytes.AsSpan(at + 4).StartsWith("IEND"u8); at += Number(at) + 12)
        {
            ReadOnlySpan<byte> chunk = bytes.AsSpan(at + 4, Number(at) >= 0 ? Number(at) + 4 : -1);
            if (
                System.IO.Hashing.Crc32.HashToUInt32(chunk) != (uint)Number(at + 4 + chunk.Length)
                || chunk.StartsWith("IHDR"u8) != (at == 8)
            )
            {
                return $"the image is damaged at byte {at}";
            }

            packed.Write(chunk.StartsWith("IDAT"u8) ? chunk[4..] : []);
        }

        if (OccupancyMap.SizeFault(Number(16), Number(20)) is { } fault)
        {
            return fault;
        }

        packed.Position = 0;
        using var unpacking = new ZLibStream(packed, CompressionMode.Decompress);
        byte[] buffer = new byte[1 << 16];
        long total = 0;
        for (int read; total <= MaxUnpacked && (read = unpacking.Read(buffer)) > 0;)
        {
            total += read;
        }

        return total <= MaxUnpacked ? null : $"the image unpacks to more than the limit of {MaxUnpacked} bytes";
    }

    /// <summary>Walks the segments up to the first scan. A whole file has its end marker after that.</summary>
    private static string? CheckJpeg(byte[] bytes)
    {
        const byte Marker = 0xFF,
            Scan = 0xDA,
            End = 0xD9;
        int Short(int at) => BinaryPrimitives.ReadUInt16BigEndian(bytes.AsSpan(at));
        int at = 2;
        while (bytes[at] != Marker || bytes[at + 1] != Scan)
        {
            // These three begin the kinds of frame that the decoder reads.
            bool isFrame = bytes.AsSpan(at) is [Marker, >= 0xC0 and <= 0xC2, ..];
            if (isFrame && OccupancyMap.SizeFault(Short(at + 7), Short(at + 5)) is { } fault)
            {
                return fault;
            }

            at += bytes[at] != Marker || bytes[at + 1] == Marker ? 1 : 2 + Short(at + 2);
        }

        return bytes.AsSpan(at).IndexOf([Marker, End]) < 0 ? "the image is cut short" : null;
    }

    private static string? CheckBmp(byte[] bytes)
    {
        long Long(int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(at));
        long Short(int at) => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(at));
        var (width, height, bits) =
            Long(14) == 12 ? (Short(18), Short(20), Short(24)) : (Long(18), Math.Abs(Long(22)), Short(28));
        long start = Long(10),
            palette = start - 14 - Long(14);
        return OccupancyMap.SizeFault(width, height)
            ?? (
                Long(14) >= 12
                && palette >= (bits <= 8 ? 3 : 0)
                && start + ((((width * bits) + 31) / 32) * 4 * height) <= bytes.Length
                    ? null
                    : "the image is cut short, or is a compressed BMP; save it as PNG or PGM"
            );
    }
}
