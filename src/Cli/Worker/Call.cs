using System.Text.Json;
using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Missions;
using LtlPlan.Planning;

namespace LtlPlan.Cli;

/// <summary>
/// One call from Python: its arguments by name, and the ways to warn, to show progress and to be stopped.
/// </summary>
internal sealed class Call(
    Message message,
    KeptObjects objects,
    Action<double> progress,
    CancellationToken cancellation
) : IProgress<double>
{
    private readonly JsonElement arguments = message.Body.GetProperty("arguments");
    private int percent = -1;

    public CancellationToken Cancellation => cancellation;

    public List<string> Warnings { get; } = [];

    public SearchSettings Search =>
        new() { MaxProductStates = Limit("max_product_states") ?? new SearchSettings().MaxProductStates };

    public PlannerSettings Planner =>
        new() { MaxProductStates = Limit("max_product_states") ?? new PlannerSettings().MaxProductStates };

    public bool Has(string name) =>
        arguments.TryGetProperty(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null;

    public string Text(string name) => Get(name, "text", value => value.GetString()!);

    public string? TextOrNull(string name) => Has(name) ? Text(name) : null;

    public string[] Texts(string name) => List(name, "a list of texts", value => value.GetString()!);

    public bool Flag(string name) => Has(name) && Get(name, "True or False", value => value.GetBoolean());

    public int? Whole(string name) => Has(name) ? Get(name, "a whole number", value => value.GetInt32()) : null;

    public double Real(string name) => Get(name, "a number", value => value.GetDouble());

    public double? Number(string name) => Has(name) ? Real(name) : null;

    public decimal? Exact(string name) => Has(name) ? Get(name, "a number", value => value.GetDecimal()) : null;

    public T[] List<T>(string name, string what, Func<JsonElement, T> read) =>
        Has(name) ? Get(name, what, list => list.EnumerateArray().Select(read).ToArray()) : [];

    /// <summary>One of some words.</summary>
    public string Choice(string name, params string[] words) =>
        Text(name) is var word && words.Contains(word)
            ? word
            : throw new InputException($"{name} must be one of {string.Join(", ", words)}, not '{word}'");

    public T Object<T>(string name = "of") =>
        Get(name, "an object of ltlplan's of the right kind", value => (T)objects[value.GetInt64()]);

    public T[] Objects<T>(string name) =>
        List(name, "objects of ltlplan's of the right kind", value => (T)objects[value.GetInt64()]);

    public T[] Array<T>(string name) => Get(name, "an array", value => (T[])ArrayAt(value));

    public Array ArrayAt(JsonElement index) => message.Arrays[index.GetInt32()];

    /// <summary>What a mission file would hold, which Python has written as JSON, and so as YAML.</summary>
    public YamlNode Yaml(string name) => YamlText.Parse(Text(name), name);

    /// <summary>Does something with an object that changes, once no other call does.</summary>
    public object? With<T>(Func<T, object?> work)
        where T : class
    {
        T held = Object<T>();
        lock (held)
        {
            cancellation.ThrowIfCancellationRequested();
            return work(held);
        }
    }

    public int? Limit(string name) =>
        Whole(name) is var most && most < 1 ? throw new InputException($"{name} must be at least 1") : most;

    public Limits Limits(int? maxBound = null)
    {
        Limits usual = Ltl.Syntax.Limits.Default;
        return new(
            Limit("max_nesting") ?? usual.MaxNesting,
            Limit("max_bound") ?? maxBound ?? usual.MaxBound,
            Limit("max_states") ?? usual.MaxStates,
            Limit("max_edges") ?? usual.MaxEdges
        );
    }

    /// <summary>Reads rules that are given as text, or as NAME_file, for some declared names or for any.</summary>
    public Func<IReadOnlyList<string>?, Specification> RuleReader(string name = "rules", int? maxBound = null)
    {
        string? path = TextOrNull($"{name}_file");
        return RuleOptions.Reader(
            path is null ? Text(name) : TextFile.Read(path, Specification.MaxBytes),
            path ?? (name == "rules" ? "formula" : name),
            Has("syntax") && Choice("syntax", "infix", "prefix") == "prefix",
            Limits(maxBound)
        );
    }

    public Specification? RulesOrNull(IReadOnlyList<string>? declared, string name = "rules") =>
        Has(name) || Has($"{name}_file") ? RuleReader(name)(declared) : null;

    void IProgress<double>.Report(double value)
    {
        int now = (int)(100 * value);
        if (Interlocked.Exchange(ref percent, now) != now)
        {
            progress(value);
        }
    }

    private T Get<T>(string name, string what, Func<JsonElement, T> read)
    {
        try
        {
            return Has(name)
                ? read(arguments.GetProperty(name))
                : throw new InputException($"{name} must be {what}, not None");
        }
        catch (Exception e) when (e is InvalidOperationException or FormatException or InvalidCastException)
        {
            throw new InputException($"{name} must be {what}", e);
        }
    }
}
