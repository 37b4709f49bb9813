using LtlPlan.Planning;

namespace LtlPlan.Teams;

/// <summary>The propositions that hold for a time.</summary>
internal readonly record struct Stretch(HashSet<string> Letter, double Seconds);

/// <summary>A finite word, or with a cycle an infinite one, which a rule can be run on.</summary>
internal sealed record Word(IReadOnlyList<Stretch> Path, IReadOnlyList<Stretch> Cycle)
{
    private static readonly SearchSettings Settings = new() { Explain = false };

    /// <summary>Whether a rule accepts the word, from where the past has left it or from some of its states.</summary>
    public bool Satisfies(Clause clause, int[]? states = null) =>
        Ask(clause, new Line(this, clause))
            .Solve([states is null ? clause.History : RuleHistory.In(clause.History.Reader, states)])
            is not null;

    /// <summary>
    /// A word from the time 0 on, cut where some signals change, with the stretch that each part is from.
    /// </summary>
    public static IEnumerable<(Stretch Part, int Origin)> Marked(IEnumerable<Stretch> word, Signal[] signals)
    {
        double time = 0;
        foreach (var (origin, stretch) in word.Index())
        {
            foreach (
                var (until, letter) in Signal.Mark(signals, time, new Phase(time + stretch.Seconds, stretch.Letter))
            )
            {
                yield return (new Stretch(letter, until - time), origin);
                time = until;
            }
        }
    }

    /// <summary>How a rule reads the word with the least violation. Null if it is hard and broken.</summary>
    public Verdict? Judge(Clause clause)
    {
        if (!clause.IsTimed)
        {
            return Read(clause);
        }

        var (timed, origins) = WithSignals(clause);
        if (timed.Read(clause) is not var (own, broken))
        {
            return null;
        }

        var states = new (int, bool)[Path.Count + Cycle.Count];
        foreach (var (i, origin) in origins.Index().Where(each => each.Item >= 0))
        {
            states[origin] = own[i];
        }

        int[] steps =
        [
            .. (broken?.Steps ?? []).Select(step => origins[step]).Where(step => step >= 0).Distinct().Order(),
        ];
        return new Verdict(states, broken is null ? null : broken with { Steps = steps });
    }

    /// <summary>How a rule reads the word, if that already has the rule's signals.</summary>
    public Verdict? Read(Clause clause)
    {
        var line = new Line(this, clause);
        if (Ask(clause, line).Answer().Plan is not { } run)
        {
            return null;
        }

        SystemStep[] steps = [.. run.Path, .. run.Cycle];
        var states = new (int, bool)[Path.Count + Cycle.Count];
        foreach (var (i, step) in steps.Index())
        {
            states.AsSpan(line.Covered(step.Transition)).Fill((step.RuleStates[0], run.Dues.IsOwing(i, 0)));
        }

        IEnumerable<int> Covered(int step) =>
            line.Covered(steps[step].Transition) is var range
                ? Enumerable.Range(range.Start.Value, range.End.Value - range.Start.Value)
                : [];

        // An automaton's own cycle may take several laps of the word's.
        int laps = Math.Max(1, run.Cycle.Count(step => step.Target == run.Cycle[0].Target));
        return new Verdict(
            states,
            run.Broken is [var broken]
                ? broken with
                {
                    Rule = clause.Whole,
                    CycleDuration = broken.CycleDuration / laps,
                    Steps = [.. broken.Steps.SelectMany(Covered).Distinct().Order()],
                }
                : null
        );
    }

    /// <summary>
    /// The word from a clause's past on, with its signals. Laps count as path until the clocks have settled. Each
    /// stretch comes with the one of this word that it is part of, or with less than 0 if it is past.
    /// </summary>
    private (Word Word, int[] Origins) WithSignals(Clause clause)
    {
        static double Seconds(IEnumerable<Stretch> word) => word.Sum(stretch => stretch.Seconds);
        IEnumerable<Stretch> Laps(double seconds) =>
            Cycle is []
                ? []
                : Enumerable
                    .Repeat(Cycle, (int)Math.Ceiling(Math.Max(0, seconds) / Seconds(Cycle)))
                    .SelectMany(lap => lap);

        double settled = clause.Clocks.Select(clock => clock.Settled).DefaultIfEmpty().Max();
        Stretch[] lead = [.. clause.Past, .. Path, .. Laps(settled - Seconds(Path))];
        Signal[] signals =
        [
            .. clause.Clocks.Select(clock => clock.From(-Seconds(clause.Past))),
            .. clause.Lookaheads.Select(ahead =>
                ahead.On([.. lead, .. Cycle, .. Laps(ahead.Seconds + 1)], isWhole: Cycle is [])
            ),
        ];
        (Stretch Part, int Origin)[] parts = [.. Marked([.. lead, .. Cycle], signals)];
        int Own(int origin) => origin < Path.Count ? origin : Path.Count + ((origin - Path.Count) % Cycle.Count);
        return (
            new Word(
                [.. parts.Where(each => each.Origin < lead.Length).Select(each => each.Part)],
                [.. parts.Where(each => each.Origin >= lead.Length).Select(each => each.Part)]
            ),
            Array.ConvertAll(parts, each => Own(each.Origin - clause.Past.Length))
        );
    }

    private static Query Ask(Clause clause, Line line) =>
        new(line, 0, clause.Progress, Settings, CancellationToken.None) { IsGoal = vertex => vertex == line.End };

    /// <summary>
    /// The word as one rule sees it: a space with one way to go, and one link for letters that are alike.
    /// </summary>
    private sealed class Line : Space
    {
        private readonly List<Link> links = [];
        private readonly List<int> firsts = [];

        public Line(Word word, Clause clause)
            : base(new Alphabet(clause.Rule.Propositions))
        {
            Add(word.Path, 0, clause.CountsSteps);
            int junction = End;
            Add(word.Cycle, word.Path.Count, clause.CountsSteps);
            firsts.Add(word.Path.Count + word.Cycle.Count);
            if (End > junction)
            {
                links[^1] = links[^1] with { Target = junction };
            }
        }

        public int End => links.Count;

        public override bool IsFinite => false;

        /// <summary>The stretches that a link stands for.</summary>
        public Range Covered(int link) => firsts[link]..firsts[link + 1];

        public override ReadOnlySpan<Link> Leaving(int vertex) => vertex < End ? new[] { links[vertex] } : [];

        public override bool Correct(int source, in Link link) => false;

        private void Add(IReadOnlyList<Stretch> stretches, int offset, bool counts)
        {
            for (int i = 0, letter = 0; i < stretches.Count; i++)
            {
                var (names, seconds) = stretches[i];
                letter = i > 0 && names == stretches[i - 1].Letter ? letter : Alphabet.Number(names.Contains);
                if (i > 0 && !counts && links[^1].Letter == letter)
                {
                    links[^1] = links[^1] with { Duration = links[^1].Duration + seconds };
                }
                else
                {
                    firsts.Add(offset + i);
                    links.Add(new Link(End, End + 1, letter, 1, seconds));
                }
            }
        }
    }
}

/// <summary>How a rule reads a word.</summary>
/// <param name="States">Its automaton's state after each stretch, and whether it still asks for something.</param>
/// <param name="Broken">For a soft rule, what it must leave out, or null.</param>
internal sealed record Verdict((int Number, bool IsOwing)[] States, BrokenRule? Broken);
