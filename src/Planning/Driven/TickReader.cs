using LtlPlan.Automata;

namespace LtlPlan.Planning;

/// <summary>Reads a rule with seconds or comparisons from the ticks within each letter.</summary>
internal sealed class TickReader : IReader
{
    // A rule with a long window reads several ticks as one, so that its monitor has about this many states at most.
    private const int MaxWindow = 64;

    private static readonly int[] Strides = [1, 2, 4, 10, TickBits.PerLetter];

    private readonly int stride;

    public TickReader(Rule rule, double letterSeconds)
    {
        decimal tick = (decimal)letterSeconds / TickBits.PerLetter,
            longest = TickFormula.Parts(rule.Formula!).Max(part => part.LastSecond ?? part.FirstSecond ?? 0);
        stride = Strides.FirstOrDefault(ticks => longest <= MaxWindow * ticks * tick, Strides[^1]);
        Ticked = new TickFormula(rule, stride * tick).ToRule();
    }

    /// <summary>The rule over ticks.</summary>
    public Rule Ticked { get; }

    public int? Priority => Ticked.Priority;

    public int AcceptanceSets => 0;

    public bool Accepts(int state) => state >= 0;

    public bool Reads(string proposition) => TickBits.IsTick(proposition);

    /// <summary>A soft rule leaves out only the letters that would break it.</summary>
    public Choice[] Choices(int state, string[] letter) =>
        After(Ticked.ToMonitor(), state, letter) is >= 0 and int next ? [new Choice(next)]
        : Priority is null ? []
        : [new Choice(state, Skips: true)];

    /// <summary>The state of an automaton of <see cref="Ticked"/> after a letter's ticks.</summary>
    public int After(DeterministicAutomaton automaton, int state, string[] letter)
    {
        // Per step of the automaton: its letter, or null where the motion has ended.
        bool[]?[] steps = new bool[TickBits.PerLetter / stride][];
        string[] witnesses = [.. automaton.Propositions];
        foreach (var (tick, witness) in letter.Where(TickBits.IsTick).Select(TickBits.Parse))
        {
            bool[] values = steps[tick / stride] ??= new bool[witnesses.Length];
            if (Array.IndexOf(witnesses, witness) is >= 0 and int p)
            {
                values[p] = true;
            }
        }

        foreach (bool[] values in steps.OfType<bool[]>())
        {
            state = state < 0 ? state : automaton.Step(state, values);
        }

        return state;
    }
}
