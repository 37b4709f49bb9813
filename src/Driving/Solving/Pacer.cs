using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>When, where and how fast the car means to meet the goal.</summary>
internal readonly record struct Arrival(double Time, double S, double Speed);

/// <summary>
/// Works out the pace along a route: cruising, slowing for bends and red lights, and being on time for the goal.
/// </summary>
internal sealed class Pacer
{
    private const double Comfort = 2,
        Foresight = 90,
        TownSpeed = 13.9,
        Nose = 2.3,
        MaxUrgency = 4;

    private readonly Route route;
    private readonly Style style;
    private readonly Interval window;
    private readonly double cruise;
    private readonly bool limited;
    private readonly Dictionary<double, double[]> capsByUrgency = [];
    private readonly (double S, TrafficLight Light)[] stops;

    /// <param name="route">The route.</param>
    /// <param name="style">The style.</param>
    /// <param name="window">When the goal counts, in seconds.</param>
    /// <param name="startSpeed">The speed at the scenario's start.</param>
    /// <param name="heeds">Whether a proposition is forbidden by a rule that ranks above the goal.</param>
    public Pacer(Route route, Style style, Interval window, double startSpeed, Func<string, bool> heeds)
    {
        (this.route, this.style, this.window) = (route, style, window);
        ReferencePath path = route.Path;
        double limit = path.SpeedLimit(route.StartS);
        cruise = Math.Min(
            35,
            style.Haste * Math.Max(startSpeed, double.IsFinite(limit) ? Math.Min(limit, TownSpeed) : 8)
        );
        limited = heeds("over_speed_limit");

        // The car plans to stop before its route ends, unless the goal wants it there, or wants it moving.
        double room = path.Length - Nose - 1.5 - (double.IsFinite(route.GoalS.Min) ? route.GoalS.Min : route.StartS);
        double needed = route.Goal.Velocity.Min > 0 ? route.Goal.Velocity.Min + 3 : 0;
        OpenEnded = style.OpenEnded || room < needed * needed / (2 * Comfort);
        stops = !heeds("red_light")
            ? []
            :
            [
                .. route
                    .Signals.Where(signal => route.Lanelets.Contains(signal.Lanelet))
                    .Select(signal =>
                        (path.Nearest((signal.Lanelet.StopLine.A + signal.Lanelet.StopLine.B) * 0.5), signal.Light)
                    ),
            ];
    }

    /// <summary>Whether the road's end is no reason to stop.</summary>
    public bool OpenEnded { get; }

    /// <summary>The pace from a state on, and the arrival that it leads to.</summary>
    public (SpeedProfile Profile, Arrival Arrival) From(double time, double s, double speed, double seconds)
    {
        double urgency = 1;
        SpeedProfile Profile(double length, Func<double, double, double, double> wish)
        {
            double[] caps = Caps(urgency * Math.Max(1, style.Haste));
            return new(time, s, speed, length, (t, at, v) =>
                Math.Clamp(Math.Min(wish(t, at, v), (Cap(caps, t, at, v) - v) / 0.4), -8, Math.Min(6, 60 / (v + 5)))
            );
        }

        double Cruising(double t, double at, double v) =>
            Math.Clamp(
                (Math.Min(35, urgency * cruise) - v) / 1.5,
                -Comfort * Math.Max(1, 1 / style.Haste),
                1.5 * urgency * Math.Max(1, style.Haste)
            );

        double first = Math.Max(window.Min, time + 0.1),
            last = Math.Max(first, window.Max),
            length = Math.Max(seconds, Math.Min(last - time, Foresight));
        Interval speeds = Inner(route.Goal.Velocity.Clip(new Interval(0, 100)), 1),
            stretch = route.GoalS;
        SpeedProfile free = Profile(length, Cruising);

        // A car that would be late or too slow drives harder: faster, and closer to its limits in bends.
        bool Lags() =>
            last - time <= Foresight && free.At(last) is var end && (end.S < stretch.Min || end.Speed < speeds.Min);
        for (; urgency < MaxUrgency && Lags(); free = Profile(length, Cruising))
        {
            urgency *= 1.12;
        }

        if (last - first <= 3 && stretch.Min == stretch.Max)
        {
            first = last = double.Lerp(first, last, style.Timing);
        }

        double enter = first;
        for (; enter < Math.Min(last, time + Foresight) && free.At(enter).S < stretch.Min; enter += 0.1) { }

        var (freeS, freeSpeed) = free.At(enter);
        bool onTime = freeS >= stretch.Min && (enter > first || freeS <= stretch.Max);
        if ((onTime && speeds.Contains(freeSpeed)) || enter >= time + Foresight)
        {
            return (free, new Arrival(enter, Math.Min(freeS, stretch.Max), freeSpeed));
        }

        double aim =
            !double.IsFinite(stretch.Min)
                ? s + ((speed + Math.Clamp(freeSpeed, speeds.Min, speeds.Max)) * (enter - time) / 2)
            : onTime || freeS < stretch.Min ? Math.Clamp(freeS, stretch.Min, stretch.Max)
            : Math.Max(s, double.Lerp(stretch.Min, stretch.Max, style.Depth));
        double when =
            !onTime ? Math.Min(enter, last)
            : double.IsFinite(stretch.Min)
                ? Math.Clamp(
                    time
                        + (
                            2
                            * (aim - s)
                            / Math.Max(1, Math.Max(speed, freeSpeed) + Math.Clamp(freeSpeed, speeds.Min, speeds.Max))
                        ),
                    first,
                    last
                )
            : enter;

        // Of the speeds that the goal allows, the one that takes the least effort.
        var arrival = new Arrival(
            when,
            aim,
            Math.Clamp((1.5 * (aim - s) / (when - time)) - (0.5 * speed), speeds.Min, speeds.Max)
        );
        bool waits = (style.Waits || when - time > 20) && freeS > stretch.Max && route.Goal.Velocity.Contains(0);
        return (
            Profile(seconds, (t, at, v) =>
                waits ? Math.Min(Cruising(t, at, v), (Stopping(aim - at) - v) / 0.6) : Meeting(arrival, t, at, v)
            ),
            arrival
        );
    }

    private static Interval Inner(Interval range, double margin) =>
        range.IsEmpty
            ? new Interval(0, 0)
            : new Interval(
                range.Min == 0 ? 0 : Math.Min(range.Min + margin, (range.Min + range.Max) / 2),
                Math.Max(range.Max - margin, (range.Min + range.Max) / 2)
            );

    /// <summary>The speed from which the car stops in comfort within a distance.</summary>
    private static double Stopping(double metres) =>
        Math.Min(metres, Math.Sqrt(2 * 0.8 * Comfort * Math.Max(0, metres))) is > 0 and var v ? v : 0;

    /// <summary>
    /// The acceleration of the cubic that meets an arrival, or of a stop where that cubic would back up.
    /// </summary>
    private static double Meeting(Arrival arrival, double time, double s, double speed)
    {
        double left = arrival.Time - time,
            distance = arrival.S - s;
        return left < 0.25 ? (arrival.Speed - speed) / 0.5
            : distance < speed * left / 3 && arrival.Speed < 1 ? -speed * speed / (2 * Math.Max(0.1, distance))
            : (6 * distance / (left * left)) - (((4 * speed) + (2 * arrival.Speed)) / left);
    }

    /// <summary>
    /// The highest speed at each metre of the path from which the car can still slow down for what follows.
    /// </summary>
    private double[] Caps(double urgency)
    {
        if (capsByUrgency.TryGetValue(urgency, out double[]? caps))
        {
            return caps;
        }

        ReferencePath path = route.Path;
        double grip = Math.Min(8, 2.5 * urgency),
            braking = Math.Min(6, Comfort * urgency),
            steeringRate = Math.Min(0.6, 0.3 * Math.Sqrt(urgency));
        caps = capsByUrgency[urgency] = new double[(int)path.Length + 1];
        for (int s = caps.Length - 1; s >= 0; s--)
        {
            double here = Math.Min(
                Math.Sqrt(grip / Math.Max(1e-6, Math.Abs(path.Curvature(s)))),
                limited ? path.SpeedLimit(s) - 0.25 : 100
            );

            // The wheels must keep up with the bend.
            double Steering(double at) => Math.Atan(KsModel.Car.Wheelbase * path.Curvature(at));
            here = Math.Min(here, 4 * steeringRate / Math.Max(1e-6, Math.Abs(Steering(s + 2) - Steering(s - 2))));
            double ahead = s + 1 < caps.Length ? Math.Sqrt((caps[s + 1] * caps[s + 1]) + (2 * braking)) : here;
            caps[s] = !OpenEnded && s > path.Length - Nose - 1.5 ? 0 : Math.Min(Math.Max(0.3, here), ahead);
        }

        return caps;
    }

    private double Cap(double[] caps, double time, double s, double speed)
    {
        double cap = caps[(int)Math.Clamp(s + (0.4 * speed), 0, caps.Length - 1)];
        foreach (var (line, light) in stops)
        {
            double gap = line - s - Nose,
                pace = Math.Max(speed, 3);
            if (
                gap > 0
                && gap < 150
                && light.Reds(new Interval(time + (0.7 * gap / pace), time + ((gap + (3 * Nose)) / pace))).Any()
            )
            {
                cap = Math.Min(cap, Stopping(gap - 1.2 - (0.3 * speed)));
            }
        }

        return cap;
    }
}
