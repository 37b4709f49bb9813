using LtlPlan.Ltl.Syntax;
using Word = System.Collections.Generic.IReadOnlyList<System.Collections.Generic.IReadOnlySet<string>>;

namespace LtlPlan.Testing;

/// <summary>
/// The meaning of LTL, evaluated straight from its definition with no automaton. A letter is the set of the
/// propositions that hold, with a comparison under its text. <see cref="TimedSemantics"/> has values and seconds.
/// </summary>
public static class Semantics
{
    /// <summary>Whether the formula holds on the prefix followed by the cycle repeated for ever.</summary>
    public static bool HoldsOnLasso(Formula formula, Word prefix, Word cycle)
    {
        ArgumentOutOfRangeException.ThrowIfZero(cycle.Count);

        // Each nested past operator can take a turn of the cycle, and one for each step of its bound, to
        // become periodic.
        Word letters = [.. prefix, .. Enumerable.Repeat(cycle, PastDepth(formula) + 1).SelectMany(turn => turn)];
        return new Evaluation(letters, cycle.Count).Values(formula)[0];
    }

    /// <summary>Whether the formula holds on a finite trace (LTLf, with a strong X). Never on the empty one.</summary>
    public static bool HoldsOnTrace(Formula formula, Word trace) =>
        trace.Count > 0 && new Evaluation(trace, period: 0).Values(formula)[0];

    private static int PastDepth(Formula formula) =>
        formula.Operands.Select(PastDepth).DefaultIfEmpty().Max()
        + (
            formula.Operator is Operator.Yesterday or Operator.Once or Operator.Historically or Operator.Since
                ? 1 + (formula.LastStep ?? formula.FirstStep)
                : 0
        );

    /// <summary>A word whose last <c>period</c> letters repeat, or that ends where the period is 0.</summary>
    private sealed class Evaluation(Word letters, int period)
    {
        public bool[] Values(Formula formula)
        {
            bool[][] operands = [.. formula.Operands.Select(Values)];
            return [.. Enumerable.Range(0, letters.Count).Select(now => HoldsAt(formula, operands, now))];
        }

        private bool HoldsAt(Formula formula, bool[][] operands, int now)
        {
            bool A(int step) => operands[0][step];
            bool B(int step) => operands[1][step];
            IEnumerable<int> ahead = Ahead(now, formula.FirstStep, formula.LastStep);
            IEnumerable<int> past = Enumerable.Range(0, now + 1).Reverse();
            IEnumerable<int> behind = past.Take((formula.LastStep ?? now) + 1).Skip(formula.FirstStep);

            return formula.Operator switch
            {
                _ when formula.FirstSecond is not null => throw new ArgumentException("A word has no times."),
                Operator.True => true,
                Operator.False => false,
                Operator.Proposition or Operator.Comparison => letters[now].Contains(formula.Name),
                Operator.Not => !A(now),
                Operator.And => operands.All(values => values[now]),
                Operator.Or => operands.Any(values => values[now]),
                Operator.Implies => !A(now) || B(now),
                Operator.Equivalent => A(now) == B(now),
                Operator.Xor => A(now) != B(now),
                Operator.Next or Operator.Eventually => ahead.Any(A),
                Operator.WeakNext or Operator.Always => ahead.All(A),
                Operator.Until => Ahead(now, 0, formula.FirstStep - 1).All(A) && Until(ahead, A, B),
                Operator.WeakUntil => Until(ahead, A, B) || ahead.All(A),
                Operator.StrongRelease => Until(ahead, B, step => A(step) && B(step)),
                Operator.Release => Until(ahead, B, step => A(step) && B(step)) || ahead.All(B),
                Operator.Yesterday => now > 0 && A(now - 1),
                Operator.Once => behind.Any(A),
                Operator.Historically => behind.All(A),
                Operator.Since => past.Take(formula.FirstStep).All(A) && Until(behind, A, B),
                _ => throw new ArgumentOutOfRangeException(nameof(formula)),
            };
        }

        private static bool Until(IEnumerable<int> steps, Func<int, bool> hold, Func<int, bool> goal) =>
            steps.SkipWhile(step => hold(step) && !goal(step)).Take(1).Any(goal);

        /// <summary>The positions in a window of steps. One that has no end is followed until it repeats.</summary>
        private IEnumerable<int> Ahead(int now, int first, int? last)
        {
            for (int step = now + first; step <= now + (last ?? first + letters.Count); step++)
            {
                if (step < letters.Count)
                {
                    yield return step;
                }
                else if (period > 0)
                {
                    yield return letters.Count - period + ((step - letters.Count) % period);
                }
            }
        }
    }
}
