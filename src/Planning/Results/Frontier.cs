namespace LtlPlan.Planning;

/// <summary>How far a search gets under hard rules, and what stops it.</summary>
internal sealed class Frontier
{
    // The picture is complete enough once the search has been over the system a few times.
    private const int Sweeps = 4;

    public Frontier(Question question, IReadOnlyList<RuleHistory> hard)
    {
        ITransitionSystem system = question.System;
        var budget = new StateBudget(int.MaxValue, question.Cancellation);
        var rules = new RuleSpace([.. hard.Select(history => history.Reader)], system.Propositions, budget);
        var graph = new ProductGraph(system, rules, budget);
        var paths = new CheapestPaths(graph);
        bool[] seen = new bool[system.VertexCount];
        Dictionary<int, int> refusedBy = [];
        Dictionary<(int State, ulong Letter), int> culprits = [];
        var taken = new Chunks<bool>();
        long most = Math.Min((Sweeps * (long)system.VertexCount) + 65_536, question.Settings.MaxProductStates / 16);
        paths.Run(rules.Starts(question.Start, hard), (node, _) =>
        {
            var (vertex, state) = (graph.VertexOf(node), graph.StateOf(node));
            if (!seen[vertex])
            {
                seen[vertex] = true;
                Reached.Add(vertex);
            }

            foreach (int transition in system.Outgoing(vertex))
            {
                ulong letter = system.Letter(transition);
                if (rules.Step(state, letter).Length > 0)
                {
                    taken[transition] = Moves = true;
                    Letters.Add(letter);
                }
                else
                {
                    refusedBy[transition] = culprits.TryGetValue((state, letter), out int rule)
                        ? rule
                        : culprits[(state, letter)] = Culprit(rules, state, letter);
                }
            }

            return paths.Settled < most;
        });
        Refusals = [.. refusedBy.Where(r => !taken[r.Key]).Select(r => new Refusal(r.Key, hard[r.Value].Reader.Rule))];
    }

    public List<int> Reached { get; } = [];

    /// <summary>The letters of the transitions that were taken.</summary>
    public HashSet<ulong> Letters { get; } = [];

    public Refusal[] Refusals { get; }

    /// <summary>Whether any transition was taken.</summary>
    public bool Moves { get; private set; }

    private static int Culprit(RuleSpace rules, int state, ulong letter) =>
        Enumerable.Range(0, rules.Readers.Count).First(rule => rules.Choices(state, rule, letter).Length == 0);
}
