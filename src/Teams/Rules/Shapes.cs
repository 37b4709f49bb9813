using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Planning;

namespace LtlPlan.Teams;

/// <summary>What a team's planner can tell of a formula from its shape.</summary>
internal static class Shapes
{
    // A condition with more ways to be true than this is served by the first ones only.
    private const int MaxTerms = 64;

    /// <summary>The operands of a conjunction, with <c>G(a &amp; b)</c> read as <c>G a &amp; G b</c>.</summary>
    public static IEnumerable<Formula> Conjuncts(Formula formula) =>
        FormulaShape
            .Conjuncts(formula)
            .SelectMany(part =>
                IsAlways(part)
                    ? FormulaShape.Conjuncts(part.Operands[0]).Select(each => Formula.Apply(Operator.Always, each))
                    : [part]
            );

    /// <summary>Whether a rule may tell one letter from two equal ones in a row.</summary>
    public static bool CountsSteps(Rule rule) => rule.Formula is not { } formula || CountsSteps(formula);

    /// <summary>A formula and all its parts.</summary>
    public static IEnumerable<Formula> PartsOf(Formula formula) => Signed(formula).Select(signed => signed.Part);

    /// <summary>Whether a formula is about one letter.</summary>
    public static bool IsCondition(Formula formula) => PartsOf(formula).All(part => part.Operator <= Operator.Xor);

    /// <summary>Whether a formula only asks for robots to be in regions now.</summary>
    public static bool IsVisit(Formula formula) =>
        PartsOf(formula).All(part => part.Operator is Operator.Proposition or Operator.And or Operator.Or);

    /// <summary>Whether an operator has a bound in steps.</summary>
    public static bool IsBounded(Formula formula) => formula is not { FirstStep: 0, LastStep: null };

    /// <summary>The condition of a rule such as <c>G !(a &amp; b)</c>, or null.</summary>
    public static Formula? Invariant(Rule rule) =>
        rule.Formula is { } formula && IsAlways(formula) && IsCondition(formula.Operands[0])
            ? formula.Operands[0]
            : null;

    /// <summary>Whether a rule only asks for robots to be in regions, so that no further visit can harm it.</summary>
    public static bool OnlyAsksForVisits(Rule rule) =>
        rule.Formula is { } formula
        && (FormulaShape.IsGoal(formula) || FormulaShape.RepeatedGoal(formula) is not null)
        && !Names(rule, positive: false).Any();

    /// <summary>Whether a rule asks only that one of some regions is visited, once or again and again.</summary>
    public static bool IsSingleVisit(Rule rule)
    {
        static bool IsChoice(Formula formula) =>
            formula.Operator is Operator.Proposition
            || (formula.Operator is Operator.Or && formula.Operands.All(IsChoice));
        return OnlyAsksForVisits(rule)
            && (FormulaShape.RepeatedGoal(rule.Formula!) ?? rule.Formula!) is { Operator: Operator.Eventually } goal
            && IsChoice(goal.Operands[0]);
    }

    /// <summary>The propositions that stand plain, or negated, once a rule's negations are moved inwards.</summary>
    public static IEnumerable<string> Names(Rule rule, bool positive) =>
        from signed in rule.Formula is { } formula ? Signed(formula) : []
        where signed.Part.Operator is Operator.Proposition && signed.Positive == positive
        select signed.Part.Name;

    /// <summary>The propositions whose absence a rule may wait for, as <c>GF !a</c> does.</summary>
    public static IEnumerable<string> Shunned(Rule rule) =>
        from signed in rule.Formula is { } formula ? Signed(formula) : []
        where
            signed.Positive
                ? signed.Part.Operator is Operator.Eventually or Operator.Until
                : signed.Part.Operator is Operator.Always
        from inner in Signed(signed.Part.Operands[^1])
        where inner.Part.Operator is Operator.Proposition && inner.Positive != signed.Positive
        select inner.Part.Name;

    /// <summary>The least sets of propositions that make one of a formula's conditions true.</summary>
    public static IEnumerable<string[]> Terms(Formula formula) =>
        Signed(formula)
            .Where(signed => signed.Part.Operator > Operator.Xor)
            .SelectMany(signed => SignedOperands(signed.Part, signed.Positive))
            .Prepend((formula, true))
            .SelectMany(condition => TermsNow(condition.Item1, condition.Item2));

    /// <summary>Propositions that hold again and again in every infinite word that satisfies a formula.</summary>
    public static IEnumerable<string> Recurring(Formula formula) =>
        IsAlways(formula) ? Inevitable(formula.Operands[0])
        : formula.Operator is Operator.And or Operator.Eventually ? formula.Operands.SelectMany(Recurring)
        : [];

    /// <summary>A condition's value where only some propositions are known, or null if those leave it open.</summary>
    public static bool? ValueOf(Formula condition, Func<string, bool?> known)
    {
        bool? Operand(int i) => ValueOf(condition.Operands[i], known);
        return condition.Operator switch
        {
            Operator.True or Operator.False => condition.Operator is Operator.True,
            Operator.Proposition => known(condition.Name),
            Operator.Not => !Operand(0),
            Operator.And => condition.Operands.Aggregate((bool?)true, (all, part) => all & ValueOf(part, known)),
            Operator.Or => condition.Operands.Aggregate((bool?)false, (any, part) => any | ValueOf(part, known)),
            Operator.Implies => !Operand(0) | Operand(1),
            _ => null,
        };
    }

    private static bool CountsSteps(Formula formula) =>
        PartsOf(formula)
            .Any(part => part.Operator is Operator.Next or Operator.WeakNext or Operator.Yesterday || IsBounded(part));

    private static bool IsAlways(Formula formula) =>
        formula is { Operator: Operator.Always, FirstSecond: null } && !IsBounded(formula);

    private static IEnumerable<string> Inevitable(Formula formula) =>
        formula.Operator switch
        {
            Operator.Proposition => [formula.Name],
            Operator.And or Operator.Eventually or Operator.Next => formula.Operands.SelectMany(Inevitable),
            Operator.Until => Inevitable(formula.Operands[1]),
            _ => [],
        };

    /// <summary>All parts of a formula, each once for each sign that it stands under.</summary>
    private static List<(Formula Part, bool Positive)> Signed(Formula root)
    {
        List<(Formula Part, bool Positive)> all = [(root, true)];
        HashSet<(Formula, bool)> seen = [.. all];
        for (int i = 0; i < all.Count; i++)
        {
            all.AddRange([.. SignedOperands(all[i].Part, all[i].Positive).Where(seen.Add)]);
        }

        return all;
    }

    private static IEnumerable<(Formula, bool)> SignedOperands(Formula formula, bool positive) =>
        formula.Operands.SelectMany<Formula, (Formula, bool)>(
            (operand, i) =>
                formula.Operator switch
                {
                    Operator.Equivalent or Operator.Xor => [(operand, true), (operand, false)],
                    Operator.Not or Operator.Implies when i == 0 => [(operand, !positive)],
                    _ => [(operand, positive)],
                }
        );

    /// <summary>Temporal parts ask nothing of the present letter here; they have terms of their own.</summary>
    private static string[][] TermsNow(Formula formula, bool positive)
    {
        if (formula.Operator is Operator.Equivalent or Operator.Xor)
        {
            return
            [
                [],
                [.. formula.Propositions],
                .. formula.Propositions.Select(name => new[] { name }),
            ];
        }

        if (formula.Operator > Operator.Xor || formula.Operands.Count == 0)
        {
            return [positive && formula.Operator is Operator.Proposition ? [formula.Name] : []];
        }

        IEnumerable<string[][]> parts = SignedOperands(formula, positive).Select(s => TermsNow(s.Item1, s.Item2));
        return formula.Operator is Operator.And == positive
            ? parts.Aggregate(
                (all, part) => [.. all.SelectMany(_ => part, (a, b) => a.Union(b).ToArray()).Take(MaxTerms)]
            )
            : [.. parts.SelectMany(part => part).Take(MaxTerms)];
    }
}
