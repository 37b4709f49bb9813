using LtlPlan.Missions;

namespace LtlPlan.MissionBenchmarks;

/// <summary>Times missions with seconds on Nav2's depot map, each against the same stops without.</summary>
internal static class Deadlines
{
    private const int Runs = 9;

    private const string Stops = "finish: F(shelf & F dock)",
        Patrol = "repeat: GF shelf & GF dock";

    private static readonly (string Name, string Task, string Peer)[] Cases =
    [
        ("deadline of 600 s, against 60 s", "finish: F[0..600s] dock", "finish: F[0..60s] dock"),
        (
            "the same after a stop",
            "finish: F[0..600s](shelf & F[0..600s] dock)",
            "finish: F[0..60s](shelf & F[0..60s] dock)"
        ),
        ("deadline, against none", "finish: F[0..60s] dock", "finish: F dock"),
        ("deadline, dwell and door", "finish: F(G[0..10s] shelf & F dock) & F[0..120s] dock\nrules: G !door", Stops),
        (
            "the same for least time",
            "finish: F(G[0..10s] shelf & F dock) & F[0..120s] dock\nrules: G !door\ncost: time",
            Stops
        ),
        (
            "a deadline that needs a detour",
            "finish: F(G[0..10s] shelf & F dock) & F[0..78s] dock\nrules: G !hatch",
            Stops
        ),
        ("a moving cart", $"{Stops}\nrules: G !cart", Stops),
        ("patrol with a response time", "repeat: GF shelf & G(shelf -> F[0..60s] dock)", Patrol),
    ];

    public static bool Run(string map)
    {
        bool found = true;
        foreach (var (name, task, peer) in Cases)
        {
            Mission[] both = [Parse(map, task), Parse(map, peer)];
            Timing.WarmUp(round => both[round % 2].Plan());

            // Taking turns shares out the machine's moods.
            var runs = Enumerable
                .Range(0, 2 * Runs)
                .ToLookup(run => run % 2, run => Timing.Time(() => both[run % 2].Plan()));
            var (ours, theirs) = (
                runs[0].Select(run => run.Milliseconds).Median(),
                runs[1].Select(run => run.Milliseconds).Median()
            );
            var (result, other) = (runs[0].First().Result, runs[1].First().Result);
            found &= result.Found && other.Found;
            Console.WriteLine(
                $"{name}: {ours:0.0} ms / {theirs:0.0} ms = {ours / theirs:0.00}; "
                    + $"{result.ProductStates} and {other.ProductStates} product states; "
                    + $"cost {result.Plan?.Cost:0.###} in {result.Plan?.Seconds:0.#} s"
            );
        }

        return found;
    }

    private static Mission Parse(string map, string task) =>
        Mission.Parse(
            $$"""
            map: '{{Path.GetFullPath(map)}}'
            robot: {model: differential, radius: 0.25, speed: 0.5}
            start: [2, 2, 0]
            regions:
              shelf: {rect: [16.3, 4.9, 17.4, 6.1], when: inside}
              dock: {circle: [28.5, 2, 0.5], when: arriving}
              door: {rect: [12, 0, 12.2, 16], during: [[0, 30], [60, 90]]}
              hatch: {rect: [12, 0, 12.2, 8], during: [[0, 60]]}
              cart: {circle: [0, 0, 0.4], moves: [[0, 15, 6], [30, 3, 2]]}
            {{task}}
            """
        );
}
