using FsCheck;
using FsCheck.Fluent;
using LtlPlan.Ltl.Syntax;

namespace LtlPlan.Testing;

/// <summary>Generates formulas over given proposition names, with at most a given number of operators.</summary>
public static class Formulas
{
    private static readonly Operator[] Unary =
    [
        Operator.Not,
        Operator.Next,
        Operator.WeakNext,
        Operator.Eventually,
        Operator.Eventually,
        Operator.Always,
        Operator.Always,
    ];

    private static readonly Operator[] Binary =
    [
        Operator.And,
        Operator.And,
        Operator.Or,
        Operator.Or,
        Operator.Implies,
        Operator.Equivalent,
        Operator.Xor,
        Operator.Until,
        Operator.Release,
        Operator.WeakUntil,
        Operator.StrongRelease,
    ];

    private static readonly Operator[] UnaryWithPast =
    [
        .. Unary,
        Operator.Yesterday,
        Operator.Once,
        Operator.Historically,
    ];

    private static readonly Operator[] BinaryWithPast = [.. Binary, Operator.Since, Operator.Since];

    /// <summary>Formulas of the Boolean and the unbounded future operators.</summary>
    public static Gen<Formula> Future(IReadOnlyList<string> names, int size = 6) =>
        Gen.Choose(1, size).SelectMany(operators => Tree(names, operators, extended: false));

    /// <summary>Formulas of all operators, the past ones too, with bounds in steps on X, F and G.</summary>
    public static Gen<Formula> Any(IReadOnlyList<string> names, int size = 6) =>
        Gen.Choose(1, size).SelectMany(operators => Tree(names, operators, extended: true));

    /// <summary>
    /// Formulas of all operators over atoms such as <c>a</c> or <c>speed &gt; 3</c>, with bounds of up to six steps.
    /// Where <paramref name="seconds"/> is given, half of the bounds are such multiples of it instead.
    /// </summary>
    public static Gen<Formula> Bounded(IReadOnlyList<string> atoms, decimal? seconds = null, int size = 6) =>
        Any(atoms, size).SelectMany(formula => WithBounds(formula, seconds));

    /// <summary>The formulas of a generator, with a failing one shrunk to its smallest failing subformula.</summary>
    public static Arbitrary<Formula> Shrinking(Gen<Formula> formulas) =>
        Arb.From(formulas, formula => formula.Operands);

    private static Gen<Formula> WithBounds(Formula formula, decimal? seconds) =>
        from operands in Gen.CollectToArray(formula.Operands, operand => WithBounds(operand, seconds))
        from first in Gen.Elements(0, 0, 0, 1, 2, 3)
        from width in Gen.Elements<int?>(0, 1, 2, 3, null, null)
        from unit in Gen.Elements(seconds, null)
        select (formula.Operator, operands) switch
        {
            (Operator.Proposition, _) => Formula.Parse(formula.Name),
            (Operator.True or Operator.False, _) => formula,
            (Operator.Next or Operator.WeakNext, [var a]) => Formula.Bounded(
                formula.Operator,
                formula.FirstStep,
                formula.LastStep,
                a
            ),
            (
                not (
                    Operator.Eventually
                    or Operator.Always
                    or Operator.Until
                    or Operator.Once
                    or Operator.Historically
                    or Operator.Since
                ),
                _
            ) => Formula.Apply(formula.Operator, operands),
            _ when unit is { } step => Formula.Timed(formula.Operator, first * step, (first + width) * step, operands),
            (_, [var a, var b]) => Formula.Bounded(formula.Operator, first, first + width, a, b),
            _ => Formula.Bounded(formula.Operator, first, first + width, operands[0]),
        };

    private static Gen<Formula> Tree(IReadOnlyList<string> names, int operators, bool extended)
    {
        if (operators == 0)
        {
            return Gen.Frequency(
                (15, Gen.Elements<string>(names).Select(Formula.Proposition)),
                (1, Gen.Elements(false, true).Select(Formula.Constant))
            );
        }

        var unary =
            from root in Gen.Elements(extended ? UnaryWithPast : Unary)
            from operand in Tree(names, operators - 1, extended)
            select Formula.Apply(root, operand);
        var binary =
            from root in Gen.Elements(extended ? BinaryWithPast : Binary)
            from share in Gen.Choose(0, operators - 1)
            from left in Tree(names, share, extended)
            from right in Tree(names, operators - 1 - share, extended)
            select Formula.Apply(root, left, right);
        var bounded =
            from root in Gen.Elements(Operator.Next, Operator.WeakNext, Operator.Eventually, Operator.Always)
            from first in Gen.Choose(0, 2)
            from width in Gen.Elements<int?>(0, 1, 2, 3, null)
            from operand in Tree(names, operators - 1, extended)
            select Formula.Bounded(
                root,
                first,
                root is Operator.Next or Operator.WeakNext ? first : first + width,
                operand
            );

        return extended ? Gen.Frequency((2, unary), (3, binary), (1, bounded)) : Gen.OneOf(unary, binary);
    }
}
