namespace LtlPlan.Abstraction;

/// <summary>
/// How far along its path a car is, from 0 to 1: a cubic in time. A car that would have to back up to stop or start in
/// time instead stops early or starts late, at a constant acceleration.
/// </summary>
internal readonly struct Pace
{
    private readonly double begin,
        span,
        c1,
        c2,
        c3;

    public Pace(double startRate, double endRate, double seconds)
    {
        bool waits = (startRate == 0 || endRate == 0) && (startRate + endRate) * seconds > 2;
        span = waits ? 2 / (startRate + endRate) : seconds;
        begin = startRate == 0 ? seconds - span : 0;
        c1 = startRate;
        c2 = ((3 / span) - (2 * startRate) - endRate) / span;
        c3 = (startRate + endRate - (2 / span)) / (span * span);
        double turning = c3 == 0 ? 0 : Math.Clamp(-c2 / (3 * c3), 0, span);
        double extreme = c1 + (turning * ((2 * c2) + (turning * 3 * c3)));
        GoesForward = extreme >= -1e-12;
        MaxRate = Math.Max(extreme, Math.Max(startRate, endRate));
    }

    public bool GoesForward { get; }

    public double MaxRate { get; }

    public double MaxAcceleration => Math.Max(Math.Abs(2 * c2), Math.Abs((2 * c2) + (6 * c3 * span)));

    /// <summary>Whether the car stands for a part of the time.</summary>
    public bool Waits(double seconds) => span < seconds;

    /// <summary>The progress and its two derivatives at an elapsed time.</summary>
    public (double U, double Rate, double Acceleration) At(double elapsed)
    {
        double t = elapsed - begin;
        return t < 0 ? (0, 0, 0)
            : t > span + 1e-9 ? (1, 0, 0)
            : Moving(t);
    }

    /// <summary>The same at a share of the time in which the car moves.</summary>
    public (double U, double Rate, double Acceleration) AtShare(double share) => Moving(share * span);

    private (double U, double Rate, double Acceleration) Moving(double t) =>
        (
            t * (c1 + (t * (c2 + (t * c3)))),
            double.MaxNative(0, c1 + (t * ((2 * c2) + (t * 3 * c3)))),
            (2 * c2) + (t * 6 * c3)
        );
}
