using LtlPlan.Automata;

namespace LtlPlan.Driving;

/// <summary>The rules under which scenarios are driven.</summary>
public static class TrafficRules
{
    /// <summary>The default rule file.</summary>
    public const string DefaultText = """
        # A rule without a priority is hard; 1 is the most important soft rule.
        # X is the next transition, and a transition of the default roadmap lasts 2 seconds.
        no_collision: G !collision
        on_road: G !off_road

        stop_at_red (priority 1): G !red_light
        stop_at_sign (priority 1): G(on_sign_line -> stopped_at_sign | Y(stopped_at_sign | on_sign_line))
        give_way (priority 1): G !obstructing_others
        keep_to_lines (priority 2): G !solid_line
        speed_limit (priority 3): G !over_speed_limit
        keep_distance (priority 4): G !too_close
        leave_oncoming_lane (priority 5): G(oncoming_lane -> !stopped & F[1..4] !oncoming_lane)
        one_lane (priority 6): G(split_lane -> F[1..3] !split_lane)
        brake_gently (priority 7): G !hard_braking

        """;

    /// <summary>The default rules.</summary>
    public static Specification Default { get; } = Specification.Parse(DefaultText);

    /// <summary>The names that rules may use on every scenario.</summary>
    public static IReadOnlyList<string> Propositions { get; } =
    [
        "collision",
        "off_road",
        "split_lane",
        "solid_line",
        "oncoming_lane",
        "too_close",
        "over_speed_limit",
        "red_light",
        "stopped",
        "hard_braking",
        "moving_vehicle",
        "not_nominal_lane",
        "on_sign_line",
        "stopped_at_sign",
        "obstructing_others",
    ];

    /// <summary>
    /// The default rules with a user's own. One of the user's takes the place of a default soft rule of the same name,
    /// and the two hard rules always stay.
    /// </summary>
    internal static Specification With(Specification? own, bool softDefaults)
    {
        IReadOnlyList<Rule> extra = own?.Rules ?? [];
        Rule[] kept =
        [
            .. Default.Rules.Where(rule =>
                rule.Priority is null || (softDefaults && extra.All(other => other.Name != rule.Name))
            ),
        ];
        return new Specification(
            kept.Concat(
                extra
                    .Where(rule => !kept.Any(hard => hard.Name == rule.Name && hard.Text == rule.Text))
                    .Select(rule =>
                        kept.Any(hard => hard.Name == rule.Name) ? rule.With($"{rule.Name} (own)", rule.Priority) : rule
                    )
            )
        );
    }
}
