using LtlPlan.Ltl.Syntax;

namespace LtlPlan.Teams;

/// <summary>What it costs a robot to be in some regions, by the invariants that it would break all by itself.</summary>
internal static class Penalties
{
    // A second of violation counts as this many seconds of detour, and as so many times more for each priority above.
    private const float Least = 512,
        PerPriority = 32;

    // Larger tolls would swamp the lengths that they are added to.
    private const int MaxRank = 2;

    /// <summary>Per letter, the toll for a second in it; infinite where a hard rule forbids it.</summary>
    public static float[] Of(Problem problem, int robot, int letters)
    {
        var invariants = problem
            .Rules.Invariants.Where(i => i.Clause.Rule.Propositions.Any(p => problem.Atoms[p].Concerns(robot)))
            .ToArray();
        int[] priorities =
        [
            .. problem.Rules.Invariants.Select(i => i.Clause.Whole.Priority).OfType<int>().Distinct().OrderDescending(),
        ];
        float TollOf(int? priority) =>
            priority is { } soft
                ? Least * MathF.Pow(PerPriority, Math.Min(MaxRank, Array.IndexOf(priorities, soft)))
                : float.PositiveInfinity;
        return
        [
            .. Enumerable
                .Range(0, letters)
                .Select(letter =>
                    invariants
                        .Where(invariant => Breaks(problem, invariant.Condition, robot, letter))
                        .Sum(invariant => TollOf(invariant.Clause.Whole.Priority))
                ),
        ];
    }

    /// <summary>Whether a rule is an invariant that some robot can break alone, so that tolls stand for it.</summary>
    public static bool Covers(Problem problem, Clause clause) =>
        Shapes.Invariant(clause.Rule) is { } condition
        && problem.Robots.Any(robot =>
            Enumerable
                .Range(0, problem.Terrains[robot].Roads.LetterCount)
                .Any(letter => Breaks(problem, condition, robot, letter))
        );

    private static bool Breaks(Problem problem, Formula condition, int robot, int letter) =>
        Shapes.ValueOf(condition, name => problem.Atoms[name] is var atom
            && atom.Concerns(robot)
            && problem.Letters[letter].Contains(atom.Region)
                ? true
            : atom.Robot == robot || atom.Robot == Atom.Gone ? false
            : null) == false;
}
