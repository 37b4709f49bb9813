using System.Diagnostics;
using System.Globalization;
using LtlPlan.Automata;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
if (args is not [string table] || !File.Exists(table))
{
    Console.Error.WriteLine("Give a tab-separated table with the columns name, formula and spot_buchi_states.");
    return 2;
}

// Each formula is translated once, in a cold process, so the times include compiling the translator.
string[][] rows = [.. File.ReadLines(table).Select(line => line.Split('\t'))];
string Cell(string[] row, string column) => Array.IndexOf(rows[0], column) is >= 0 and int i ? row[i] : "0";
double Sum(string column) => rows.Skip(1).Sum(row => double.Parse(Cell(row, column), CultureInfo.InvariantCulture));

Console.WriteLine("name\tstates\tspot_states\tseconds\tspot_seconds");
(int states, double seconds) = (0, 0);
foreach (string[] row in rows.Skip(1))
{
    var clock = Stopwatch.StartNew();
    int count = Specification.Parse(Cell(row, "formula")).ToRule().ToBuchi().StateCount;
    double taken = clock.Elapsed.TotalSeconds;
    (states, seconds) = (states + count, seconds + taken);
    Console.WriteLine(
        $"{Cell(row, "name")}\t{count}\t{Cell(row, "spot_buchi_states")}\t{taken:F3}\t{Cell(row, "spot_seconds")}"
    );
}

Console.WriteLine($"total\t{states}\t{Sum("spot_buchi_states")}\t{seconds:F3}\t{Sum("spot_seconds"):F2}");
return 0;
