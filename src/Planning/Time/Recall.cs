namespace LtlPlan.Planning;

/// <summary>One way in which a rule can have read the past.</summary>
/// <param name="State">The state that it is in.</param>
/// <param name="Seconds">For how long it was broken.</param>
/// <param name="Clocks">The values of the clocks, by their numbers. Those that do not matter are zero.</param>
/// <param name="Live">The clocks that matter, as bits.</param>
internal sealed record Recall(int State, double Seconds, double[] Clocks, ulong Live = 0)
{
    /// <summary>
    /// What is recalled after a choice on a transition from a time on, or null if its clocks forbid that.
    /// </summary>
    public Recall? After(IReader rule, Choice choice, double now, double duration)
    {
        var (guards, early, resets, live) = choice.Timing ?? Timing.None;
        double Before(int clock) =>
            clock == Zone.Time ? now
            : ((early >> clock) & 1) != 0 ? 0
            : Clocks.ElementAtOrDefault(clock);

        double seconds = Seconds + (choice.Skips ? duration : 0);
        foreach (var (clock, test, bound, _) in guards)
        {
            double excess = Before(clock) + (test == Test.Elapsed ? 0 : duration) - bound;
            if (test is Test.Pending or Test.Met && rule.Priority is not null)
            {
                seconds += test == Test.Met && excess > Zone.Rounding ? excess : 0;
            }
            else if ((test is Test.Elapsed or Test.AtLeast ? -excess : excess) > 10 * Zone.Rounding)
            {
                return null;
            }
        }

        double[] clocks = new double[64 - ulong.LeadingZeroCount(live)];
        for (int clock = 0; clock < clocks.Length; clock++)
        {
            clocks[clock] = (((live & ~resets) >> clock) & 1) != 0 ? Before(clock) + duration : 0;
        }

        return new Recall(choice.Next, seconds, clocks, live);
    }

    /// <summary>Whether all that can follow another way can follow this one, with no more violation.</summary>
    public bool Covers(Recall other, IReader rule) =>
        State == other.State
        && Seconds <= other.Seconds
        && rule.Clocks.All(bounds =>
        {
            var (mine, theirs) = (
                Clocks.ElementAtOrDefault(bounds.Clock),
                other.Clocks.ElementAtOrDefault(bounds.Clock)
            );
            return mine < theirs ? bounds.Lower <= mine : mine == theirs || bounds.Upper < 0;
        });
}
