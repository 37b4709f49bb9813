using LtlPlan.Abstraction;

namespace LtlPlan.Planning;

/// <summary>What a replanning query is asked, with what has been driven and the rest of the plan before it.</summary>
internal sealed record Situation(
    State Start,
    Scene Scene,
    Goal Goal,
    DrivenWord Word,
    RuleProduct Rules,
    HorizonStep[] Remainder,
    PlannerSettings Settings,
    CancellationToken Cancellation
)
{
    private readonly ExactLetters letters = Word.LettersIn(Scene);

    /// <summary>Whether the answer is needed at once, so that the roadmap is laid and searched only one way.</summary>
    public bool IsHurried { get; init; }

    /// <summary>The product's state at the start.</summary>
    public int RuleState { get; } = Rules.Number(Word.States);

    /// <summary>Whether so little of the first letter is left that it is no room for a transition of its own.</summary>
    public bool IsLateInLetter => Word.SecondsLeft < (Word.LetterSeconds / 2) - DrivenWord.Instant;

    /// <summary>The number of the letter that goes on from a time; the start's is 0.</summary>
    public int LetterAt(double time) =>
        1 + (int)Math.Floor((time + DrivenWord.Instant - Start.Time - Word.SecondsLeft) / Word.LetterSeconds);

    /// <summary>When that letter ends.</summary>
    public double LetterEnd(double time) => Start.Time + Word.SecondsLeft + (LetterAt(time) * Word.LetterSeconds);

    /// <summary>The exact letter of a transition, or as much of it as shows that a hard rule forbids it.</summary>
    public int LetterOf(Trajectory trajectory) =>
        letters.Of(trajectory, continues: LetterAt(trajectory.StartTime) == 0, whole: false);

    /// <summary>Sets the bits of the ticks of a transition that is a whole letter.</summary>
    public void AddTicks(Trajectory trajectory, Span<ulong> letter) =>
        letters.AddTicks(trajectory, continues: false, letter);

    public HorizonStep StepOf(Trajectory trajectory, int letter, Arrow arrow) =>
        Word.StepOf(trajectory, letter, Rules[arrow.Next], arrow.Breach?.Rules ?? []);

    public Effort NewEffort() => new(Settings.MaxProductStates, nameof(PlannerSettings), Cancellation);
}
