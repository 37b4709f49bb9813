using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Planning;

/// <summary>One replanning query: lays the roadmap in one frame after another, until a plan is good enough.</summary>
internal sealed class HorizonQuery : IDisposable
{
    // The start is also joined near this many of the goal's first intentions, whichever one the roadmap lies on.
    private const int OtherIntentions = 5;

    // A plan that exact letters might improve is worth this many frames with them.
    private const int ExactFrames = 2;

    // This many vertices are laid on a foresighted goal's first intention, one after the other.
    private const int Anchors = 8;

    private readonly QueryGraph graph;
    private readonly Joiner joiner;
    private readonly HorizonSearch search;
    private readonly PlannerSettings settings;
    private readonly Situation asked;
    private readonly Remembered<State> intentions;
    private readonly Remembered<(Frame Frame, int? Anchor)> frames;
    private Candidate? best;
    private TimeSpan rasterising,
        labeling;

    public HorizonQuery(LabeledRoadmap labeled, Joiner joiner, Situation asked)
    {
        (this.joiner, this.asked, settings) = (joiner, asked, asked.Settings);
        graph = new QueryGraph(labeled, asked);
        search = new HorizonSearch(graph, joiner, asked);
        intentions = new(asked.Goal.Intentions(asked.Start, graph.Lead));
        frames = new(Frames().Take(asked.IsHurried ? 1 : int.MaxValue));
    }

    private bool IsFullLength => best is { Rank.Shortfall: 0 };

    public HorizonResult Run()
    {
        if (!FollowsIntention())
        {
            SearchByCells();
            foreach (var (frame, anchor) in frames.TakeWhile((_, i) => IsWorthExactLetters(i)))
            {
                Search(frame, anchor, best!.Result.Found ? Reach.Around : Reach.All, exact: true);
            }
        }

        return best!.Result with
        {
            Times = new QueryTimes(rasterising, labeling, default, search.Checking),
        };
    }

    public void Dispose()
    {
        frames.Dispose();
        intentions.Dispose();
    }

    /// <summary>
    /// Whether the roadmap goes on from a foresighted goal's first intention to its last layer, and breaks no rule. That
    /// depends on which vertex is laid there, so several are tried.
    /// </summary>
    private bool FollowsIntention() =>
        intentions
            .Take(asked.Goal.IntendsWithForesight ? 1 : 0)
            .SelectMany(FramesOn)
            .Take(asked.IsHurried ? 0 : Anchors)
            .Any(laid =>
                Search(laid.Frame, laid.Anchor, Reach.Anchor, exact: false).Rank
                    is { Shortfall: 0, Weight.IsClean: true }
            );

    private void SearchByCells()
    {
        foreach (var (i, (frame, anchor)) in frames.Index())
        {
            Candidate found = Search(frame, anchor, i > 0 && IsFullLength ? Reach.Near : Reach.Around, exact: false);
            if (IsAsIntended(found, anchor) || (i + 1 >= settings.Intentions && IsFullLength))
            {
                return;
            }
        }
    }

    /// <summary>Whether a plan is the best so far, and so good that no other frame need be tried.</summary>
    private bool IsAsIntended(Candidate found, int? anchor) =>
        best == found
        && found.Rank is { Shortfall: 0, Weight.IsClean: true }
        && (!settings.Thorough || anchor is null || found.IsIntended)
        && (found.Result.ReachesGoal || !asked.Goal.Targets.Any());

    private bool IsWorthExactLetters(int frame) =>
        !asked.IsHurried
        && (!IsFullLength || (!best!.Rank.Weight.IsClean && settings.Thorough))
        && frame < (best!.Result.Found ? ExactFrames : settings.Intentions);

    /// <summary>Searches with the roadmap in one frame, and keeps the best plan.</summary>
    private Candidate Search(Frame frame, int? anchor, Reach reach, bool exact)
    {
        graph.Reset(frame, exact);
        graph.Intention = (
            anchor is { } meant ? QueryGraph.VertexOf(meant) : null,
            !intentions.Any() ? 0 : settings.Steadiness
        );
        JoinRemainder();
        joiner.Join(graph, frame, reach, anchor, intentions.Take(OtherIntentions));
        Candidate found = search.Run();
        (rasterising, labeling) = (rasterising + graph.Times.Rasterise, labeling + graph.Times.Label);
        best = best is not { Result.Found: true } || found.Rank.CompareTo(best.Rank) < 0 ? found : best;
        return found;
    }

    /// <summary>A frame for each intention that a vertex can be laid on, and last the start's own.</summary>
    private IEnumerable<(Frame Frame, int? Anchor)> Frames() =>
        intentions.SelectMany(intention => FramesOn(intention).Take(1)).Append((graph.OwnFrame, null));

    private IEnumerable<(Frame Frame, int? Anchor)> FramesOn(State intention) =>
        joiner.Anchors(graph, intention, asked.Goal.After(intention, graph.Horizon.Duration));

    /// <summary>Offers the rest of the last plan again, to be judged in the new scene.</summary>
    private void JoinRemainder()
    {
        int vertex = graph.Start;
        bool goesOn = asked.Remainder is [var next, ..] && IsSame(next.Trajectory.Start, asked.Start);
        foreach (HorizonStep step in asked.Remainder.TakeWhile(_ => goesOn && !QueryGraph.IsAtGoal(vertex)))
        {
            vertex = graph.Add(vertex, step.Trajectory, fromRoadmap: step.FromRoadmap);
        }
    }

    private static bool IsSame(in State a, in State b)
    {
        State d = a.Plus(b, -1);
        double turn = Math.IEEERemainder(d.Heading, Math.Tau);
        double[] gaps = [d.X, d.Y, d.Z, turn, d.Speed, d.Steering, d.Time, d.Extra1, d.Extra2, d.Extra3, d.Extra4];
        return gaps.All(gap => Math.Abs(gap) < 1e-6);
    }
}
