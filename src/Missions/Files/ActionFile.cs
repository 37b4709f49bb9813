using LtlPlan.Ltl.Syntax;

namespace LtlPlan.Missions;

/// <summary>Reads the <c>state</c> and the <c>actions</c> of a mission.</summary>
internal static class ActionFile
{
    public static MissionVariable[] ReadState(YamlNode? state) =>
        [
            .. (state?.AsEntries("'state'") ?? []).Select(entry =>
                Variable(RegionFile.Name(entry.Key, "variable"), entry.Value)
            ),
        ];

    public static MissionAction[] ReadActions(
        YamlNode? actions,
        MissionVariable[] state,
        string[] regions,
        Limits? limits
    )
    {
        MissionAction Read(YamlNode key, YamlNode value)
        {
            var fields = new YamlFields(value, $"action {key}", ["if", "set", "seconds"]);
            Dictionary<string, string> sets = [];
            foreach (var (name, text) in fields["set"]?.AsEntries("'set'") ?? [])
            {
                sets[name.AsText("a name")] = text.AsText($"the new value of {name}");
                name.Placing(() => Ledger.ValueOf(name.AsText("a name"), text.AsText("a value"), state));
            }

            return new(
                RegionFile.Name(key, "action"),
                fields["seconds"]?.AsNumber("'seconds'", 0, RegionFile.MaxSeconds) ?? 1
            )
            {
                Condition = fields["if"] is { } condition ? Condition(condition, state, regions, limits) : null,
                Sets = sets,
            };
        }

        return [.. (actions?.AsEntries("'actions'") ?? []).Select(entry => Read(entry.Key, entry.Value))];
    }

    private static Formula Condition(YamlNode node, MissionVariable[] state, string[] regions, Limits? limits) =>
        node.AsText("'if'") is not null
        && MissionFile.Rules([node], [.. regions, .. state.Select(variable => variable.Name)], limits).Rules
            is [{ Formula: { } formula, Priority: null }]
        && Ledger.IsCondition(formula, state, regions)
            ? formula
            : throw node.Error(
                "'if' must be one formula over regions, Booleans and comparisons of counters, with no temporal operator"
            );

    private static MissionVariable Variable(string name, YamlNode node)
    {
        static int Whole(YamlNode node, string what, double most) =>
            node.AsNumber(what, 0, most) is var value && double.IsInteger(value)
                ? (int)value
                : throw node.Error($"{what} must be a whole number, but is {node}");

        if (node.Entries is null)
        {
            return node.Text?.Trim() is [>= '0' and <= '9', ..]
                ? throw node.Error($"'{name}' must be true or false, or a counter such as {{start: 0, max: 3}}")
                : new(name, node.AsFlag($"'{name}'") ? 1 : 0);
        }

        var fields = new YamlFields(node, $"counter '{name}'", ["start", "max"]);
        int max = Whole(fields.Require("max"), "'max'", YamlNode.MaxNumber);
        return new(name, fields["start"] is { } start ? Whole(start, "'start'", max) : 0, max);
    }
}
