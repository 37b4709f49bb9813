using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Planning;

namespace LtlPlan.Missions;

/// <summary>A part of a transition.</summary>
internal enum Moment
{
    /// <summary>The first instant of a plan.</summary>
    First,

    /// <summary>All instants between a transition's ends.</summary>
    Between,

    /// <summary>Its last instant.</summary>
    Last,
}

/// <summary>That a name surely holds throughout a moment, or else that it may hold at some instant of it.</summary>
internal readonly record struct Fact(string Name, Moment Moment, bool Surely)
{
    /// <summary>Its name as a proposition. No name of a user's has two lines.</summary>
    public string Key => $"{Name}\n{(int)Moment}{(Surely ? '+' : '-')}";

    public static bool IsKey(string name) => name.Contains('\n');

    /// <summary>The name of which a proposition says that it surely holds at the last instant, or null.</summary>
    public static string? ReachedIn(string key) =>
        key.Split('\n')[0] is var name && key == new Fact(name, Moment.Last, Surely: true).Key ? name : null;
}

/// <summary>
/// A formula with its negations moved inwards, in the few operators that a <see cref="TimedReader"/> has.
/// </summary>
/// <param name="kind">A proposition, a negated one (Not), And, Or, Until, WeakUntil or Always.</param>
/// <param name="parts">The operands.</param>
internal sealed class Term(Operator kind, params Term[] parts)
{
    public Operator Kind { get; } = kind;

    public Term[] Parts { get; } = parts;

    public string Name { get; init; } = "";

    /// <summary>The window in seconds.</summary>
    public Period Window { get; init; } = new(0, double.PositiveInfinity);

    /// <summary>The clock that measures the window, or 0 for none.</summary>
    public int Clock { get; init; }

    /// <summary>For a temporal term, its bit in a set of them.</summary>
    public ulong Bit { get; init; }
}

/// <summary>Turns a rule into <see cref="Term"/>s, and refuses what cannot be planned for.</summary>
internal sealed class TimedFormula
{
    private const int MaxTerms = 62,
        MaxClocks = 16;

    private readonly Rule rule;
    private readonly double grain;

    /// <param name="rule">The rule.</param>
    /// <param name="nextClock">The first clock that is free.</param>
    /// <param name="grain">
    /// Seconds by which windows that count from an event are narrowed, for samples to agree.
    /// </param>
    public TimedFormula(Rule rule, int nextClock, double grain)
    {
        (this.rule, NextClock, this.grain) = (rule, nextClock, grain);
        Root = Read(rule.Formula!, positive: true, atStart: true, throughout: false);
    }

    public Term Root { get; }

    /// <summary>The terms that last, by their bits.</summary>
    public List<Term> Temporal { get; } = [];

    public int NextClock { get; private set; }

    /// <summary>Whether a formula's operators do not count transitions or look back.</summary>
    public static bool IsPlain(Formula part) =>
        part.Operator is <= Operator.Xor or Operator.Comparison
        || (
            part.Operator is >= Operator.Eventually and <= Operator.StrongRelease
            && part is { FirstStep: 0, LastStep: null }
        );

    /// <param name="formula">The formula.</param>
    /// <param name="positive">False to read its negation.</param>
    /// <param name="atStart">Whether it is asked of the first instant alone, so that the time is its clock.</param>
    /// <param name="throughout">Whether it is asked of every instant for a while.</param>
    private Term Read(Formula formula, bool positive, bool atStart, bool throughout)
    {
        Term Same(int i, bool sign) => Read(formula.Operands[i], sign, atStart, throughout);
        Term Held(int i) => Read(formula.Operands[i], positive, false, true);
        Term Awaited(int i) => Read(formula.Operands[i], positive, false, false);
        Term Lasting(Operator kind, params Term[] parts) => Number(formula, kind, parts, atStart, throughout);
        Term Both() => new(Operator.And, Awaited(0), Awaited(1));
        var (and, or) = positive ? (Operator.And, Operator.Or) : (Operator.Or, Operator.And);
        bool same = positive == (formula.Operator == Operator.Equivalent);
        return (formula.Operator, positive) switch
        {
            _ when !IsPlain(formula) => throw Refusal(formula, "it counts transitions or looks back"),
            (Operator.True, _) => new(and),
            (Operator.False, _) => new(or),
            (Operator.Proposition or Operator.Comparison, _) => new(positive ? Operator.Proposition : Operator.Not)
            {
                Name = formula.Name,
            },
            (Operator.Not, _) => Same(0, !positive),
            (Operator.And or Operator.Or, _) => new(
                formula.Operator == Operator.And ? and : or,
                [.. formula.Operands.Select((_, i) => Same(i, positive))]
            ),
            (Operator.Implies, _) => new(or, Same(0, !positive), Same(1, positive)),
            (Operator.Equivalent or Operator.Xor, _) => new(
                Operator.Or,
                new Term(Operator.And, Same(0, true), Same(1, same)),
                new Term(Operator.And, Same(0, false), Same(1, !same))
            ),
            (Operator.Eventually, true) or (Operator.Always, false) => Lasting(
                Operator.Until,
                new(Operator.And),
                Awaited(0)
            ),
            (Operator.Always or Operator.Eventually, _) => Lasting(Operator.Always, Held(0)),
            (Operator.Until, false) when formula.FirstSecond is not null => throw Refusal(formula, "it is negated"),
            (Operator.Until, true) or (Operator.Release, false) => Lasting(Operator.Until, Held(0), Awaited(1)),
            (Operator.WeakUntil, true) or (Operator.StrongRelease, false) => Lasting(
                Operator.WeakUntil,
                Held(0),
                Awaited(1)
            ),
            (Operator.Release, true) or (Operator.Until, false) => Lasting(Operator.WeakUntil, Held(1), Both()),
            _ => Lasting(Operator.Until, Held(1), Both()),
        };
    }

    private Term Number(Formula formula, Operator kind, Term[] parts, bool atStart, bool throughout)
    {
        var (from, until) = (
            (double)(formula.FirstSecond ?? 0),
            (double?)formula.LastSecond ?? double.PositiveInfinity
        );
        int clock =
            from == 0 && double.IsInfinity(until) ? 0
            : atStart ? Zone.Time
            : NextClock++;
        double margin = clock > Zone.Time && kind == Operator.Until && until - from > 2 * grain ? grain : 0;
        Temporal.Add(
            throughout && from > 0 ? throw Refusal(formula, "a window that is asked of every instant must begin at 0")
            : Temporal.Count == MaxTerms || NextClock > MaxClocks + 2
                ? throw Refusal(
                    formula,
                    $"it is past the limit of {MaxTerms} temporal operators in a rule, "
                        + $"or of {MaxClocks} inner windows in a mission"
                )
            : new Term(kind, parts)
            {
                Window = new(from > 0 ? from + margin : 0, until - margin),
                Clock = clock,
                Bit = 1UL << Temporal.Count,
            }
        );
        return Temporal[^1];
    }

    private InputException Refusal(Formula part, string why) =>
        new(
            $"rule {YamlNode.Quoted(rule.Name)} has seconds or a speed, "
                + $"and cannot be planned with {YamlNode.Quoted(part.ToString())} in it: {why}"
        );
}
