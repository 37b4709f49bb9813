using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// Replaces stretches of a wheeled plan by the direct way between their ends, where that is no longer and turns less.
/// The way is cut into as many transitions, each of which passes the exact check with the same letter, so the plan's
/// word stays as it is.
/// </summary>
/// <param name="space">What was searched.</param>
/// <param name="keepsTime">Whether the way must also be no slower.</param>
internal sealed class Smoother(ActivitySpace space, bool keepsTime)
{
    private const double Rounding = 1e-9;

    private readonly MissionSpace ground = (MissionSpace)space.Ground;

    /// <summary>A transition that breaks a rule stays, since its duration counts.</summary>
    /// <param name="planned">A path or a cycle.</param>
    /// <param name="isLast">Whether nothing follows it, so that it may end with any heading.</param>
    public List<Hop> Smooth(IReadOnlyList<Hop> planned, bool isLast)
    {
        Leg[] legs = [.. planned.Select(hop => new Leg(hop, space.DriveOf(hop.Source, hop.Link), IsDirect: false))];
        double length = LengthOf(legs);
        List<int> corners = [0];
        while (corners[^1] < legs.Length)
        {
            var (count, direct) = Farthest(legs.AsSpan(corners[^1]), isLast);
            direct.CopyTo(legs, corners[^1]);
            corners.Add(corners[^1] + count);
        }

        if (ground.Floor.Lattice.TurnsOnTheSpot && !keepsTime)
        {
            MergeCorners(legs, corners, length - LengthOf(legs));
        }

        return
        [
            .. legs.Select(leg =>
                leg.IsDirect
                    ? leg.Hop with { Link = ground.Shortcut(leg.Hop.Link, leg.Drive), Period = Period.Always[0] }
                    : leg.Hop
            ),
        ];
    }

    private static double LengthOf(IEnumerable<Leg> legs) => legs.Sum(leg => leg.Drive.Length);

    /// <summary>How many of the first legs may be one way: those with one letter, and the one that ends them.</summary>
    private static int StretchOf(ReadOnlySpan<Leg> legs)
    {
        int count = 0;
        while (count < legs.Length && legs[count].MayChange && (count == 0 || legs[count - 1].Letter == legs[0].Letter))
        {
            count++;
        }

        return count;
    }

    /// <summary>The longest direct way over the first legs that halving finds, and the legs that it changes.</summary>
    private (int Count, Leg[] Direct) Farthest(ReadOnlySpan<Leg> legs, bool isLast)
    {
        var (good, best) = (1, Array.Empty<Leg>());
        for (int count = StretchOf(legs), bad = count + 1; bad - good > 1; count = (good + bad) / 2)
        {
            Leg[]? direct = Direct(legs, count, isLast);
            (best, good, bad) = direct is null ? (best, good, count) : (direct, count, bad);
        }

        return (good, best);
    }

    /// <summary>
    /// A robot that turns on the spot does not turn to the roadmap's heading at the end of a way, where the next leg
    /// can begin with the turn that is needed, or there is none.
    /// </summary>
    private Leg[]? Direct(ReadOnlySpan<Leg> legs, int count, bool isLast)
    {
        Lattice lattice = ground.Floor.Lattice;
        var (start, end) = (legs[0].Drive.Start, legs[count - 1].Drive.End);
        Point2 line = end.Position - start.Position;
        State ahead = end with { Heading = Math.Atan2(line.Y, line.X) };
        Leg[]? next =
            !lattice.TurnsOnTheSpot ? null
            : count == legs.Length ? (isLast ? [] : null)
            : legs[count] is { MayChange: true, Drive.Reversing: 0 } leg
                ? Along(lattice.Shortcut(ahead, leg.Drive.End), [leg])
            : null;
        Leg[]? Way(State target, Leg[] after, ReadOnlySpan<Leg> old) =>
            lattice.Shortcut(start, target) is { Length: > 0 } way
            && IsNoWorse([way, .. after.Select(leg => leg.Drive)], old.ToArray())
            && Along(way, old[..count]) is { } direct
                ? [.. direct, .. after]
                : null;
        return (next is null ? null : Way(ahead, next, legs[..(count + next.Length)])) ?? Way(end, [], legs[..count]);
    }

    /// <summary>
    /// Where a robot stops twice to turn round one obstacle, has it stop once, where the lines before and after meet.
    /// That may add the reach of its footprint to the length, and in all no more than smoothing has saved.
    /// </summary>
    private void MergeCorners(Leg[] legs, List<int> corners, double saved)
    {
        for (int i = 0; i + 3 < corners.Count; i++)
        {
            var (first, second, third, end) = (corners[i], corners[i + 1], corners[i + 2], corners[i + 3]);
            double allowed = Math.Min(saved, ground.Floor.Lattice.Body.Reach);
            if (
                StretchOf(legs.AsSpan(first..end)) == end - first
                && Merged(legs[first..end], second - first, third - first, allowed) is { } merged
            )
            {
                saved -= LengthOf(merged) - LengthOf(legs[first..end]);
                merged.CopyTo(legs, first);
                corners.RemoveAt(i-- + 1);
            }
        }
    }

    /// <summary>Three ways without the second, or null if that is blocked or adds more than some metres.</summary>
    private Leg[]? Merged(Leg[] legs, int second, int third, double allowed)
    {
        var (start, end) = (legs[0].Drive.Start, legs[^1].Drive.End);
        Point2 coming = legs[second].Drive.Start.Position - start.Position,
            going = end.Position - legs[third].Drive.Start.Position;
        double stretch = (end.Position - start.Position).Cross(going) / coming.Cross(going);
        if (!(stretch > 1) || !double.IsFinite(stretch))
        {
            return null;
        }

        var (x, y) = start.Position + (coming * stretch);
        var corner = new State(x, y, Math.Atan2(coming.Y, coming.X));
        return
            ground.Floor.Lattice.Shortcut(start, corner) is { } before
            && ground.Floor.Lattice.Shortcut(corner, end) is { Length: > 0 } after
            && before.Length + after.Length <= LengthOf(legs) + allowed
            && before.Turning + after.Turning <= legs.Sum(leg => leg.Drive.Turning) + Rounding
            && Along(before, legs.AsSpan(..third)) is { } first
            && Along(after, legs.AsSpan(third..)) is { } last
            ? [.. first, .. last]
            : null;
    }

    private bool IsNoWorse(Drive[] drives, Leg[] old)
    {
        bool IsWorseIn(Func<Drive, double> measure) =>
            drives.Sum(measure) > old.Sum(leg => measure(leg.Drive)) + Rounding;
        return !IsWorseIn(Lattice.Cost)
            && !IsWorseIn(drive => drive.Reversing)
            && !(keepsTime && IsWorseIn(drive => drive.Duration));
    }

    /// <summary>
    /// Some legs with equal pieces of a way as their drives, if that is clear and keeps their letters. Where the last
    /// has a letter of its own, it keeps its duration too, as far as the way lasts.
    /// </summary>
    private Leg[]? Along(Drive? way, ReadOnlySpan<Leg> old)
    {
        if (way is null || ground.LetterOf(way, way.End.Position) is null)
        {
            return null;
        }

        Leg[] legs = old.ToArray();
        int alike = legs[^1].Letter == legs[0].Letter ? legs.Length : legs.Length - 1;
        double shared = way.Duration - (alike == legs.Length ? 0 : Math.Min(legs[^1].Drive.Duration, way.Duration / 2));
        for (int i = legs.Length - 1; i >= 0; i--)
        {
            Drive piece = way.Part(shared * i / alike, i == alike ? way.Duration : shared * (i + 1) / alike);
            if (space.LetterOf(piece, legs[i].Hop.Source == space.Start) != legs[i].Letter)
            {
                return null;
            }

            legs[i] = legs[i] with { Drive = piece, IsDirect = true };
        }

        return legs;
    }

    /// <summary>A transition and its drive, which is no longer the roadmap's if it is direct.</summary>
    private readonly record struct Leg(Hop Hop, Drive Drive, bool IsDirect)
    {
        public int Letter => Hop.Link.Letter;

        public bool MayChange => Hop.Arrow.Breach is null && Polisher.IsPlainDrive(Hop);
    }
}
