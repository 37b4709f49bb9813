using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;

namespace LtlPlan.Planning;

/// <summary>Tells the rules that ask for something to happen from those that only forbid.</summary>
internal static class Eventualities
{
    /// <summary>Whether a rule has F, U or M once its negations are moved inwards.</summary>
    public static bool AreIn(Rule rule, CancellationToken cancellation)
    {
        if (rule.Formula is null)
        {
            return !rule.IsSafety(cancellation);
        }

        HashSet<(Formula, bool)> seen = [];
        for (Stack<(Formula Formula, bool Positive)> open = new([(rule.Formula, true)]); open.TryPop(out var next);)
        {
            var (formula, positive) = next;
            if (
                positive
                    ? formula.Operator is Operator.Eventually or Operator.Until or Operator.StrongRelease
                    : formula.Operator is Operator.Always or Operator.Release or Operator.WeakUntil
            )
            {
                return true;
            }

            foreach (var (i, operand) in seen.Add(next) ? formula.Operands.Index() : [])
            {
                bool flips = formula.Operator is Operator.Not || (formula.Operator is Operator.Implies && i == 0);
                open.Push((operand, positive != flips));
                if (formula.Operator is Operator.Equivalent or Operator.Xor)
                {
                    open.Push((operand, !positive));
                }
            }
        }

        return false;
    }
}
