using LtlPlan.Automata;

namespace LtlPlan.Cli;

/// <summary>Python's calls on formulas and automata.</summary>
internal static class RuleCalls
{
    public static object Formula(Call call)
    {
        Specification read = call.RuleReader()(null);
        call.Warnings.AddRange(read.Warnings);
        return read.Rules is [{ Formula: { } formula }]
            ? new
            {
                Kept = new Kept(formula),
                Text = formula.ToString(),
                Parenthesized = formula.ToParenthesizedString(),
                formula.Propositions,
                formula.IsTimed,
            }
            : throw new InputException("a Formula is one formula, not several rules or an automaton");
    }

    public static object Translate(Call call)
    {
        string kind = call.Choice("kind", TranslateCommand.Kinds);
        Specification read = Sampled(call, "rules");
        call.Warnings.AddRange(read.WarningsOnWords(finite: kind == "finite"));
        Rule rule = read.Rules is [var only] ? only : read.ToRule();
        Automaton automaton = TranslateCommand.Translate(rule, kind, call.Flag("deterministic"), call.Cancellation);
        return new
        {
            Kept = new Kept(automaton),
            kind,
            automaton.Title,
            automaton.StateCount,
            automaton.Initial,
            automaton.Propositions,
        };
    }

    public static string Text(Call call) => TranslateCommand.Print(call.Object<Automaton>(), call.Text("format"));

    public static object Edges(Call call)
    {
        Automaton automaton = call.Object<Automaton>();
        IEnumerable<int> states = Enumerable.Range(0, automaton.StateCount);
        return new
        {
            Accepting = states.Where(automaton.IsAccepting),
            Edges = from state in states
                    from edge in automaton.Edges(state)
                    select new object[] { state, edge.Target, edge.Guard, edge.Marks },
        };
    }

    public static int Step(Call call)
    {
        var automaton =
            call.Object<Automaton>() as DeterministicAutomaton
            ?? throw new InputException("only an automaton of the kind 'monitor' or 'finite' can be stepped");
        string[] letter = call.Texts("letter");
        int state = call.Whole("state") ?? -1;
        return state >= 0 && state < automaton.StateCount
            ? automaton.Step(state, automaton.Propositions.Select(name => letter.Contains(name)).ToArray())
            : throw new InputException($"the automaton has no state {state}");
    }

    public static object Check(Call call)
    {
        Specification rules = Sampled(call, "rules");
        call.Warnings.AddRange(rules.WarningsOnWords(call.Flag("finite")));
        return CheckCommand.Examine(rules, call.Flag("finite"), call.Warnings.Add, call.Cancellation).Json;
    }

    public static Lasso? Compare(Call call)
    {
        var (first, second, finite) = (Sampled(call, "first"), Sampled(call, "second"), call.Flag("finite"));
        call.Warnings.AddRange(new Specification([.. first.Rules, .. second.Rules]).WarningsOnWords(finite));
        return call.Flag("both_ways")
            ? Checks.FindDifference(first, second, finite, call.Cancellation)
            : Checks.FindCounterexample(first, second, finite, call.Cancellation);
    }

    private static Specification Sampled(Call call, string name) =>
        call.RuleReader(name)(null) is var rules && call.Exact("period") is { } period ? rules.Sampled(period) : rules;
}
