namespace LtlPlan.Planning;

/// <summary>A transition system as a space.</summary>
internal sealed class SystemSpace(ITransitionSystem system) : Space(new Alphabet(system.Propositions))
{
    private Link[] links = [];

    public override bool IsFinite => system is not IOpenSystem { IsFinite: false };

    public override ReadOnlySpan<Link> Leaving(int vertex)
    {
        Span<ulong> letter = stackalloc ulong[Alphabet.Words];
        int count = 0;
        foreach (int transition in system.Outgoing(vertex))
        {
            system.ReadLetter(transition, letter);
            Growing.At(ref links, count++) = new Link(
                transition,
                system.Target(transition),
                Alphabet.Number(letter),
                system.Cost(transition),
                system.Duration(transition)
            );
        }

        return links.AsSpan(0, count);
    }

    public override bool Correct(int source, in Link link)
    {
        bool changed = system.Correct(link.Transition);
        Distances = changed ? null : Distances;
        return changed;
    }

    public override string NameOf(int vertex) => system is IOpenSystem named ? named.NameOf(vertex) : $"{vertex}";
}

/// <summary>A system whose vertices have names, and are numbered as they come.</summary>
internal interface IOpenSystem
{
    /// <summary>Whether there is known to be a last one.</summary>
    bool IsFinite { get; }

    string NameOf(int vertex);
}
