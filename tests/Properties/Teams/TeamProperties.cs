using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Teams;
using LtlPlan.Testing;

namespace LtlPlan.Properties.Teams;

public class TeamProperties
{
    private static readonly Gen<string> AnyFormula = Formulas
        .Future(["a", "r1.b", "r2.c"])
        .Select(formula => $"F b & ({formula})");

    private static readonly Gen<string> ToFinish = Gen.Elements(
        "F a & F b & F c",
        "F(r1.a & r2.b)",
        "F(a & b) & F r1.c",
        "(!r2.a U r1.b) & F r2.a",
        "F(a & F(b & F c))",
        "F r1.a & F r2.a & G !r1.b",
        "FG r1.a & FG r2.b & F c",
        "F r1.a & G(r1.a -> r2.b)",
        "F(a & X X b)",
        "F[0..3] a & F r2.b"
    );

    private static readonly Gen<string> ToRepeat = Gen.Elements(
        "GF a & GF b & GF c",
        "GF r1.a & GF r1.b & GF r2.a",
        "GF(r1.a & r2.b) & GF r2.c",
        "GF r1.a & G(r1.a -> X(!r1.a U r1.b))",
        "GF a & GF b & G !(a & b) & G !r1.c",
        "FG r1.a & GF b & GF c",
        "F r2.c & GF r1.a & G(a -> F b)",
        "GF r1.a & GF !a & GF(b & !c)"
    );

    // Each is about places of its own, so any of them can be kept together on an open floor.
    private static readonly string[] FinishParts =
    [
        "F a & F b & F r3.c",
        "F(r1.d & r2.e)",
        "(!r2.f U r1.g) & F r2.f",
        "F(h & F(i & F r4.h))",
        "F(j & k)",
        "G !l",
        "F r5.m & G(r5.m -> r6.n)",
        "FG r7.o",
        "F p & G(p -> F q)",
        "F r8.r & G(r8.r -> X(!r8.r U r8.s))",
        "F r1.t & F r2.u & G !(r1.t & r2.u)",
        "F[20..60s] v & G[0..9s] !v",
        "F(G[0..3s] w & F v)",
    ];

    private static readonly string[] RepeatParts =
    [
        "GF a & GF b & GF r3.c",
        "GF(r1.d & r2.e)",
        "(!r2.f U r1.g) & GF r2.f",
        "GF(h & F i) & F r4.h",
        "GF(j & k)",
        "FG !l",
        "FG r7.o",
        "GF p & G(p -> F q)",
        "GF r8.r & G(r8.r -> X(!r8.r U r8.s))",
        "GF t & GF !t",
        "GF G[0..3s] r9.u & GF r9.v & F[0..60s] w",
    ];

    [Property(MaxTest = 40)]
    public Property Two_robots_finish_as_cheaply_as_by_brute_force() =>
        MatchesBruteForce(GridTeam.Random(4, 3, 2, 3, false, Gen.OneOf(ToFinish, AnyFormula), QueryKind.Finish));

    [Property(MaxTest = 15)]
    public Property Three_robots_finish_as_cheaply_as_by_brute_force() =>
        MatchesBruteForce(GridTeam.Random(3, 3, 3, 3, false, ToFinish, QueryKind.Finish));

    [Property(MaxTest = 30)]
    public Property Two_robots_repeat_as_cheaply_as_by_brute_force() =>
        MatchesBruteForce(GridTeam.Random(4, 3, 2, 3, false, ToRepeat, QueryKind.Repeat));

    [Property(MaxTest = 10)]
    public Property Three_robots_repeat_as_cheaply_as_by_brute_force() =>
        MatchesBruteForce(GridTeam.Random(3, 3, 3, 3, false, ToRepeat, QueryKind.Repeat));

    [Property(MaxTest = 10)]
    public Property A_large_team_finishes_lawfully_even_when_it_runs_late() => IsLawful(FinishParts, QueryKind.Finish);

    [Property(MaxTest = 10)]
    public Property A_large_team_repeats_lawfully_even_when_it_runs_late() => IsLawful(RepeatParts, QueryKind.Repeat);

    [Property]
    public Property An_assignment_costs_the_least_of_all() =>
        Prop.ForAll(Gen.Choose(-3, 20).ArrayOf(5).ArrayOf(4).ToArbitrary(), costs =>
        {
            int Least(int row, int[] free) =>
                row == costs.Length
                    ? 0
                    : free.Min(column => costs[row][column] + Least(row + 1, [.. free.Except([column])]));
            int[] columns = Assignment.Solve(4, 5, (row, column) => costs[row][column]);
            Assert.Distinct(columns);
            Assert.Equal(Least(0, [0, 1, 2, 3, 4]), costs.Zip(columns, (row, column) => row[column]).Sum());
        });

    [Property(MaxTest = 15)]
    public Property What_was_executed_and_what_is_replanned_after_a_drop_out_finish_the_task_together() =>
        Prop.ForAll(
            GridTeam
                .Random(
                    9,
                    9,
                    7,
                    6,
                    true,
                    Gen.Constant("F(a & F b) & F c & (!d U e) & F d & F(r1.f & a)"),
                    QueryKind.Finish
                )
                .ToArbitrary(),
            Gen.Choose(1, 9).ToArbitrary(),
            (drawn, tenths) =>
            {
                var planner = new TeamPlanner(drawn.ToTeam());
                TeamResult first = planner.Plan();
                int steps = (int)(first.Plan!.Seconds * tenths / 10);
                planner.Execute(first.Plan, steps);
                planner.Drop("r2", staysInTheWay: false);
                TeamResult rest = planner.Plan();

                Assert.True(rest.Found, $"{rest}");
                Assert.Equal(6, rest.Plan.Robots.Count);
                HashSet<string>[] word =
                [
                    .. new Referee(first.Team, first.Plan).PathWord()[..steps],
                    .. new Referee(rest.Team, rest.Plan).PathWord(),
                ];
                Assert.True(Semantics.HoldsOnTrace(Formula.Parse(drawn.Rules), word));
            }
        );

    /// <summary>
    /// The method for large teams runs too, with no room for the exact search, and must claim nothing false.
    /// </summary>
    private static Property MatchesBruteForce(Gen<GridTeam> teams) => Prop.ForAll(teams.ToArbitrary(), drawn =>
        {
            var oracle = new JointBruteForce(
                drawn.Free.ToHashSet(),
                drawn.Starts,
                drawn.Labels,
                drawn.Cost == MissionCost.Time
            );
            var task = Formula.Parse(drawn.Rules);
            (int Cycle, int Path)? best =
                drawn.Kind == QueryKind.Repeat ? oracle.Repeat(task)
                : oracle.Finish(task) is { } least ? (0, least)
                : null;
            TeamResult result = drawn.ToTeam().Plan();

            Assert.Equal(best is not null, result.Found);
            Assert.Equal(best is null, result.Proven);
            TeamResult shared = drawn.ToTeam().Plan(new TeamSettings { MaxProductStates = 1 });
            Assert.False(best is null ? shared.Found : shared.Proven);
            if (shared.Found)
            {
                TeamPlan rough = Referee.Check(shared);
                var (cost, optimum) =
                    drawn.Kind == QueryKind.Repeat
                        ? (rough.CycleCost, best!.Value.Cycle)
                        : (rough.Cost, best!.Value.Path);
                Assert.InRange(optimum, rough.Optimal ? cost : rough.LowerBound, cost);
            }

            if (best is var (cycle, path))
            {
                TeamPlan plan = Referee.Check(result);
                Assert.True(plan.Optimal);
                Assert.Equal(cycle, plan.CycleCost);

                // The path to a lap may leave to the first lap what the oracle's path does itself.
                Assert.InRange(plan.Cost, drawn.Kind == QueryKind.Repeat ? 0 : path, path);
            }
        });

    private static Property IsLawful(string[] parts, QueryKind kind) =>
        Prop.ForAll(
            GridTeam
                .Random(
                    13,
                    11,
                    12,
                    23,
                    true,
                    Gen.SubListOf(parts).Select(some => string.Join('\n', some.Append(parts[0]).Distinct())),
                    kind
                )
                .ToArbitrary(),
            drawn => Assert.NotEmpty(Referee.Check(drawn.ToTeam().Plan(), delayedRuns: 2).Steps)
        );
}
