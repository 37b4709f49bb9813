using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Planning;

namespace LtlPlan.Teams;

/// <summary>
/// What the map adds to the rules: a room is not reached before one of its doors. A script then provides for whatever
/// opens that door, though no rule asks for it.
/// </summary>
/// <param name="problem">The team.</param>
/// <param name="robot">The robot that is to get to the rooms, or anyone.</param>
internal sealed class Gates(Problem problem, int robot)
{
    private readonly Dictionary<string, (Terrain Terrain, bool[] Reached)[]> floods = [];

    /// <summary>
    /// A clause <c>!room W (door | ...)</c> for each place that is asked for behind regions that clauses guard.
    /// </summary>
    public static IEnumerable<Clause> Among(Problem problem, Clause[] clauses)
    {
        string[] Names(IEnumerable<Clause> some, bool positive) =>
            [.. some.SelectMany(clause => Shapes.Names(clause.Rule, positive)).Except(problem.Rules.Clocks.Keys)];

        string[] guarded = Names(
            clauses.Where(clause => Shapes.Invariant(clause.Rule) is null || clause.Rule.Propositions.Count > 1),
            positive: false
        );
        return from alike in Names(clauses, positive: true).GroupBy(room => problem.Atoms[room].Robot)
               let gates = new Gates(problem, alike.Key)
               let doors = Array.FindAll(guarded, door => problem.Atoms[door].Concerns(alike.Key))
               from room in alike
               from cut in gates.Cuts(problem.Atoms[room].Region, doors)
               select Before(problem, cut, room);
    }

    /// <summary>Each door that shuts a room off by itself; or if none does, some that do so together.</summary>
    private string[][] Cuts(string room, string[] all)
    {
        string[] doors = Array.FindAll(all, door => problem.Atoms[door].Region != room);
        if (doors is [] || !ShutOff(room, doors))
        {
            return [];
        }

        string[][] single = [.. doors.Chunk(1).Where(door => ShutOff(room, door))];
        string[] Without(string[] cut, string door) =>
            Array.FindAll(cut, other => other != door) is var rest && ShutOff(room, rest) ? rest : cut;
        return single is [] ? [doors.Aggregate(doors, Without)] : single;
    }

    private bool ShutOff(string room, string[] doors)
    {
        string[] regions = Array.ConvertAll(doors, door => problem.Atoms[door].Region);
        string key = string.Join('\n', regions);
        floods[key] = floods.GetValueOrDefault(key)
            ??
            [
                .. problem
                    .Candidates(robot)
                    .GroupBy(
                        each => problem.Terrains[each],
                        each => problem.Starts[each],
                        (terrain, starts) => (terrain, terrain.ReachedWithout(regions, starts))
                    ),
            ];
        return !floods[key].Any(flood => Array.Exists(flood.Terrain.SpotOf([room]).Places, at => flood.Reached[at]));
    }

    private static Clause Before(Problem problem, string[] doors, string room)
    {
        var formula = Formula.Apply(
            Operator.WeakUntil,
            Formula.Apply(Operator.Not, Formula.Proposition(room)),
            doors.Select(Formula.Proposition).Aggregate((any, door) => Formula.Apply(Operator.Or, any, door))
        );
        var rule = new Rule($"{formula}", formula);
        return new Clause(rule, RuleProgress.Begin(new([rule]), problem.Team.Kind, problem.Budget.Cancellation));
    }
}
