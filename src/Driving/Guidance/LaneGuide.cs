using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>The middle of a lane at one time.</summary>
/// <param name="Time">In seconds.</param>
/// <param name="S">The length along the path.</param>
/// <param name="Speed">The rear axle's, in m/s.</param>
/// <param name="Offset">To the left of the path, in metres.</param>
internal readonly record struct Station(double Time, double S, double Speed, double Offset);

/// <summary>
/// The cost-to-go of a roadmap's query: the way through traffic, from lane's middle to lane's middle, that loses least
/// against the course's pace. It looks past the roadmap's horizon, and knows obstacles but no rules.
/// </summary>
internal sealed class LaneGuide
{
    // The way has this many legs. Each but the first lasts this many seconds.
    private const int Legs = 5;
    private const double LegSeconds = 2;

    // The search is over after testing this many legs, with the longest way so far.
    private const int MaxTests = 100;

    // A leg costs 1 per m/s off the pace at its end, and this per lane beside the path, times the course's lane cost.
    // Each counts a share of the one before.
    private const double LanesCost = 2,
        Discount = 0.9;

    // A change of lane costs more if it is put off, since only the first leg is steered exactly.
    private static readonly double[] ChangeCosts = [2, 4, 6, 6, 6];

    // Cells smear a moving car over a slice of time, so later legs keep this many seconds clear ahead and behind.
    private const double Smear = 0.25;

    // In m/s², where null is the course's pace. Those after the first few are not combined with a change of lane.
    private static readonly double?[] Accelerations = [null, 0, -1.25, -2.5, -5, -8];
    private const int WhileChanging = 3;

    private readonly LaneGoal goal;
    private readonly Station[] way;

    /// <summary>Searches from a state, with a first leg of some seconds.</summary>
    public LaneGuide(LaneGoal goal, Region obstacles, State start, Station from, double seconds)
    {
        this.goal = goal;
        var root = new Leg(null, from, 0, 0, 0) { End = start };
        Leg[] firsts = [.. Onward(root, seconds).OrderBy(leg => leg.Bound)];
        List<Station> stations = [];
        for (Leg? leg = Search(firsts, obstacles, start.Speed) ?? firsts[0]; leg is not null; leg = leg.Before)
        {
            stations.Insert(0, leg.To);
        }

        (way, Firsts) = ([.. stations], [.. firsts.Select(leg => leg.To).Prepend(stations[1]).Distinct()]);
    }

    /// <summary>Where the way's first leg ends, and then where all others would, cheapest first.</summary>
    public Station[] Firsts { get; }

    private Course Course => goal.Course;

    /// <summary>The station that is nearest in time, carried on to that time at its speed.</summary>
    public Station At(double time)
    {
        Station near = way[Math.Clamp(1 + (int)Math.Round((time - way[1].Time) / LegSeconds), 1, way.Length - 1)];
        return near with { Time = time, S = near.S + (near.Speed * (time - near.Time)) };
    }

    public State StateOf(in Station at) => Course.Keeping.Parallel(at.S, at.Offset, at.Speed, at.Time);

    /// <summary>A*, in which a leg is tested only when it is the best that is left.</summary>
    private Leg? Search(Leg[] firsts, Region obstacles, double speed)
    {
        Box box = Course.Body.Shapes[0].Bounds;
        Interval length = box.X.Grown(Smear * speed);
        var smeared = new Body([ConvexShape.Rectangle(length.Min, box.Y.Min, length.Max, box.Y.Max)]);
        var open = new PriorityQueue<Leg, double>(firsts.Select(leg => (leg, leg.Bound)));
        HashSet<(int, int, int, int)> reached = [];
        Leg? longest = null;
        for (int tests = 0; tests < MaxTests && open.TryDequeue(out Leg? leg, out _);)
        {
            var cell = (
                leg.Number,
                (int)Math.Round(leg.To.Offset),
                (int)(leg.To.S / Course.Car.Length),
                (int)(leg.To.Speed / 2)
            );
            if (reached.Contains(cell))
            {
                continue;
            }

            tests++;
            leg.End = StateOf(leg.To);
            if (
                Course.Car.Connect(leg.Before!.End, leg.End) is { } motion
                && !obstacles.IsTouchedBy(new Sweep(leg.Number == 1 ? Course.Body : smeared, motion))
            )
            {
                if (leg.Number == Legs)
                {
                    return leg;
                }

                reached.Add(cell);
                longest = leg.Number > (longest?.Number ?? 0) ? leg : longest;
                foreach (Leg next in Onward(leg, LegSeconds))
                {
                    open.Enqueue(next, next.Bound);
                }
            }
        }

        return longest;
    }

    private List<Leg> Onward(Leg before, double seconds)
    {
        var (time, s, speed, offset) = before.To;
        double width = Course.Path.Width(s),
            weight = Math.Pow(Discount, before.Number),
            pace = Course.Pacer.At(time, s, speed);
        pace = Course.Pacer.At(
            time + (seconds / 2),
            s + (speed * seconds / 2),
            Math.Max(0, speed + (pace * seconds / 2))
        );
        List<Leg> legs = [];
        foreach (double lane in (ReadOnlySpan<double>)[offset, offset - width, offset + width])
        {
            int count =
                lane == offset ? Accelerations.Length
                : goal.HasRoad(s, lane, time) ? WhileChanging
                : 0;
            double stretch = ReferencePath.Stretch(Course.Path.Curvature(s), (offset + lane) / 2),
                aside =
                    (lane == offset ? 0 : ChangeCosts[before.Number])
                    + (LanesCost * Course.LaneCost * Math.Abs(lane) / width);
            foreach (double? held in Accelerations.AsSpan(0, count))
            {
                double end = Math.Max(0, speed + ((held ?? pace) * seconds)),
                    moving = end > 0 || speed == 0 ? seconds : speed / -(held ?? pace);
                var to = new Station(time + seconds, s + ((speed + end) * moving / 2 / stretch), end, lane);
                double off = Math.Abs(end - goal.Pace.At(to.Time).Speed),
                    cost = before.Cost + (weight * (aside + off));
                legs.Add(
                    new Leg(before, to, before.Number + 1, cost, cost + (weight * Rest(off, Legs - before.Number - 1)))
                );
            }
        }

        return legs;
    }

    /// <summary>What some more legs cost if each works off as much of an error of speed as it can at leisure.</summary>
    private static double Rest(double off, int legs) =>
        legs > 0 && off - (Pacer.Pickup * LegSeconds) is > 0 and double left
            ? Discount * (left + Rest(left, legs - 1))
            : 0;

    private sealed record Leg(Leg? Before, Station To, int Number, double Cost, double Bound)
    {
        public State End { get; set; }
    }
}
