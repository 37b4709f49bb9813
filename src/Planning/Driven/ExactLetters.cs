using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Planning;

/// <summary>The beginning of a letter, which has been driven.</summary>
/// <param name="Motion">The motion so far.</param>
/// <param name="Touched">Which of which proposition's contacts it touched, in the scenes that it met.</param>
/// <param name="Ticks">The letter with only the bits of its ticks so far.</param>
internal sealed record OpenLetter(Chain Motion, HashSet<(int Proposition, int Contact)> Touched, ulong[] Ticks);

/// <summary>Labels trajectories in one scene by exact geometry, where the first letter may have been begun.</summary>
internal sealed class ExactLetters
{
    private readonly DrivenWord word;
    private readonly Scene scene;
    private readonly OpenLetter? open;
    private readonly Proposition[] meanings,
        continued;
    private readonly ulong[] bits;

    public ExactLetters(DrivenWord word, OpenLetter? open, Scene scene)
    {
        (this.word, this.open, this.scene, bits) = (word, open, scene, new ulong[word.Alphabet.Words]);
        meanings = [.. word.Names.Select(name => scene[name])];
        continued = open is null ? meanings : [.. meanings.Select((meaning, p) => Continued(meaning, p, open))];
    }

    /// <summary>The letter that ends with a trajectory.</summary>
    /// <param name="trajectory">The motion.</param>
    /// <param name="continues">Whether it goes on from the letter that has been begun, if there is one.</param>
    /// <param name="whole">Whether to read on after a proposition that the hard rules never allow.</param>
    public int Of(Trajectory trajectory, bool continues, bool whole)
    {
        var sweep = new Sweep(word.Body, trajectory);
        Trajectory all = continues && open is not null ? new Chain(open.Motion, trajectory) : trajectory;
        Proposition[] read = continues ? continued : meanings;
        Array.Clear(bits);
        foreach (var (p, isForbidden) in word.ReadingOrder)
        {
            if (read[p].HoldsOn(all, sweep))
            {
                bits[p >> 6] |= 1UL << p;
                if (isForbidden && !whole)
                {
                    return word.Number(bits);
                }
            }
        }

        AddTicks(trajectory, continues, bits);
        return word.Number(bits);
    }

    /// <summary>Sets the bits of the ticks of the letter that ends with a trajectory.</summary>
    public void AddTicks(Trajectory trajectory, bool continues, Span<ulong> letter)
    {
        OpenLetter? begun = continues ? open : null;
        for (int i = 0; i < begun?.Ticks.Length; i++)
        {
            letter[i] |= begun.Ticks[i];
        }

        word.Ticks.Read(trajectory, begun?.Motion.Duration ?? 0, word, scene, letter);
    }

    /// <summary>The open letter after some more of it has been driven in this scene.</summary>
    public OpenLetter After(Trajectory driven)
    {
        var sweep = new Sweep(word.Body, driven);
        HashSet<(int, int)> touched = [.. open?.Touched ?? []];
        for (int p = 0; p < meanings.Length; p++)
        {
            foreach (var (c, region) in meanings[p].Contacts.Index())
            {
                if (!touched.Contains((p, c)) && region.IsTouchedBy(sweep))
                {
                    touched.Add((p, c));
                }
            }
        }

        ulong[] ticks = new ulong[bits.Length];
        AddTicks(driven, continues: true, ticks);
        return new OpenLetter(open is null ? new Chain(driven) : new Chain(open.Motion, driven), touched, ticks);
    }

    private static Proposition Continued(Proposition meaning, int p, OpenLetter open)
    {
        Region[] touched = [.. meaning.Contacts.Where((_, c) => open.Touched.Contains((p, c)))];
        return meaning.Given(region => touched.Contains(region) ? true : null);
    }
}
