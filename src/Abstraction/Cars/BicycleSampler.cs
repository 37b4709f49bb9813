using LtlPlan.Workspace;

namespace LtlPlan.Abstraction;

/// <summary>
/// Draws the states of road driving: mostly gentle, sometimes at the limits, and often parallel to the x axis, which
/// the planner lays along the lane. Uniform samples would almost never be within reach of each other.
/// </summary>
internal sealed class BicycleSampler(Bicycle car) : ISampler
{
    /// <summary>The speed up to which states are drawn, in m/s.</summary>
    public const double TopSpeed = 36;

    private const int Steps = 8;

    public int Dimensions => 5;

    public State Start(Random random)
    {
        if (random.NextDouble() < 0.16)
        {
            // In the middle of a junction.
            double slow = 0.5 + (8 * random.NextDouble() * random.NextDouble()) + random.NextDouble();
            return new State(0, 0, 0, slow, Steering(0.25 * ((2 * random.NextDouble()) - 1), slow));
        }

        double speed = random.NextDouble() < 0.04 ? 0 : TopSpeed * Math.Pow(random.NextDouble(), 1.5);
        return new State(0, 0, 0, speed, random.NextDouble() < 0.55 ? 0 : Steering(Bend(speed, random), speed));
    }

    public State Successor(in State state, double seconds, Random random)
    {
        var (speed, distance) = Advance(state.Speed * Math.Cos(state.Steering), seconds, random);
        double fastest = Math.Max(speed, state.Speed),
            curvature = Curvature(state.Steering),
            choice = random.NextDouble();
        if (choice < 0.45 && Math.Abs(state.Heading) < 0.35 && distance > 4)
        {
            // Along the axis: on it, at the present offset, or a lane or so aside.
            double y = state.Y - (car.Wheelbase * Math.Sin(state.Heading)) + (distance * Math.Sin(state.Heading) / 2);
            double aside = Math.Min(4.5, distance * distance / 50) * ((2 * random.NextDouble()) - 1);
            y = choice < 0.2 ? (Math.Abs(y) < 1.5 ? 0 : y) : y + aside;
            return new State(state.X + distance, y, 0, speed, 0, state.Time + seconds);
        }

        // The wheels can turn only so far in each half of the time.
        double reach = 0.36 * car.MaxSteeringRate * seconds;
        double Toward(double from, double wanted) => Math.Clamp(Steering(wanted, fastest), from - reach, from + reach);
        double last = random.NextDouble() switch
        {
            < 0.25 => curvature,
            < 0.55 => 0,
            < 0.75 => curvature + (0.3 * Bend(fastest, random)),
            _ => Bend(fastest, random),
        };
        double swerve = random.NextDouble() < 0.4 ? 0 : 0.6 * Bend(fastest, random);
        double middle = distance == 0 ? state.Steering : Toward(state.Steering, ((curvature + last) / 2) + swerve);
        return Roll(state, seconds, distance, speed, middle, distance == 0 ? middle : Toward(middle, last));
    }

    public State Coast(in State state, double seconds)
    {
        double speed = state.Speed * Math.Cos(state.Steering);
        return state.Speed == 0
            ? state with
            {
                Time = state.Time + seconds,
            }
            : Roll(state, seconds, speed * seconds, speed, state.Steering, state.Steering);
    }

    /// <summary>
    /// Position is taken where the car was a moment ago, since errors that cancel there are cheap to steer out.
    /// </summary>
    public void Embed(in State state, Span<float> point)
    {
        double back = car.Wheelbase + (0.8 * state.Speed),
            curvature = Curvature(state.Steering);
        double heading = state.Heading - (0.3 * curvature * (back - car.Wheelbase));
        Point2 earlier = state.Position - (Point2.Direction(heading) * back);
        double lever = 3 + (0.6 * state.Speed),
            sideways = 1.5 + (6 / (1 + state.Speed));
        point[0] = (float)(0.6 * earlier.X);
        point[1] = (float)(sideways * earlier.Y);
        point[2] = (float)(sideways * lever * state.Heading * 0.6);
        point[3] = (float)((0.5 * state.Speed) + Math.Sqrt(Math.Max(0, state.Speed)));
        point[4] = (float)(sideways * lever * lever * curvature * 0.3);
    }

    private static double Normal(Random random) =>
        (random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5) * 2;

    /// <summary>A curvature of either sign, mostly well within what the speed allows.</summary>
    private static double Bend(double speed, Random random) =>
        Normal(random) * (random.NextDouble() < 0.5 ? 0.35 : 1) * Math.Min(0.15, 3.2 / ((speed * speed) + 1));

    /// <summary>The rear axle's speed at the end, and the distance that it covers.</summary>
    private (double Speed, double Distance) Advance(double speed, double seconds, Random random)
    {
        double acceleration = random.NextDouble() switch
        {
            < 0.15 => 0,
            < 0.62 => 0.8 * Normal(random),
            < 0.84 => -0.92 * car.Friction * Math.Pow(random.NextDouble(), 1.3),
            _ => 0.9 * Math.Min(car.MaxAcceleration, car.MaxPower / (speed + 8)) * Math.Pow(random.NextDouble(), 1.3),
        };
        double end = Math.Min(speed + (acceleration * seconds), Math.Max(speed, TopSpeed));
        if (end < 0.3)
        {
            return (0, Math.Min(speed * seconds / 2, speed * speed / (2 * Math.Max(-acceleration, 0.1))));
        }

        double surge =
            random.NextDouble() < 0.7 ? 0 : 0.1 * seconds * seconds * Normal(random) * Math.Min(2, speed / 3);
        return (end, Math.Max(0.05, ((speed + end) * seconds / 2) + surge));
    }

    /// <summary>Drives a distance while the curvature passes through a middle value to a last one.</summary>
    private State Roll(in State state, double seconds, double distance, double speed, double middle, double last)
    {
        double k0 = Curvature(state.Steering),
            k1 = Curvature(middle),
            k2 = Curvature(last);
        double heading = state.Heading,
            step = distance / Steps;
        Point2 rear = state.Position - (Point2.Direction(heading) * car.Wheelbase);
        for (int i = 0; i < Steps; i++)
        {
            double u = (i + 0.5) / Steps;
            double turn = step * ((k0 * (1 - u) * (1 - (2 * u))) + (k1 * 4 * u * (1 - u)) + (k2 * u * ((2 * u) - 1)));
            rear += Point2.Direction(heading + (turn / 2)) * step;
            heading += turn;
        }

        Point2 front = rear + (Point2.Direction(heading) * car.Wheelbase);
        return new State(front.X, front.Y, heading, speed / Math.Cos(last), last, state.Time + seconds);
    }

    private double Curvature(double steering) => Math.Tan(steering) / car.Wheelbase;

    private double Steering(double curvature, double speed)
    {
        double most = Math.Min(
            0.8 * car.MaxSteering,
            Math.Atan(0.8 * car.Friction * car.Wheelbase / ((speed * speed) + 1))
        );
        return Math.Clamp(Math.Atan(curvature * car.Wheelbase), -most, most);
    }
}
