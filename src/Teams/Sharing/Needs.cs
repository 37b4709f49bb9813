using LtlPlan.Workspace;

namespace LtlPlan.Teams;

/// <summary>What it takes to bring a letter about.</summary>
internal static class Needs
{
    /// <summary>
    /// Who must be where, for the letter as some clauses read it. One robot serves regions that overlap.
    /// </summary>
    public static Need[] Of(Problem problem, HashSet<string> letter, Clause[] clauses)
    {
        Atom[] atoms = [.. letter.Order(StringComparer.Ordinal).Select(name => problem.Atoms[name])];
        List<Need> needs =
        [
            .. atoms
                .Where(atom => atom.Robot is not (Atom.Anyone or Atom.Time))
                .GroupBy(atom => atom.Robot, atom => atom.Region, (robot, regions) => new Need(robot, [.. regions])),
        ];
        ILookup<string, int> barred = clauses
            .SelectMany(clause => clause.Guarded)
            .Except(letter)
            .Select(name => problem.Atoms[name])
            .ToLookup(atom => atom.Region, atom => atom.Robot);
        foreach (var (_, region) in atoms.Where(atom => atom.Robot == Atom.Anyone))
        {
            Need Joined(Need need) =>
                need with
                {
                    Regions = [.. need.Regions.Union([region])],
                    Barred = [.. need.Barred.Union(barred[region].Where(robot => robot >= 0))],
                };
            bool CanHost(Need need) =>
                problem
                    .Candidates(need.Robot)
                    .Except(Joined(need).Barred)
                    .DistinctBy(robot => problem.Terrains[robot])
                    .Any(robot => problem.Terrains[robot].SpotOf(Joined(need).Regions).Places is not []);
            int host = needs.FindIndex(CanHost);
            if (host >= 0)
            {
                needs[host] = Joined(needs[host]);
            }
            else
            {
                needs.Add(Joined(new Need(Atom.Anyone, [])));
            }
        }

        return [.. needs];
    }

    /// <summary>
    /// Whether the team may be able to meet some needs at once, given each one's offers: there are robots enough,
    /// places enough in each region, and room for any two.
    /// </summary>
    public static bool Fit(Problem problem, Offer[][] needs)
    {
        IEnumerable<Spot> Spots(IEnumerable<Offer> offers) => offers.Select(offer => offer.Spot).Distinct();
        bool HaveRoom(Spot one, Spot other) =>
            one.Places.Any(p =>
                other.Places.Any(q =>
                    !Separation.Meet(
                        one.Terrain.Roads.Mission.Robot.Body,
                        one.Terrain.Roads.StateOf(p).Pose,
                        other.Terrain.Roads.Mission.Robot.Body,
                        other.Terrain.Roads.StateOf(q).Pose,
                        Sweep.Tolerance
                    )
                )
            );
        return needs.Length <= problem.Count
            && !Array.Exists(needs, offers => offers is [])
            && needs
                .GroupBy(offers => offers[0].Spot)
                .All(alike => Spots(alike.SelectMany(all => all)).Sum(spot => spot.Places.Length) >= alike.Count())
            && (
                problem.OnGrid
                || needs
                    .Index()
                    .All(one =>
                        needs
                            .Take(one.Index)
                            .All(other => Spots(one.Item).Any(a => Spots(other).Any(b => HaveRoom(a, b))))
                    )
            );
    }

    /// <summary>The times from now on at which robots may arrive for the letter, by the clocks in it.</summary>
    public static Interval[] WindowsOf(Problem problem, HashSet<string> letter) =>
        letter
            .Select(problem.Rules.Clocks.GetValueOrDefault)
            .OfType<Signal>()
            .Aggregate(new[] { Interval.All }, (windows, clock) =>
                [
                    .. from window in windows
                    from period in clock.Periods
                    let common = window.Clip(period with { Min = period.Min + (problem.OnGrid ? 1 : 0) })
                    where !common.IsEmpty && common.Max > 0
                    select common,
                ]
            );
}
