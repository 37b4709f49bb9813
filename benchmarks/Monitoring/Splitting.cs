namespace LtlPlan.Monitoring;

/// <summary>The peers: programs that only cut a file into fields, and count those.</summary>
internal static class Splitting
{
    /// <summary>As most programs would.</summary>
    public static long IntoStrings(string path) => File.ReadLines(path).Sum(line => (long)line.Split(',').Length);

    /// <summary>With spans of one buffer, and no allocation.</summary>
    public static long IntoSpans(string path)
    {
        using var reader = new StreamReader(path, System.Text.Encoding.UTF8, false, 1 << 16);
        char[] buffer = new char[1 << 16];
        long fields = 0;
        for (int kept = 0, got; (got = reader.Read(buffer.AsSpan(kept))) > 0;)
        {
            ReadOnlySpan<char> rest = buffer.AsSpan(0, kept + got);
            for (int end; (end = rest.IndexOf('\n')) >= 0; rest = rest[(end + 1)..])
            {
                foreach (Range _ in rest[..end].Split(','))
                {
                    fields++;
                }
            }

            rest.CopyTo(buffer);
            kept = rest.Length;
        }

        return fields;
    }
}
