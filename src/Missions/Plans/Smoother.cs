using LtlPlan.Planning;

namespace LtlPlan.Missions;

/// <summary>
/// Replaces stretches of a wheeled plan by the direct way between their ends, where that is no longer and turns less.
/// The way is cut into as many transitions, each of which passes the exact check with the same letter, so the plan's
/// word stays as it is.
/// </summary>
internal sealed class Smoother(MissionSpace space, MissionCost cost)
{
    private const double Rounding = 1e-9;

    private readonly Lattice lattice = space.Floor.Lattice;

    /// <summary>Changes the drives of some steps, and tells whether it changed any.</summary>
    public bool Smooth(SystemStep[] steps, Drive[] drives)
    {
        bool changed = false;
        for (int first = 0, end; first < steps.Length; first = end)
        {
            for (end = first + 1; end < steps.Length && AreAlike(steps[first], steps[end]);)
            {
                end++;
            }

            for (int from = first; from < end - 1;)
            {
                Drive[]? direct = Farthest(drives.AsSpan(from..end).ToArray(), steps[first].Labels);
                direct?.CopyTo(drives, from);
                (from, changed) = (from + (direct?.Length ?? 1), changed || direct is not null);
            }
        }

        return changed;
    }

    /// <summary>A step that breaks a rule stays, since its duration counts.</summary>
    private static bool AreAlike(SystemStep a, SystemStep b) =>
        ReferenceEquals(a.Labels, b.Labels)
        && a.Breaks.Count + b.Breaks.Count == 0
        && Math.Min(a.Transition, b.Transition) > int.MinValue / 2;

    /// <summary>
    /// The longest direct way from the start of some drives that doubling and halving find, in pieces.
    /// </summary>
    private Drive[]? Farthest(Drive[] drives, IReadOnlyList<string> labels)
    {
        Drive[]? best = null;
        for (int good = 1, bad = drives.Length + 1, count = drives.Length; bad - good > 1; count = (good + bad) / 2)
        {
            Drive[]? direct = Direct(drives[..count], labels);
            (best, good, bad) = direct is null ? (best, good, count) : (direct, count, bad);
        }

        return best;
    }

    private Drive[]? Direct(Drive[] drives, IReadOnlyList<string> labels)
    {
        Drive? way = lattice.Shortcut(drives[0].Start, drives[^1].End);
        if (
            way is null
            || way.Length == 0
            || Lattice.Cost(way) > drives.Sum(Lattice.Cost) + Rounding
            || (cost == MissionCost.Time && way.Duration > drives.Sum(drive => drive.Duration) + Rounding)
            || way.Reversing > drives.Sum(drive => drive.Reversing) + Rounding
        )
        {
            return null;
        }

        if (space.LetterOf(way, way.End.Position) is not { } whole || space.Alphabet[whole].Except(labels).Any())
        {
            return null;
        }

        Drive[] pieces =
        [
            .. drives.Select(
                (_, i) => way.Part(way.Duration * i / drives.Length, way.Duration * (i + 1) / drives.Length)
            ),
        ];
        return pieces.All(piece =>
            space.RegionsOn(piece) is { } letter && ReferenceEquals(space.Alphabet[letter], labels)
        )
            ? pieces
            : null;
    }
}
