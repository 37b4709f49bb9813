using LtlPlan.Ltl.Syntax;

namespace LtlPlan.Properties.Missions;

/// <summary>A step of whole seconds between two places.</summary>
/// <param name="To">Where it ends.</param>
/// <param name="Seconds">How long it takes.</param>
/// <param name="Length">Its length.</param>
/// <param name="Action">Its action, or null.</param>
/// <param name="Load">The counter afterwards.</param>
internal sealed record TableStep(int To, int Seconds, double Length, string? Action, int Load);

/// <summary>
/// Brute force over time: all that can be reached at each whole second, with what a formula still asks. The formula is
/// unrolled by its definition on a row for every half second.
/// </summary>
/// <param name="task">A formula with negations on names alone.</param>
/// <param name="namesAt">The names of a place. Between two places, those hold that both have.</param>
/// <param name="steps">The steps that can be taken from a place with a counter at a time.</param>
internal sealed class TimeTable(
    Formula task,
    Func<int, string[]> namesAt,
    Func<int, int, int, IEnumerable<TableStep>> steps
)
{
    private const int Horizon = 40;

    private readonly List<Formula> parts = [];
    private readonly Dictionary<(string Debts, string Row), string[]> known = [];

    /// <summary>The times at which the task can be done from place 0, each with its least length.</summary>
    public IEnumerable<(int Seconds, double Length)> Finishes()
    {
        Dictionary<(int Place, int Load, string Debts), double>[] table =
        [
            .. Enumerable.Range(0, Horizon + 1).Select(_ => new Dictionary<(int, int, string), double>()),
        ];
        Array.ForEach(After(Debt(task, 0), namesAt(0)), debts => table[0][(0, 0, debts)] = 0);
        for (int time = 0; time <= Horizon; time++)
        {
            foreach (var ((place, load, debts), length) in table[time])
            {
                if (time > 0 && debts.All(debt => parts[debt >> 8].Operator == Operator.Always))
                {
                    yield return (time, length);
                }

                foreach (TableStep step in steps(place, load, time).Where(step => time + step.Seconds <= Horizon))
                {
                    var later = table[time + step.Seconds];
                    foreach (var state in Through(debts, place, step).Select(rest => (step.To, step.Load, rest)))
                    {
                        later[state] = Math.Min(later.GetValueOrDefault(state, 1e9), length + step.Length);
                    }
                }
            }
        }
    }

    private string[] Both(string[] some, string[] more) =>
        [.. (from a in some from b in more select Pressing(a + b)).Distinct()];

    /// <summary>Of two deadlines from one subformula, meeting the older meets both.</summary>
    private string Pressing(string debts) =>
        string.Concat(
            debts
                .OrderDescending()
                .DistinctBy(debt =>
                    parts[debt >> 8] is { Operator: Operator.Eventually, FirstSecond: 0 } ? debt >> 8 << 8 : debt
                )
        );

    private IEnumerable<string> Through(string debts, int place, TableStep step)
    {
        string[] end = [.. namesAt(step.To), step.Action ?? ""],
            between = [.. namesAt(step.To).Intersect(namesAt(place)), step.Action ?? ""];
        return Enumerable
            .Repeat(between, (2 * step.Seconds) - 1)
            .Append(end)
            .Aggregate((IEnumerable<string>)[debts], (all, row) => all.SelectMany(one => After(one, row)).Distinct());
    }

    /// <summary>A character stands for a subformula, and for how many rows it has been owed.</summary>
    private string Debt(Formula part, int age)
    {
        parts.AddRange(parts.Contains(part) ? [] : [part]);
        return $"{(char)((parts.IndexOf(part) << 8) + age)}";
    }

    private string[] After(string debts, string[] row) =>
        known.TryGetValue((debts, string.Join(' ', row)), out string[]? rest)
            ? rest
            : known[(debts, string.Join(' ', row))] = debts
                .Select(debt => Pay(parts[debt >> 8], debt & 255, row))
                .Aggregate((string[])[""], Both);

    /// <summary>The alternatives that are left of a subformula after a row.</summary>
    private string[] Pay(Formula part, int age, string[] row)
    {
        string[] yes = [""],
            no = [];
        string[] Now(int operand) => Pay(part.Operands[operand], 0, row);
        bool open = age >= 2 * (part.FirstSecond ?? 0),
            ends = age >= 2 * part.LastSecond;
        string[] Later(string[] atEnd) => ends ? atEnd : [Debt(part, part.FirstSecond is null ? 0 : age + 1)];
        return part.Operator switch
        {
            Operator.Proposition => row.Contains(part.Name) ? yes : no,
            Operator.Not => Now(0) is [] ? yes : no,
            Operator.And => part.Operands.Select((_, i) => Now(i)).Aggregate(Both),
            Operator.Implies => Now(0) is [] ? yes : Now(1),
            Operator.Eventually => [.. open ? Now(0) : no, .. Later(no)],
            Operator.Always => Both(open ? Now(0) : yes, Later(yes)),
            Operator.Until => [.. open ? Now(1) : no, .. Both(Now(0), Later(no))],
            _ => throw new ArgumentOutOfRangeException(nameof(part)),
        };
    }
}
