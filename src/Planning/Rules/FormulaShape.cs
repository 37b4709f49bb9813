using LtlPlan.Ltl.Syntax;

namespace LtlPlan.Planning;

/// <summary>What a search can tell of a rule from the shape of its formula.</summary>
internal static class FormulaShape
{
    /// <summary>How many different F, U and M a formula has once its negations are moved inwards.</summary>
    public static int Eventualities(Formula root)
    {
        HashSet<Formula>[] seen =
        [
            [],
            [],
        ];
        int count = 0;
        void Visit(Formula formula, bool positive)
        {
            if (!seen[positive ? 1 : 0].Add(formula))
            {
                return;
            }

            bool awaits = positive
                ? formula.Operator is Operator.Eventually or Operator.Until or Operator.StrongRelease
                : formula.Operator is Operator.Always or Operator.Release or Operator.WeakUntil;
            count += awaits ? 1 : 0;
            for (int i = 0; i < formula.Operands.Count; i++)
            {
                bool flips = formula.Operator is Operator.Not || (formula.Operator is Operator.Implies && i == 0);
                Visit(formula.Operands[i], positive != flips);
                if (formula.Operator is Operator.Equivalent or Operator.Xor)
                {
                    Visit(formula.Operands[i], !positive);
                }
            }
        }

        Visit(root, positive: true);
        return count;
    }

    /// <summary>The operands of a conjunction, however it is bracketed.</summary>
    public static IEnumerable<Formula> Conjuncts(Formula formula) =>
        formula.Operator is Operator.And ? formula.Operands.SelectMany(Conjuncts) : [formula];

    /// <summary>
    /// Whether a formula only asks for visits, as <c>F(a &amp; F b)</c> does. A word that satisfies it still does with
    /// any letters put in, so goals can be served one after another.
    /// </summary>
    public static bool IsGoal(Formula formula) =>
        formula.Operator is Operator.And or Operator.Or
            ? formula.Operands.All(IsGoal)
            : IsUnbounded(formula, Operator.Eventually) && IsVisit(formula.Operands[0]);

    /// <summary>The goal that a formula such as <c>GF a</c> asks for again and again, or null.</summary>
    public static Formula? RepeatedGoal(Formula formula) =>
        IsUnbounded(formula, Operator.Always) && IsGoal(formula.Operands[0]) ? formula.Operands[0] : null;

    /// <summary>A formula and all formulas within it.</summary>
    public static IEnumerable<Formula> Parts(Formula root)
    {
        HashSet<Formula> seen = [root];
        for (Stack<Formula> open = new([root]); open.TryPop(out Formula? part);)
        {
            yield return part;
            part.Operands.Where(seen.Add).ToList().ForEach(open.Push);
        }
    }

    private static bool IsVisit(Formula formula) =>
        IsAboutOneLetter(formula)
        || IsGoal(formula)
        || (formula.Operator is Operator.And or Operator.Or && formula.Operands.All(IsVisit));

    private static bool IsAboutOneLetter(Formula formula) =>
        formula.Operator <= Operator.Xor && formula.Operands.All(IsAboutOneLetter);

    private static bool IsUnbounded(Formula formula, Operator kind) =>
        formula.Operator == kind && formula is { FirstStep: 0, LastStep: null, FirstSecond: null };
}
