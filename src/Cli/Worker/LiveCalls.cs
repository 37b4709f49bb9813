using System.Text.Json;
using LtlPlan.Abstraction;
using LtlPlan.Driving;
using LtlPlan.Workspace;

namespace LtlPlan.Cli;

/// <summary>Python's calls on the live driver.</summary>
internal static class LiveCalls
{
    public static object NewDriver(Call call)
    {
        Roadmap roadmap = call.Object<Roadmap>("roadmap");
        var told = new ToldFutures();
        var live = new LiveSettings { Period = call.Number("period"), Predictor = call.Flag("predicts") ? told : null };
        var driver = new Driver(roadmap, call.Object<Scenario>(), DrivingCalls.Settings(call, live));
        return new { Kept = new Kept(new Seat(driver, RoadmapCalls.CarOf(roadmap), told)), driver.Period };
    }

    public static object? Next(Call call) =>
        call.With<Seat>(seat =>
        {
            seat.Told.Futures = call.List("futures", "road users", UserOf).ToLookup(user => user.Id);
            State state = CarRows.StateOf(seat.Car, call.Array<double>("state"));
            DriverPlan plan = seat.Driver.Next(state, call.List("seen", "road users", UserOf), call.Cancellation);
            return new
            {
                Kept = new Kept(new Way(seat.Car, plan.Trajectory)),
                Status = plan.Query.Found ? "planned" : "no-plan",
                plan.Query.Reason,
                Broken = plan.Query.Steps.SelectMany(step => step.Broken).Distinct(),
                Trajectory = CarRows.Along(seat.Car, [plan.Trajectory]),
            };
        });

    public static double[] StateAt(Call call)
    {
        var (car, motion) = call.Object<Way>();
        double time = call.Real("time");
        return CarRows.Of(
            car,
            motion.StateAt(Math.Clamp(time - motion.StartTime, 0, motion.Duration)) with
            {
                Time = time,
            }
        );
    }

    public static object RoadUsers(Call call) =>
        from user in new Sightings(call.Object<Scenario>()).Between(call.Real("time"), call.Real("time"))
        let facing = user.Pose.Direction
        select new object[]
        {
            user.Id,
            user.Time,
            user.Pose.Position.X,
            user.Pose.Position.Y,
            Math.Atan2(facing.Y, facing.X),
            user.Speed,
            user.Length,
            user.Width,
        };

    private static RoadUser UserOf(JsonElement row) =>
        new(
            row[0].ToString(),
            row[1].GetDouble(),
            new Pose(row[2].GetDouble(), row[3].GetDouble(), row[4].GetDouble()),
            row[5].GetDouble(),
            row[6].GetDouble(),
            row[7].GetDouble()
        );

    private sealed record Way(Bicycle Car, Trajectory Motion);

    private sealed record Seat(Driver Driver, Bicycle Car, ToldFutures Told) : IDisposable
    {
        public void Dispose() => Driver.Dispose();
    }

    /// <summary>The predictions that Python has made for this query.</summary>
    private sealed class ToldFutures : IPredictor
    {
        public ILookup<string, RoadUser>? Futures { get; set; }

        public IEnumerable<RoadUser> Predict(IReadOnlyList<RoadUser> seen, double seconds) =>
            Futures?[seen[^1].Id] ?? [];
    }
}
