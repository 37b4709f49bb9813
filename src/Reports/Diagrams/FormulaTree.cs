using System.Xml.Linq;
using LtlPlan.Ltl.Syntax;
using static LtlPlan.Reports.Markup;

namespace LtlPlan.Reports;

/// <summary>
/// A formula's syntax tree. A graph layout would be free to swap operands, so the tree places its own.
/// </summary>
internal static class FormulaTree
{
    private const int MaxNodes = 500;
    private const double Level = 54,
        BoxHeight = 26,
        Gap = 12;

    private static readonly Ink Branch = new(Ink.Faint, 1.3);
    private static readonly Ink Temporal = new(Ink.PlanBlue, 1.2, "#dfe9fc");
    private static readonly Ink Boolean = new("#52606d", 1.2, "#f0f2f4");
    private static readonly Ink Leaf = new("#b87f00", 1.2, "#fdf1d6");

    public static Figure Of(Formula formula)
    {
        int count = 0;
        for (var open = new Stack<Formula>([formula]); open.TryPop(out Formula? next);)
        {
            GraphDiagram.RequireSmall("the formula has too many operators and names", ++count, MaxNodes);
            next.Operands.ToList().ForEach(open.Push);
        }

        Subtree tree = Measure(formula);
        XElement branches = Svg("g"),
            boxes = Svg("g");
        Place(tree, 1, 1 + (BoxHeight / 2), branches, boxes);
        double height = (tree.Depth * Level) + BoxHeight + 2;
        return new Figure(formula.ToString(), tree.Width + 2, height, Svg("g", branches, boxes)).Framed([]);
    }

    private static Subtree Measure(Formula formula)
    {
        var (label, ink) = Describe(formula);
        Subtree[] operands = [.. formula.Operands.Select(Measure)];
        double width = Math.Max(BoxWidth(label), Span(operands));
        return new Subtree(label, ink, operands, width, operands.Select(o => o.Depth + 1).DefaultIfEmpty().Max());
    }

    private static void Place(Subtree tree, double left, double y, XElement branches, XElement boxes)
    {
        double x = left + (tree.Width / 2),
            width = BoxWidth(tree.Label),
            next = x - (Span(tree.Operands) / 2);
        boxes.Add(tree.Ink.Box(x, y, width, BoxHeight, corner: 7), Lettering.Line(tree.Label, x, y, "middle"));
        foreach (Subtree operand in tree.Operands)
        {
            double sideways = next + (operand.Width / 2) - x;
            branches.Add(
                Branch.Path(
                    $"M{Number(x)} {Number(y + (BoxHeight / 2))}l{Number(sideways)} {Number(Level - BoxHeight)}"
                )
            );
            Place(operand, next, y + Level, branches, boxes);
            next += operand.Width + Gap;
        }
    }

    private static double BoxWidth(string label) => Lettering.Width(label) + 16;

    private static double Span(Subtree[] trees) => trees.Sum(tree => tree.Width + Gap) - Gap;

    private static (string, Ink) Describe(Formula formula)
    {
        string ahead = formula.FirstStep == 1 ? "" : $"[{formula.FirstStep}]";
        string window = formula switch
        {
            { FirstSecond: { } first, LastSecond: { } last } => $"[{Seconds(first)}..{Seconds(last)}]",
            { FirstSecond: { } first } => $"[{Seconds(first)}..]",
            { FirstStep: 0, LastStep: null } => "",
            _ => $"[{formula.FirstStep}..{formula.LastStep}]",
        };
        return formula.Operator switch
        {
            Operator.Proposition or Operator.Comparison => (Lettering.Shorten(formula.Name, 40), Leaf),
            Operator.True or Operator.False => (formula.ToString(), Boolean),
            Operator.Not => ("! not", Boolean),
            Operator.And => ("& and", Boolean),
            Operator.Or => ("| or", Boolean),
            Operator.Implies => ("-> implies", Boolean),
            Operator.Equivalent => ("<-> equals", Boolean),
            Operator.Xor => ("xor", Boolean),
            Operator.Next => ($"X{ahead} next", Temporal),
            Operator.WeakNext => ($"WX{ahead} weak next", Temporal),
            Operator.Eventually => ($"F{window} eventually", Temporal),
            Operator.Always => ($"G{window} always", Temporal),
            Operator.Until => ($"U{window} until", Temporal),
            Operator.Release => ("R release", Temporal),
            Operator.WeakUntil => ("W weak until", Temporal),
            Operator.StrongRelease => ("M strong release", Temporal),
            Operator.Yesterday => ("Y yesterday", Temporal),
            Operator.Once => ($"O{window} once", Temporal),
            Operator.Historically => ($"H{window} historically", Temporal),
            Operator.Since => ($"S{window} since", Temporal),
            var other => (other.ToString(), Temporal),
        };
    }

    private static string Seconds(decimal seconds) => Number((double)seconds, "0.#########") + "s";

    private sealed record Subtree(string Label, Ink Ink, Subtree[] Operands, double Width, int Depth);
}
