using LtlPlan.Planning;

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
    public List<Hop> Smooth(IReadOnlyList<Hop> planned)
    {
        Hop[] hops = [.. planned];
        Drive[] drives = Array.ConvertAll(hops, hop => space.DriveOf(hop.Source, hop.Link));
        for (int first = 0, end; first < hops.Length; first = end)
        {
            for (
                end = first + 1;
                end < hops.Length && hops[first].Arrow.Breach is null && Polisher.AreAlike(hops[first], hops[end]);

            )
            {
                end++;
            }

            for (int from = first; from < end - 1;)
            {
                Drive[] direct = Farthest(drives[from..end], hops[from]) ?? [];
                for (int i = 0; i < direct.Length; i++)
                {
                    Hop hop = hops[from + i];
                    hops[from + i] = hop with
                    {
                        Link = ground.Shortcut(hop.Link, direct[i]),
                        Period = Period.Always[0],
                    };
                }

                from += Math.Max(1, direct.Length);
            }
        }

        return [.. hops];
    }

    /// <summary>The longest direct way from the start of some drives that halving finds, in pieces.</summary>
    private Drive[]? Farthest(Drive[] drives, Hop first)
    {
        Drive[]? best = null;
        for (int good = 1, bad = drives.Length + 1, count = drives.Length; bad - good > 1; count = (good + bad) / 2)
        {
            Drive[]? direct = Direct(drives[..count], first);
            (best, good, bad) = direct is null ? (best, good, count) : (direct, count, bad);
        }

        return best;
    }

    private Drive[]? Direct(Drive[] drives, Hop first)
    {
        if (ground.Floor.Lattice.Shortcut(drives[0].Start, drives[^1].End) is not { Length: > 0 } way)
        {
            return null;
        }

        bool IsWorseIn(Func<Drive, double> measure) => measure(way) > drives.Sum(measure) + Rounding;
        if (
            IsWorseIn(Lattice.Cost)
            || IsWorseIn(drive => drive.Reversing)
            || (keepsTime && IsWorseIn(drive => drive.Duration))
            || ground.LetterOf(way, way.End.Position) is null
        )
        {
            return null;
        }

        Drive[] pieces =
        [
            .. drives.Select(
                (_, i) => way.Part(way.Duration * i / drives.Length, way.Duration * (i + 1) / drives.Length)
            ),
        ];
        return pieces
            .Index()
            .All(piece =>
                space.LetterOf(piece.Item, piece.Index == 0 && first.Source == space.Start) == first.Link.Letter
            )
            ? pieces
            : null;
    }
}
