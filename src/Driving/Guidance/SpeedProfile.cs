namespace LtlPlan.Driving;

/// <summary>How the car would like to advance along its path over one horizon, were there no traffic.</summary>
internal sealed class SpeedProfile
{
    private const double Step = 0.1;

    private readonly double startTime;
    private readonly List<(double S, double Speed)> samples;

    /// <summary>Integrates an acceleration, given as a function of time, length along the path and speed.</summary>
    public SpeedProfile(
        double time,
        double s,
        double speed,
        double seconds,
        Func<double, double, double, double> acceleration
    )
    {
        (startTime, samples) = (time, [(s, speed)]);
        for (int i = 0; i * Step <= seconds; i++)
        {
            double next = Math.Max(0, speed + (Step * acceleration(time + (i * Step), s, speed)));
            (s, speed) = (s + (Step * (speed + next) / 2), next);
            samples.Add((s, speed));
        }
    }

    public (double S, double Speed) At(double time) =>
        samples[Math.Clamp((int)(((time - startTime) / Step) + 0.5), 0, samples.Count - 1)];
}
