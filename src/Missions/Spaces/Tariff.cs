using LtlPlan.Planning;

namespace LtlPlan.Missions;

/// <summary>
/// What a search pays for a mission's transitions: their length or their time, and a trace of the other, which decides
/// among plans that cost the same.
/// </summary>
/// <param name="mission">The mission.</param>
/// <param name="timesDiffer">Whether drives of one length can take different times, or time matters.</param>
internal sealed class Tariff(Mission mission, bool timesDiffer)
{
    // The trace of a second is small beside that of a metre in reverse, so a robot rather turns than backs far.
    private const double SecondTrace = 2e-7,
        MetreTrace = 1e-6;

    private readonly double surcharge = ((mission.Robot as WheeledRobot)?.ReversePenalty ?? 1) - 1;
    private readonly bool byTime = mission.Cost == MissionCost.Time;

    /// <summary>Whether a drive costs just what the ground says.</summary>
    public bool IsPlain => !byTime && !timesDiffer && surcharge == 0;

    /// <summary>The cost of a second of standing.</summary>
    public double WaitCost => byTime ? 1 : SecondTrace;

    /// <summary>The least cost of a metre.</summary>
    public double LeastPerMetre => byTime ? 1 / mission.Robot.TopSpeed : 1;

    /// <summary>A link of the ground, with the cost that it has here.</summary>
    public Link Drive(in Link link, Ground ground)
    {
        double backwards = surcharge == 0 ? 0 : surcharge * ground.Reversing(link.Transition);
        return link with
        {
            Cost =
                (backwards * LeastPerMetre)
                + (
                    byTime
                        ? link.Duration + (MetreTrace * link.Cost)
                        : link.Cost + (timesDiffer ? SecondTrace * link.Duration : 0)
                ),
        };
    }

    /// <summary>The cost of a wait or an action. It is never nothing, so that no plan has a needless one.</summary>
    public double Stand(double seconds) => (WaitCost * seconds) + SecondTrace;
}
