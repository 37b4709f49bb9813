using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;

namespace LtlPlan.Cli;

/// <summary>
/// Has a spare core compile the translator while the command reads its arguments and files. ReadyToRun cannot
/// precompile most of F#'s generic code, and compiling it is most of a short run.
/// </summary>
internal static class WarmUp
{
    public static void Begin()
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(Translate) { IsBackground = true }.Start();
        }
    }

    /// <summary>The formula is built and not parsed, since the main thread soon compiles the parser itself.</summary>
    private static void Translate()
    {
        Formula p = Formula.Proposition("p"),
            q = Formula.Proposition("q");
        var rule = new Rule("", Formula.Apply(Operator.Always, Formula.Apply(Operator.Until, p, q)));
        _ = rule.ToBuchi().ToHoa();
        _ = rule.ToMonitor();
        _ = rule.ToFinite();
    }
}
