using LtlPlan.Planning;

namespace LtlPlan.Missions;

/// <summary>Where waiting can be of any use to a mission. Elsewhere a search is spared the choice.</summary>
internal sealed class Pauses(Mission mission, MissionRules rules, RuleProgress progress, Speller speller, bool timed)
{
    private readonly Dictionary<int, bool> parks = [];

    /// <summary>
    /// Whether it can be anywhere: time matters, a rule counts transitions, or on cells and nodes, standing in a region
    /// reads otherwise than getting there.
    /// </summary>
    public bool AreEverywhere { get; } =
        mission.Robot.Waits
        && (
            timed
            || rules.CountsSteps
            || mission.Robot is GraphRobot
            || (mission.Robot is GridRobot && speller.Named.Any(region => region.When != Reading.Arriving))
        );

    /// <summary>Whether it can be anywhere but at the start and beside actions.</summary>
    public bool AreBeyondStart => AreEverywhere || (mission.Robot.Waits && mission.Kind == QueryKind.Repeat);

    /// <summary>Whether to offer a wait with a letter.</summary>
    public bool Offers(int letter, bool atStart, bool besideAction) =>
        AreEverywhere || (mission.Robot.Waits && (besideAction || Parks(letter) || (atStart && Advances(letter))));

    /// <summary>Whether each hard rule of a patrol has a state in which that letter can go on for ever.</summary>
    private bool Parks(int letter)
    {
        bool Lasts(IReader rule)
        {
            ulong? Marks(int state) =>
                rule.Choices(state, speller.Alphabet[letter])
                    .Where(c => c.Next == state)
                    .Aggregate((ulong?)null, (marks, c) => c.Marks | (marks ?? 0));
            return rule is not RuleReader { IsSoft: false, Automaton.StateCount: var count }
                || Enumerable.Range(0, count).Any(state => Marks(state) == rule.AllMarks);
        }

        return mission.Kind == QueryKind.Repeat
            && (
                parks.TryGetValue(letter, out bool known)
                    ? known
                    : parks[letter] = progress.Histories.All(h => Lasts(h.Part))
            );
    }

    /// <summary>
    /// Whether the letter moves on a rule that awaits something, or is all that a mission still needs.
    /// </summary>
    private bool Advances(int letter)
    {
        IEnumerable<int> Next(RuleHistory history, int read) =>
            history
                .States.Keys.SelectMany(state => history.Reader.Choices(state, speller.Alphabet[read]))
                .Select(c => c.Next);
        return progress.Histories.All(h => Next(h, letter).Any(state => state >= 0 && h.Reader.Accepts(state)))
            || progress.Histories.Any(h =>
                h.Part.Eventualities > 0 && Next(h, letter).Except(Next(h, Alphabet.Empty)).Except(h.States.Keys).Any()
            );
    }
}
