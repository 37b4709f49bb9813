using System.Globalization;

namespace LtlPlan.Missions;

/// <summary>Reads the grid maps of the Moving AI benchmarks.</summary>
internal static class MovingAiMap
{
    // Swamp can be entered from open ground; water cannot.
    private const string Passable = ".GS",
        Impassable = "@OTW";

    public static OccupancyMap Read(string text, string file)
    {
        Dictionary<string, int> size = [];
        Occupancy[]? cells = null;
        int number = 0,
            last = 1,
            rows = 0;
        foreach (ReadOnlySpan<char> untrimmed in text.AsSpan().EnumerateLines())
        {
            number++;
            if (untrimmed.Trim() is not { IsEmpty: false } line)
            {
                continue;
            }

            last = number;
            if (cells is null)
            {
                cells = Header(line[..Math.Min(line.Length, 100)].ToString(), size, cause =>
                    InputException.At(file, last, 1, cause)
                );
                continue;
            }

            if (rows == size["HEIGHT"] || line.Length != size["WIDTH"])
            {
                throw InputException.At(
                    file,
                    number,
                    1,
                    rows == size["HEIGHT"]
                        ? $"there are more rows than the height of {rows}"
                        : $"the row has {line.Length} cells, but the width is {size["WIDTH"]}"
                );
            }

            for (int x = 0; x < line.Length; x++)
            {
                cells[(rows * line.Length) + x] =
                    Passable.Contains(line[x]) ? Occupancy.Free
                    : Impassable.Contains(line[x]) ? Occupancy.Occupied
                    : throw InputException.At(
                        file,
                        number,
                        x + 1,
                        $"{YamlNode.Quoted($"{line[x]}")} is none of the terrains {Passable}{Impassable}"
                    );
            }

            rows++;
        }

        return cells is not null && rows == size["HEIGHT"]
            ? OccupancyMap.FromTopLeft(size["WIDTH"], cells, [])
            : throw InputException.At(
                file,
                last,
                1,
                cells is null
                    ? "the file ends before the line 'map'"
                    : $"the file ends after {rows} of {size["HEIGHT"]} rows"
            );
    }

    /// <summary>Notes one line of the header. The last returns room for the cells.</summary>
    private static Occupancy[]? Header(string line, Dictionary<string, int> size, Func<string, InputException> error)
    {
        switch (line.ToUpperInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            case ["TYPE", "OCTILE"]:
                return null;
            case [("HEIGHT" or "WIDTH") and var side, var text]:
                return
                    int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value)
                    && size.TryAdd(side, value)
                    ? null
                    : throw error($"{YamlNode.Quoted(line)} must give a whole number, once");
            case ["MAP"] when size.Count == 2:
                return OccupancyMap.SizeFault(size["WIDTH"], size["HEIGHT"]) is { } fault
                    ? throw error(fault)
                    : new Occupancy[size["WIDTH"] * size["HEIGHT"]];
            default:
                throw error($"expected 'type octile', 'height N', 'width N', 'map', but found {YamlNode.Quoted(line)}");
        }
    }
}
