using LtlPlan.Teams;

namespace LtlPlan.Reports;

/// <summary>The story of a team: its path, and one lap of its cycle.</summary>
internal static class TeamStory
{
    public static Story Of(TeamResult result, string title, double detail)
    {
        TeamPlan? plan = result.Plan;
        double end = (plan?.Seconds + plan?.CycleSeconds) ?? 0;
        return new Story(
            title,
            TeamStage.Outcome(result),
            result.Found,
            TeamStage.Of(result.Team, plan, detail),
            0,
            end
        )
        {
            Notes =
            [
                .. result.Warnings,
                .. plan?.RulesAtRisk.Select(rule => $"At risk if robots run late: {rule.Name}") ?? [],
            ],
            Propositions = result.Team.Rules.Propositions,
            Rules = plan is null ? result.Team.Rules.Rules : [.. plan.Clauses.Select(clause => clause.Rule)],
            Beats = plan is null ? [] : BeatsOf(plan),
            Lanes =
            [
                .. plan?.Robots.Select((robot, i) => new Lane(robot.Name, TeamStage.Colour(i), SpellsOf(robot, end)))
                    ?? [],
            ],
            Series = [],
            Timings = [new("plan and check", [result.Elapsed])],
            Culprits = [.. result.Obstruction?.Rules.Select(rule => rule.Name) ?? []],
            GivenUp = [.. plan?.Broken.Where(broken => broken.GivenUp).Select(broken => broken.Rule.Name) ?? []],
            CycleFrom =
                plan?.CycleSeconds > 0 ? plan.Steps.MinBy(step => Math.Abs(step.From - plan.Seconds))!.From : null,
        };
    }

    private static Beat[] BeatsOf(TeamPlan plan)
    {
        ILookup<int, string> broken = plan
            .Broken.SelectMany(rule => rule.Steps, (rule, step) => (step, rule.Rule.Name))
            .ToLookup(each => each.step, each => each.Name);
        string?[][] awaited = [.. plan.Clauses.Select((_, clause) => plan.AwaitedBy(clause))];
        return
        [
            .. plan.Steps.Select(
                (step, i) =>
                    new Beat(step.From, step.Until, [.. step.Labels], [.. awaited.Select(c => c[i])], [.. broken[i]])
            ),
        ];
    }

    private static List<Spell> SpellsOf(RobotPlan robot, double end)
    {
        double[] changes = Array.ConvertAll(robot.Whereabouts, each => each.From),
            times =

            [
                .. robot
                    .Course.Moves.SelectMany(move => new[] { move.Start, move.End })
                    .Concat(changes)
                    .Append(end)
                    .Order(),
            ];
        List<Spell> spells = [];
        foreach (var (from, until) in times.Zip(times.Skip(1)).Where(span => span.Second - span.First > 1e-6))
        {
            double middle = (from + until) / 2;
            string regions = Lettering.Shorten(
                string.Join(", ", robot.Whereabouts[Trip.IndexAt(changes, middle)].Regions),
                40
            );
            var spell = new Spell(from, until, robot.Course.TopSpeed(middle, middle) > 0, regions);
            if (spells is [.., var last] && (last.Drives, last.Regions) == (spell.Drives, regions))
            {
                spells[^1] = last with { Until = until };
            }
            else
            {
                spells.Add(spell);
            }
        }

        return spells;
    }
}
