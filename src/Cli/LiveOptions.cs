using System.CommandLine;
using LtlPlan.Driving;

namespace LtlPlan.Cli;

/// <summary>The options for driving with no knowledge of the future.</summary>
internal sealed class LiveOptions(Command command)
{
    private readonly Option<bool> live = command.Option<bool>(
        "--live",
        null,
        "Replan every period, knowing only what has been seen of other traffic."
    );
    private readonly Option<double?> period = command.Option<double?>(
        "--period",
        "SECONDS",
        "The time between live queries. The default is 0.1, or a scenario's time step if that is longer."
    );

    public Option[] All => [live, period];

    public LiveSettings? Get(ParseResult parsed) =>
        parsed.GetValue(live) ? new LiveSettings { Period = parsed.GetValue(period) }
        : parsed.GetValue(period) is null ? null
        : throw new InputException("--period needs --live");
}
