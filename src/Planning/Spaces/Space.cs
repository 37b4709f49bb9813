namespace LtlPlan.Planning;

/// <summary>A transition, as a search sees it from its source.</summary>
/// <param name="Transition">A number by which the space knows it again, given its source.</param>
/// <param name="Target">The vertex that it reaches.</param>
/// <param name="Letter">What holds on it, as far as is known: a number of the space's alphabet.</param>
/// <param name="Cost">Zero or more.</param>
/// <param name="Duration">In seconds, which is what breaking a soft rule on it counts.</param>
internal readonly record struct Link(int Transition, int Target, int Letter, double Cost, double Duration)
{
    /// <summary>The number of a link on which the robot stands for as long as it likes. Its duration is 0.</summary>
    public const int Idle = int.MinValue;

    /// <summary>The number of a link on which the robot stands for the link's duration.</summary>
    public const int Wait = Idle + 1;

    public bool IsIdle => Transition == Idle;
}

/// <summary>
/// What a search plans on: a graph whose vertices are numbers from 0, and whose transitions are made and labelled when
/// the search arrives at their source. One serves one thread.
/// </summary>
internal abstract class Space(Alphabet alphabet)
{
    public Alphabet Alphabet { get; } = alphabet;

    /// <summary>Whether the vertices can all be visited, which measuring <see cref="Distances"/> does.</summary>
    public virtual bool IsFinite => true;

    /// <summary>The distances that a search has measured. They may be handed on while they are lower bounds.</summary>
    public Distances? Distances { get; set; }

    /// <summary>Whether those were measured before some transitions closed, and so may guide poorly.</summary>
    public bool HasOldDistances { get; set; }

    /// <summary>How time passes, or null where only the order of transitions matters.</summary>
    public Calendar? Calendar { get; protected init; }

    /// <summary>A rule of the space's own, which no search leaves out; null for none.</summary>
    public RuleHistory? Law { get; init; }

    /// <summary>The transitions that leave a vertex. They may be overwritten by the next call.</summary>
    public abstract ReadOnlySpan<Link> Leaving(int vertex);

    /// <summary>Makes a transition exact, and tells whether that changed its letter or removed it.</summary>
    public abstract bool Correct(int source, in Link link);

    /// <summary>The same for a transition of a route, which knows its time.</summary>
    public virtual bool Correct(Hop hop) => Correct(hop.Source, hop.Link);

    /// <summary>When a link may begin, in rising order. An idle link must also end within the period.</summary>
    public virtual Period[] Departures(int source, in Link link) => Period.Always;

    /// <summary>
    /// Per vertex, a consistent lower bound on the cost of a path that ends with a transition on which a proposition
    /// holds. Null where the space knows of none without searching.
    /// </summary>
    public virtual Func<int, double>? BoundTo(string proposition) => null;

    /// <summary>Vertices at one place share their <see cref="Distances"/>, as the headings at a point may.</summary>
    public virtual int PlaceOf(int vertex) => vertex;

    /// <summary>
    /// The transitions that leave any vertex at a place. Of those with the empty letter it is enough to give the
    /// cheapest to each other place.
    /// </summary>
    public virtual ReadOnlySpan<Link> LeavingPlace(int place) => Leaving(place);

    /// <summary>
    /// A quicker <see cref="Leaving"/> for rules that the empty letter leaves as they are. It may join runs of
    /// transitions with that letter into one link, and leave out those that a path from the vertex before need not
    /// take.
    /// </summary>
    public virtual ReadOnlySpan<Link> Jumps(int before, int vertex) => Leaving(vertex);

    /// <summary>The transitions that a link of <see cref="Jumps"/> stands for.</summary>
    public virtual IEnumerable<Link> Unpack(int source, Link link) => [link];

    /// <summary>What to call a vertex in a plan.</summary>
    public virtual string NameOf(int vertex) => $"{vertex}";
}
