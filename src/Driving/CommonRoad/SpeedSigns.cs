using System.Globalization;
using System.Text.RegularExpressions;

namespace LtlPlan.Driving;

/// <summary>The signs for a maximum speed, and their values.</summary>
internal static partial class SpeedSigns
{
    private static readonly HashSet<string> Codes = new(StringComparer.OrdinalIgnoreCase)
    {
        "274", // Germany and Zamunda; CommonRoad also uses it where it has no national code, as for China and Italy
        "274.1", // Germany's zone
        "R2-1", // the United States and Puerto Rico
        "R4-1", // Australia
        "r301", // Spain
        "R15", // Argentina
        "3.24", // Russia
        "B14", // France
        "C43", // Belgium
        "B31", // Croatia
        "\u03A1-32", // Greece, with a capital rho
        "P-32", // Greece, as typed on a Latin keyboard
    };

    /// <summary>Whether a sign with this code sets a maximum speed.</summary>
    public static bool Has(string code) => Codes.Contains(code);

    /// <summary>
    /// A speed in m/s, which is the unit where the text has none. Infinite for no limit; null for other text.
    /// </summary>
    public static double? Parse(string text)
    {
        Match match = Speed().Match(text.Trim());
        double? unit = match.Groups["unit"].Value.ToUpperInvariant() switch
        {
            "" or "M/S" or "MPS" => 1,
            "KM/H" or "KMH" or "KPH" or "KMPH" => 1 / 3.6,
            "MPH" or "MI/H" => 0.44704,
            _ => null,
        };
        string number = match.Groups["number"].Value;
        return text.Trim().ToUpperInvariant() is "" or "INF" ? double.PositiveInfinity
            : double.TryParse(number, CultureInfo.InvariantCulture, out double value) ? value * unit
            : null;
    }

    [GeneratedRegex(@"\A(?<number>[-+]?[0-9.]+(?:[eE][-+]?[0-9]+)?)\s*(?<unit>[A-Za-z/]*)\z")]
    private static partial Regex Speed();
}
