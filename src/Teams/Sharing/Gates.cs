using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Planning;

namespace LtlPlan.Teams;

/// <summary>
/// What the map adds to the rules: a room is not reached before its only door. A script then provides for whatever
/// opens that door, though no rule asks for it.
/// </summary>
internal static class Gates
{
    /// <summary>
    /// A clause <c>!room W door</c> for each place that is asked for behind a region that a clause guards.
    /// </summary>
    public static IEnumerable<Clause> Among(Problem problem, Clause[] clauses)
    {
        static string[] Names(IEnumerable<Clause> some, bool positive) =>
            [.. some.SelectMany(clause => Shapes.Names(clause.Rule, positive)).Distinct()];

        string[] rooms = Names(clauses, positive: true);
        IEnumerable<Clause> guards = clauses.Where(clause =>
            Shapes.Invariant(clause.Rule) is null || clause.Rule.Propositions.Count > 1
        );
        return from door in Names(guards, positive: false)
               from alike in rooms.GroupBy(room => problem.Atoms[room].Robot)
               where problem.Atoms[door].Concerns(alike.Key)
               from room in Behind(problem, problem.Atoms[door].Region, alike.Key, alike)
               select Before(problem, door, room);
    }

    private static IEnumerable<string> Behind(Problem problem, string door, int robot, IEnumerable<string> rooms)
    {
        (Ground Ground, bool[] Reached)[] floods =
        [
            .. problem
                .Candidates(robot)
                .GroupBy(
                    each => problem.Grounds[each],
                    each => problem.Starts[each],
                    (ground, starts) => (ground, ground.ReachedWithout(door, starts))
                ),
        ];
        return rooms.Where(room =>
            problem.Atoms[room].Region is var region
            && region != door
            && !floods.Any(flood => Array.Exists(flood.Ground.SpotOf([region]).Places, place => flood.Reached[place]))
        );
    }

    private static Clause Before(Problem problem, string door, string room)
    {
        var formula = Formula.Apply(
            Operator.WeakUntil,
            Formula.Apply(Operator.Not, Formula.Proposition(room)),
            Formula.Proposition(door)
        );
        var rule = new Rule($"{formula}", formula);
        return new Clause(rule, RuleProgress.Begin(new([rule]), problem.Team.Kind, problem.Budget.Cancellation));
    }
}
