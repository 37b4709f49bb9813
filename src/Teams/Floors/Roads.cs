using LtlPlan.Abstraction;
using LtlPlan.Missions;
using LtlPlan.Planning;

namespace LtlPlan.Teams;

/// <summary>One robot's way from a place to the next. Its letters are sets of regions.</summary>
/// <param name="Target">The place that it reaches.</param>
/// <param name="Motion">Equal for ways that go on in the same direction.</param>
/// <param name="Letter">The regions that surely hold at some time on it.</param>
/// <param name="Touched">The regions that may.</param>
/// <param name="Length">How far the reference point travels, and a trace of the turning.</param>
/// <param name="Seconds">How long that takes.</param>
internal readonly record struct Road(int Target, int Motion, int Letter, int Touched, double Length, double Seconds);

/// <summary>From a time on, a robot is in other regions.</summary>
internal readonly record struct Change(double Time, int Letter);

/// <summary>The places that robots of one model can reach on the empty floor, and the roads between them.</summary>
internal abstract class Roads(Mission mission, Alphabet letters)
{
    private Road[] roads = [];
    private (int[], Road[])? reversed;
    private int[] first = [],
        standing = [];

    /// <summary>The mission of one of these robots.</summary>
    public Mission Mission => mission;

    public Alphabet Letters => letters;

    public double Speed => mission.Robot.TopSpeed;

    /// <summary>The places at which the robots start.</summary>
    public int[] Starts { get; protected init; } = [];

    public int Count { get; private set; }

    public int RoadCount { get; private set; }

    /// <summary>More than any letter of a place or a road.</summary>
    public int LetterCount { get; private set; }

    /// <summary>The roads that end at each place, each with its source in place of its target.</summary>
    public (int[] First, Road[] Roads) Reversed => reversed ??= Reverse();

    public ref readonly Road this[int road] => ref roads[road];

    /// <summary>The roads that leave a place have the numbers from its first to the next place's.</summary>
    public int FirstOf(int place) => first[place];

    /// <summary>The regions that hold for a robot that stands at a place.</summary>
    public int LetterAt(int place) => standing[place];

    /// <summary>A place in the world.</summary>
    public abstract State StateOf(int place);

    /// <summary>A road in the world.</summary>
    public abstract Trajectory PathOf(int source, int road);

    /// <summary>A road's plain length.</summary>
    public virtual double LengthOf(int source, int road) => this[road].Length;

    /// <summary>The length that a road counts on top of its own for being driven backwards.</summary>
    public virtual double Surcharge(in Road road) => 0;

    /// <summary>The heading that a robot which turns in no time takes at a place, for a pose there; or null.</summary>
    public virtual double? FacingAt(int place) => null;

    /// <summary>How the regions change along a road, by the time since its beginning.</summary>
    public abstract Change[] ChangesOn(int source, int road);

    /// <summary>Adds the next place. Its roads follow.</summary>
    protected void AddPlace(int letter)
    {
        (Growing.At(ref standing, Count), LetterCount) = (letter, Math.Max(LetterCount, letter + 1));
        Growing.At(ref first, ++Count) = RoadCount;
    }

    protected void AddRoad(in Road road)
    {
        Growing.At(ref roads, RoadCount) = road;
        (first[Count], LetterCount) = (++RoadCount, Math.Max(LetterCount, Math.Max(road.Letter, road.Touched) + 1));
    }

    private (int[], Road[]) Reverse()
    {
        var (ends, incoming) = (new int[Count + 1], new Road[RoadCount]);
        for (int road = 0; road < RoadCount; road++)
        {
            ends[roads[road].Target]++;
        }

        for (int place = 0; place < Count; place++)
        {
            ends[place + 1] += ends[place];
        }

        for (int place = 0; place < Count; place++)
        {
            for (int road = first[place]; road < first[place + 1]; road++)
            {
                incoming[--ends[roads[road].Target]] = roads[road] with { Target = place };
            }
        }

        return (ends, incoming);
    }
}
