using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Cli;

/// <summary>
/// Has a spare core compile what the command will need, while that reads its arguments and files. ReadyToRun cannot
/// precompile most generic code or the inner loops, and compiling those is much of a short run.
/// </summary>
internal static class WarmUp
{
    public static void Begin(string[] arguments)
    {
        bool plansMission = arguments is ["plan", ..] && Array.Exists(arguments, PlanCommand.IsMission);
        if (Environment.ProcessorCount > 1)
        {
            new Thread(plansMission ? Patrol : Translate) { IsBackground = true }.Start();
        }
    }

    /// <summary>A patrol on a few cells runs nearly all the code that any mission does.</summary>
    private static void Patrol()
    {
        Formula Often(string name) =>
            Formula.Apply(Operator.Always, Formula.Apply(Operator.Eventually, Formula.Proposition(name)));
        var rules = new Specification([new Rule("", Formula.Apply(Operator.And, Often("p"), Often("q")))]);
        _ = rules.Rules[0].ToBuchi();
        Body box = Body.Polygon([new(-0.6, -0.6), new(0.6, -0.6), new(0.6, 0.6), new(-0.6, 0.6)]);
        var robot = new DifferentialRobot(box) { Spacing = 4 };
        var mission = new Mission(new OccupancyMap(16, new Occupancy[16 * 12], 1), robot, new(5, 5), rules)
        {
            Heading = 0,
            Kind = QueryKind.Repeat,
            Regions =
            [
                new("p", Region.Circle(4.5, 4.5, 0.5), Reading.Arriving),
                new("q", Region.Circle(12.5, 8.5, 0.5), Reading.Arriving),
            ],
        };
        _ = mission.Plan().ToString();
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
