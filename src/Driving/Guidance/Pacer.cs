using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>A goal as the pace along a path sees it.</summary>
/// <param name="Time">When it counts, in seconds.</param>
/// <param name="Aim">The lengths along the path to aim for, which lie well within it.</param>
/// <param name="Span">The lengths outside which it cannot be met.</param>
/// <param name="Speed">The speeds that it allows.</param>
internal sealed record Appointment(Interval Time, Interval Aim, Interval Span, Interval Speed);

/// <summary>A line across the path, at which a light or else a stop sign stands.</summary>
internal sealed record Halt(double S, TrafficLight? Light);

/// <summary>
/// The acceleration that a car would choose at any time, place and speed, were there no traffic: it cruises, slows for
/// bends, limits and lights, and keeps its appointment. It looks as far ahead as the goal lies, so a plan's departure
/// from it is also what the plan costs beyond its horizon.
/// </summary>
internal sealed class Pacer
{
    /// <summary>The car speeds up no further than this, in m/s.</summary>
    public const double TopSpeed = 50;

    /// <summary>The hardest braking that does not count as hard, with room for bends, in m/s².</summary>
    public const double FirmBraking = 3.5;

    /// <summary>Speeding up at leisure, in m/s².</summary>
    public const double Pickup = 1.5;

    // Slowing down at leisure, in m/s², and the seconds in which an error of speed is worked off.
    private const double Easing = 2,
        Leisure = 1.5,
        Promptness = 0.5;

    // The speed that the goal asks for is put off until it takes this many m/s² to reach.
    private const double Urge = 1;

    // An early car drives on until its appointment is this many seconds away. The last moment is left alone.
    private const double Foresight = 20,
        LastMoment = 0.3;

    // The car keeps this far below a limit (m/s), and this far before a line or the road's end (m).
    private const double BelowLimit = 0.25,
        Clearance = 1.3;

    // A light is heeded from this distance (m), as if the car went at this speed at least (m/s).
    private const double Sight = 150,
        Crawl = 3;

    private static readonly Cornering AtEase = new(Grip: 2.5, Braking: Easing, SteeringRate: 0.3),
        InHaste = new(Grip: 7.5, Braking: 6, SteeringRate: 0.55);

    private readonly Bicycle car;
    private readonly double cruise;
    private readonly double[] easyCaps,
        hastyCaps;
    private readonly Appointment? goal;
    private readonly Interval times,
        speeds;
    private readonly List<Halt> halts;

    /// <param name="car">The car.</param>
    /// <param name="path">The path, at whose end the car stops unless its goal asks otherwise.</param>
    /// <param name="cruise">The speed on an open road, in m/s.</param>
    /// <param name="keepsLimits">Whether to heed speed limits.</param>
    /// <param name="halts">The lines to stop at.</param>
    /// <param name="goal">The goal, if there is one.</param>
    public Pacer(
        Bicycle car,
        ReferencePath path,
        double cruise,
        bool keepsLimits,
        IEnumerable<Halt> halts,
        Appointment? goal
    )
    {
        (this.car, this.cruise, this.goal, this.halts) = (car, Math.Min(cruise, TopSpeed), goal, [.. halts]);
        double end = path.Length - (car.Length / 2) - Clearance;
        easyCaps = Caps(path, AtEase, s => s > end ? 0
            : keepsLimits ? path.SpeedLimit(s) - BelowLimit
            : TopSpeed);
        hastyCaps = Caps(path, InHaste, _ => double.MaxValue);
        if (goal is not null)
        {
            (times, speeds) = (Inner(goal.Time), Inner(goal.Speed));
            speeds = new Interval(goal.Speed.Min > 0 ? speeds.Min : 0, Math.Max(0, speeds.Max));
        }
    }

    /// <summary>The acceleration, in m/s².</summary>
    public double At(double time, double s, double speed)
    {
        double easy = Below(easyCaps, s, speed);
        double acceleration =
            goal is not null && time <= goal.Time.Max && s <= goal.Span.Max
                ? Punctual(goal, time, s, speed, easy)
                : Math.Min(Toward(cruise, speed), easy);
        foreach (Halt halt in halts)
        {
            double gap = halt.S - s - (car.Length / 2);
            if (gap is > 0 and < Sight && IsClosed(halt, time, gap, speed))
            {
                double room = Math.Max(0, gap - Clearance - (Promptness * speed));
                acceleration = Math.Min(
                    acceleration,
                    (Math.Min(room, Math.Sqrt(2 * Pickup * room)) - speed) / Promptness
                );
            }
        }

        return Math.Min(Math.Clamp(acceleration, -FirmBraking, car.MaxAcceleration), Below(hastyCaps, s, speed));
    }

    /// <summary>The acceleration that a manoeuvre asks for.</summary>
    public double For(in Manoeuvre manoeuvre, double time, double s, double speed) =>
        manoeuvre.Acceleration is not { } held ? At(time, s, speed)
        : manoeuvre.IsRash || held < 0 ? held
        : Math.Min(held, Below(hastyCaps, s, speed));

    /// <summary>Whether not even the car's limits, on an empty straight road, could keep the appointment.</summary>
    public bool IsLost(double time, double s, double speed)
    {
        if (goal is null)
        {
            return false;
        }

        double last = goal.Time.Max - time,
            first = Math.Clamp(goal.Time.Min - time, 0, speed / car.Friction),
            gain = Math.Min(car.MaxAcceleration, car.MaxPower / speed) * last;
        return last < 1e-6
            || s + ((speed + (gain / 2)) * last) < goal.Span.Min
            || s + ((speed - (car.Friction * first / 2)) * first) > goal.Span.Max
            || speed + gain < goal.Speed.Min
            || speed - (car.Friction * last) > goal.Speed.Max;
    }

    /// <summary>Notes where the car really is. Once it has stood at a stop sign, it may go on.</summary>
    public void Notice(double s, double speed) =>
        halts.RemoveAll(halt =>
            halt.Light is null
            && speed < TrafficScene.StoppedSpeed
            && halt.S - s - (car.Length / 2) < TrafficScene.StopZone
        );

    /// <summary>The middle half of a range, or all but 1 at each end.</summary>
    private static Interval Inner(Interval range) => range.Grown(-Math.Clamp((range.Max - range.Min) / 4, 0, 1));

    private static double Toward(double wanted, double speed) =>
        Math.Clamp((wanted - speed) / Leisure, -Easing, Pickup);

    private static double Below(double[] caps, double s, double speed) =>
        (caps[(int)Math.Clamp(s + (Promptness * speed), 0, caps.Length - 1)] - speed) / Promptness;

    /// <summary>Whether a sign stands there, or the light may be red while the car passes.</summary>
    private bool IsClosed(Halt halt, double time, double gap, double speed)
    {
        double pace = Math.Max(speed, Crawl);
        var passing = new Interval(time + (gap / (pace + Crawl)), time + ((gap + car.Length + Clearance) / pace));
        return halt.Light?.Reds(passing).Any() ?? true;
    }

    /// <summary>Cruising, but no slower than is late and no faster than is early.</summary>
    private double Punctual(Appointment goal, double time, double s, double speed, double easy)
    {
        double first = times.Min - time,
            last = times.Max - time,
            left = Math.Max(LastMoment, Math.Clamp((goal.Aim.Min - s) / Math.Max(1, speed), first, last)),
            slack = Urge * Math.Max(0, left - (2 * Leisure));
        double acceleration = Math.Min(Toward(Math.Clamp(cruise, speeds.Min - slack, speeds.Max + slack), speed), easy),
            needed = (Math.Clamp(speed, speeds.Min, speeds.Max) - speed) / left;
        if (Math.Abs(needed) > Urge || (needed != 0 && left < Leisure))
        {
            acceleration = needed > 0 ? Math.Max(acceleration, needed) : Math.Min(acceleration, needed);
        }

        if (s < goal.Aim.Min && Meeting(Math.Max(last, LastMoment), goal.Aim.Min - s, speed) is > 0 and double late)
        {
            acceleration = Math.Max(acceleration, late);
        }

        return first > LastMoment && double.IsFinite(goal.Aim.Max)
            ? Math.Min(acceleration, Meeting(Math.Min(first, Foresight), goal.Aim.Max - s, speed))
            : acceleration;
    }

    /// <summary>
    /// The first acceleration of the least effort that covers a distance in a time, and ends at a speed that the goal
    /// allows. Where that would back up, the car stops instead.
    /// </summary>
    private double Meeting(double seconds, double metres, double speed)
    {
        double end = Math.Clamp((1.5 * metres / seconds) - (speed / 2), speeds.Min, speeds.Max);
        return end == 0 && metres < speed * seconds / 3
            ? -2 * speed * speed / (3 * Math.Max(metres, 1e-3))
            : (6 * metres / (seconds * seconds)) - (((4 * speed) + (2 * end)) / seconds);
    }

    /// <summary>
    /// The highest speed at each metre of a path from which the car can slow down for all that follows.
    /// </summary>
    private double[] Caps(ReferencePath path, Cornering cornering, Func<int, double> limit)
    {
        const int Across = 2;
        double Steering(double s) => Math.Atan(car.Wheelbase * path.Curvature(s));
        double[] caps = new double[(int)path.Length + 1];
        for (int s = caps.Length - 1; s >= 0; s--)
        {
            double held = Math.Sqrt(cornering.Grip / Math.Abs(path.Curvature(s))),
                steered = 2 * Across * cornering.SteeringRate / Math.Abs(Steering(s + Across) - Steering(s - Across)),
                slowed = s + 1 < caps.Length ? Math.Sqrt((caps[s + 1] * caps[s + 1]) + (2 * cornering.Braking)) : held;
            caps[s] = Math.Max(0, Math.Min(Math.Min(held, steered), Math.Min(slowed, limit(s))));
        }

        return caps;
    }

    /// <summary>How a bend is taken: sideways and braking in m/s², and the wheels' rate in rad/s.</summary>
    private sealed record Cornering(double Grip, double Braking, double SteeringRate);
}
