using System.Text;

namespace LtlPlan.Missions;

/// <summary>Reads Netpbm's grey maps, as text (P2) and binary (P5), with up to 16 bits.</summary>
internal sealed class Pgm(string text, string path)
{
    // Room for any header with its comments.
    private const int HeaderBytes = 1 << 16;

    private int at = 2;

    public static GreyImage ReadBinary(byte[] bytes, string path)
    {
        var reader = new Pgm(Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, HeaderBytes)), path);
        var (width, height, white) = reader.Header();
        int size = white > 255 ? 2 : 1,
            length = width * height * size,
            start = reader.at + 1;

        // One blank ends the header, but a program that wrote it as text on Windows put two.
        start += bytes.AsSpan(reader.at).StartsWith("\r\n"u8) && bytes.Length - start > length ? 1 : 0;
        if (
            bytes.Length - start < length
            || bytes.AsSpan(start + length).Trim(" \r\n"u8) is not ([] or [(byte)'P', (byte)'5', ..])
        )
        {
            throw InputException.In(
                path,
                $"{width} by {height} pixels take {length} bytes, but the image has {Math.Max(0, bytes.Length - start)}"
            );
        }

        return new GreyImage(width, height, white, n =>
            (size == 1 ? bytes[start + n] : (bytes[start + (2 * n)] << 8) | bytes[start + (2 * n) + 1]) is var level
            && level <= white
                ? level
                : throw InputException.In(
                    path,
                    $"pixel {n % width} of row {n / width} is {level}, above the maximum of {white}"
                )
        );
    }

    public static GreyImage ReadText(string text, string path)
    {
        var reader = new Pgm(text, path) { at = 0 };
        reader.SkipBlanks();
        if (!text.AsSpan(reader.at).StartsWith("P2"))
        {
            throw InputException.In(path, "the image is not PGM (P2 or P5), PNG, JPEG or BMP");
        }

        reader.at += 2;
        var (width, height, white) = reader.Header();
        ushort[] levels = new ushort[width * height];
        foreach (ref ushort level in levels.AsSpan())
        {
            level = (ushort)reader.Number("a grey", 0, white);
        }

        reader.SkipBlanks();
        return reader.at == text.Length
            ? new GreyImage(width, height, white, n => levels[n])
            : throw reader.Error($"there are more greys than {width} by {height} pixels need");
    }

    private (int Width, int Height, int White) Header()
    {
        int width = Number("the width", 1, int.MaxValue),
            height = Number("the height", 1, int.MaxValue);
        return OccupancyMap.SizeFault(width, height) is { } fault
            ? throw Error(fault)
            : (width, height, Number("the maximum grey", 1, ushort.MaxValue));
    }

    private int Number(string what, int least, int most)
    {
        SkipBlanks();
        int first = at;
        long value = 0;
        for (; at < text.Length && char.IsAsciiDigit(text[at]) && value <= most; at++)
        {
            value = (10 * value) + (text[at] - '0');
        }

        if (at > first && value >= least && value <= most)
        {
            return (int)value;
        }

        at = first;
        throw Error($"expected {what} from {least} to {most}{(at == text.Length ? ", but the image ends" : "")}");
    }

    private void SkipBlanks()
    {
        for (
            bool comment = false;
            at < text.Length && (comment || text[at] == '#' || char.IsWhiteSpace(text[at]));
            at++
        )
        {
            comment = text[at] is not ('\n' or '\r') && (comment || text[at] == '#');
        }
    }

    private InputException Error(string cause) =>
        InputException.At(path, 1 + text.AsSpan(0, at).Count('\n'), at - text.AsSpan(0, at).LastIndexOf('\n'), cause);
}
