using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>Another vehicle on the loop. Its angle about the centre goes on growing from lap to lap.</summary>
internal abstract record Vehicle(string Id, double Length, double Width)
{
    public abstract double AngleAt(double time);

    public abstract RoadUser At(double time);

    /// <summary>The state at an angle and a radius, with speeds along the road and outward.</summary>
    protected RoadUser Placed(double time, double angle, double radius, double speed, double outward)
    {
        Point2 away = Point2.Direction(angle),
            velocity = (new Point2(-away.Y, away.X) * Math.Max(speed, 1e-9)) + (away * outward);
        return new RoadUser(Id, time, new Pose(away * radius, velocity * (1 / velocity.Length)), speed, Length, Width);
    }
}

/// <summary>A vehicle that keeps its lane, and drifts about a steady rate whatever happens.</summary>
internal sealed record Cruiser(
    string Id,
    double Length,
    double Width,
    double Radius,
    double Angle,
    double Rate,
    double Drift,
    double Phase
) : Vehicle(Id, Length, Width)
{
    // In rad/s.
    private const double Sway = 0.2;

    public override double AngleAt(double time) => Angle + (Rate * time) + (Drift * Math.Sin((Sway * time) + Phase));

    public override RoadUser At(double time) =>
        Placed(time, AngleAt(time), Radius, Radius * (Rate + (Drift * Sway * Math.Cos((Sway * time) + Phase))), 0);
}

/// <summary>A vehicle that has been simulated up to some time, and is taken to stay where it was then.</summary>
internal sealed record Simulated(string Id, double Length, double Width) : Vehicle(Id, Length, Width)
{
    /// <summary>The seconds between its states.</summary>
    public const double Step = 0.1;

    private readonly List<(double Angle, float Radius, float Speed)> states = [];

    public void Add(double angle, double radius, double speed) => states.Add((angle, (float)radius, (float)speed));

    public override double AngleAt(double time) =>
        Around(time) is var (before, after, share) ? double.Lerp(before.Angle, after.Angle, share) : 0;

    public override RoadUser At(double time)
    {
        var (before, after, share) = Around(time);
        return Placed(
            time,
            double.Lerp(before.Angle, after.Angle, share),
            double.Lerp(before.Radius, after.Radius, share),
            double.Lerp(before.Speed, after.Speed, share),
            (after.Radius - before.Radius) / Step
        );
    }

    /// <summary>The states around a time. At the time of a state they are that one and the one before.</summary>
    private ((double Angle, float Radius, float Speed), (double Angle, float Radius, float Speed), double) Around(
        double time
    )
    {
        int next = Math.Clamp((int)Math.Ceiling((time / Step) - 1e-6), 0, states.Count - 1);
        return (states[Math.Max(0, next - 1)], states[next], Math.Clamp((time / Step) - next + 1, 0, 1));
    }
}
