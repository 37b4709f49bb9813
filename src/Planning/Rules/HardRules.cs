using LtlPlan.Automata;

namespace LtlPlan.Planning;

/// <summary>
/// Hard rules of a safe question that share propositions. A word can be no bad prefix of any one of them and yet of all
/// together, as <c>{a}</c> is of <c>G(a -> X b)</c> and <c>G !b</c>. Rules that share none cannot clash.
/// </summary>
internal sealed class HardRules
{
    private readonly JointMonitors monitors;

    private HardRules(int[] members, IReader[] readers) =>
        (Members, monitors) = (
            members,
            new([.. members.Select(r => (SafetyMonitor)((RuleReader)readers[r]).Automaton)])
        );

    /// <summary>Their positions in the product.</summary>
    public int[] Members { get; }

    /// <summary>The groups of two or more.</summary>
    public static HardRules[] Among(IReader[] readers)
    {
        List<(List<int> Members, HashSet<string> Names)> groups = [];
        for (int rule = 0; rule < readers.Length; rule++)
        {
            if (readers[rule] is RuleReader { IsSoft: false, Automaton: SafetyMonitor { Propositions: var names } })
            {
                var joined = groups.FindAll(group => group.Names.Overlaps(names));
                groups.RemoveAll(joined.Contains);
                groups.Add(
                    ([.. joined.SelectMany(g => g.Members), rule], [.. joined.SelectMany(g => g.Names), .. names])
                );
            }
        }

        return [.. groups.Where(g => g.Members.Count > 1).Select(g => new HardRules([.. g.Members.Order()], readers))];
    }

    /// <summary>Whether the rules can all be kept from the states that they have in a tuple.</summary>
    public bool CanBeKept(int[] states, CancellationToken cancellation) =>
        monitors.IsLive(Array.ConvertAll(Members, rule => states[rule]), cancellation);
}
