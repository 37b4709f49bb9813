using LtlPlan.Ltl.Syntax;

namespace LtlPlan.Testing;

/// <summary>A row of a trace, or a sample of a plan.</summary>
/// <param name="Time">The time in seconds.</param>
/// <param name="Values">A bool, a double or a string for each signal. A proposition that is left out is false.</param>
public sealed record TimedRow(decimal Time, IReadOnlyDictionary<string, object> Values)
{
    /// <summary>The row as in <c>0.3: a=True x=2</c>.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Time}: {string.Join(' ', Values.Select(pair => $"{pair.Key}={pair.Value}"))}");
}

/// <summary>
/// The meaning of formulas with comparisons and seconds, evaluated straight from its definition with no monitor. It
/// takes up to the square of the number of rows.
/// </summary>
public static class TimedSemantics
{
    /// <summary>Whether the formula holds on a finite trace, where only rows that exist count.</summary>
    public static bool HoldsOnTrace(Formula formula, IReadOnlyList<TimedRow> rows) =>
        rows.Count > 0 && Values(formula, rows, finite: true)[0] == true;

    /// <summary>
    /// The formula's value at each row. Unless the trace is finite, more rows may follow, from the last one's time on.
    /// Every subformula is unknown at those, and a value that depends on an unknown one is null.
    /// </summary>
    public static bool?[] Values(Formula formula, IReadOnlyList<TimedRow> rows, bool finite)
    {
        bool?[][] operands = [.. formula.Operands.Select(operand => Values(operand, rows, finite))];
        bool? A(int row) => operands[0][row];
        bool? B(int row) => operands[1][row];

        // Whether the goal holds at some row of the window, and the other holds from now until just before that row.
        bool? Reaches(int now, int direction, Func<int, bool?> other, Func<int, bool?> goal)
        {
            bool timed = formula.FirstSecond is not null;
            decimal least = formula.FirstSecond ?? (formula.Operator == Operator.Yesterday ? 1 : formula.FirstStep),
                most =
                    formula.LastSecond
                    ?? formula.LastStep
                    ?? (formula.Operator == Operator.Yesterday ? 1 : decimal.MaxValue);
            decimal Distance(int row) =>
                Math.Abs(timed ? rows[Math.Min(row, rows.Count - 1)].Time - rows[now].Time : row - now);

            bool? found = false,
                unbroken = true;
            for (
                int row = now;
                row >= 0 && Distance(row) <= most && found != true && unbroken != false;
                row += direction
            )
            {
                if (row == rows.Count)
                {
                    return finite ? found : null;
                }

                found |= Distance(row) >= least ? unbroken & goal(row) : false;
                unbroken &= other(row);
            }

            return found;
        }

        bool? Some(int now, int direction, Func<int, bool?> goal) => Reaches(now, direction, _ => true, goal);
        bool? All(int now, int direction, Func<int, bool?> holds) => !Some(now, direction, row => !holds(row));
        bool? At(int now) =>
            formula.Operator switch
            {
                Operator.True => true,
                Operator.False => false,
                Operator.Proposition => rows[now].Values.GetValueOrDefault(formula.Name) is true or 1.0,
                Operator.Comparison => Holds(formula.Comparison!, rows[now]),
                Operator.Not => !A(now),
                Operator.And => operands.Aggregate((bool?)true, (all, values) => all & values[now]),
                Operator.Or => operands.Aggregate((bool?)false, (any, values) => any | values[now]),
                Operator.Implies => !A(now) | B(now),
                Operator.Equivalent => !(A(now) ^ B(now)),
                Operator.Xor => A(now) ^ B(now),
                Operator.Next or Operator.Eventually => Some(now, 1, A),
                Operator.WeakNext or Operator.Always => All(now, 1, A),
                Operator.Until => Reaches(now, 1, A, B),
                Operator.WeakUntil => Reaches(now, 1, A, B) | All(now, 1, A),
                Operator.StrongRelease => Reaches(now, 1, B, row => A(row) & B(row)),
                Operator.Release => Reaches(now, 1, B, row => A(row) & B(row)) | All(now, 1, B),
                Operator.Yesterday or Operator.Once => Some(now, -1, A),
                Operator.Historically => All(now, -1, A),
                Operator.Since => Reaches(now, -1, A, B),
                _ => throw new ArgumentOutOfRangeException(nameof(formula)),
            };

        return [.. Enumerable.Range(0, rows.Count).Select(At)];
    }

    private static bool Holds(Comparison comparison, TimedRow row)
    {
        int order =
            comparison.Right.Kind == QuantityKind.Text
                ? string.CompareOrdinal((string)row.Values[comparison.Left.Name], comparison.Right.Name)
                : Value(comparison.Left, row).CompareTo(Value(comparison.Right, row));
        return comparison.Relation switch
        {
            Relation.Less => order < 0,
            Relation.LessOrEqual => order <= 0,
            Relation.Equal => order == 0,
            Relation.NotEqual => order != 0,
            Relation.GreaterOrEqual => order >= 0,
            _ => order > 0,
        };
    }

    private static double Value(Quantity quantity, TimedRow row) =>
        (quantity.Kind, quantity.Operands.Select(operand => Value(operand, row)).ToArray()) switch
        {
            (QuantityKind.Number, _) => quantity.Number,
            (QuantityKind.Signal, _) => Convert.ToDouble(row.Values[quantity.Name], null),
            (QuantityKind.Negate, [var a]) => -a,
            (QuantityKind.Abs, [var a]) => Math.Abs(a),
            (QuantityKind.Sqrt, [var a]) => Math.Sqrt(a),
            (QuantityKind.Add, [var a, var b]) => a + b,
            (QuantityKind.Subtract, [var a, var b]) => a - b,
            (QuantityKind.Multiply, [var a, var b]) => a * b,
            (QuantityKind.Divide, [var a, var b]) => a / b,
            (QuantityKind.Min, [var a, var b]) => Math.Min(a, b),
            (QuantityKind.Max, [var a, var b]) => Math.Max(a, b),
            _ => throw new ArgumentOutOfRangeException(nameof(quantity)),
        };
}
