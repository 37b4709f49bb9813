using System.Runtime.InteropServices;

namespace LtlPlan.Planning;

/// <summary>
/// What any product of rules keeps: a number for each tuple of their states, and each rule's part of a letter.
/// </summary>
internal sealed class JointStates
{
    /// <summary>A set of rules is the bits of one word.</summary>
    public const int MaxRules = 64;

    private readonly int[][] bits;
    private readonly List<int[]> tuples = [];
    private readonly Dictionary<int[], int> numbers = new(
        EqualityComparer<int[]>.Create((a, b) => a.AsSpan().SequenceEqual(b), Hash)
    );

    /// <param name="own">Per rule, the names of the bits in its own letters.</param>
    /// <param name="propositions">The names of the bits in the letters that the product reads.</param>
    public JointStates(IEnumerable<IReadOnlyList<string>> own, IReadOnlyList<string> propositions)
    {
        Dictionary<string, int> bitOf = propositions.Index().ToDictionary(p => p.Item, p => p.Index);
        bits = [.. own.Select(names => names.Select(name => bitOf[name]).ToArray())];
        RequireCount(bits.Length);
    }

    /// <summary>The number of tuples so far.</summary>
    public int Count => tuples.Count;

    /// <summary>Each rule's own state.</summary>
    public int[] this[int state] => tuples[state];

    public static void RequireCount(int rules)
    {
        if (rules > MaxRules)
        {
            throw new InputException($"there are {rules} rules, past a planner's limit of {MaxRules}");
        }
    }

    /// <summary>The number of a tuple, which must not change afterwards. A new tuple gets the next number.</summary>
    public int Number(int[] tuple)
    {
        if (!numbers.TryGetValue(tuple, out int number))
        {
            numbers[tuple] = number = tuples.Count;
            tuples.Add(tuple);
        }

        return number;
    }

    /// <summary>A letter over one rule's own propositions.</summary>
    public ulong Project(int rule, ulong letter)
    {
        ulong own = 0;
        for (int i = 0; i < bits[rule].Length; i++)
        {
            own |= ((letter >> bits[rule][i]) & 1) << i;
        }

        return own;
    }

    private static int Hash(int[] tuple)
    {
        HashCode hash = default;
        hash.AddBytes(MemoryMarshal.AsBytes(tuple.AsSpan()));
        return hash.ToHashCode();
    }
}
