using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Testing;

namespace LtlPlan.Properties.Logic;

public class SyntaxProperties
{
    private static readonly string[] AwkwardNames =
    [
        "a",
        "Fp0",
        "GF",
        "X",
        "U",
        "or",
        "a.b",
        "True",
        "1",
        "2nd",
        "x > 3",
        "a\"b\\",
        "Tür",
        "#",
        "“q”",
    ];

    [Property(MaxTest = 1000)]
    public Property Print_then_parse_is_the_identity() =>
        Prop.ForAll(Formulas.Shrinking(Formulas.Any(AwkwardNames, size: 12)), formula =>
        {
            Assert.Equal(formula, Formula.Parse(formula.ToString()));
            Assert.Equal(formula, Formula.Parse(formula.ToParenthesizedString()));
            Assert.Equal(formula, Formula.Parse(formula.ToString(), AwkwardNames));
        });
}
