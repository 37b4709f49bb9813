using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>
/// Traffic on the loop that follows by Treiber's intelligent driver model, changes lane where that pays and is safe or
/// on a whim, and now and then brakes hard for no reason. It treats the car as one of its own.
/// </summary>
internal sealed class ReactiveTraffic
{
    // The model's acceleration and easy braking (m/s²), headway (s) and gap at rest (m), and the hardest braking.
    private const double Pickup = 1.2,
        Easing = 2,
        Headway = 1.2,
        Gap = 3,
        MaxBraking = 9;

    // A vehicle brakes at this many m/s² for one to two of these spans (s), once in this many seconds on average.
    private const double Fright = 7,
        FrightSeconds = 1.5,
        SecondsPerFright = 200;

    // It thinks of changing lane once in this many seconds, and does so for this gain (m/s²) or with this chance.
    private const double SecondsPerThought = 5,
        Gain = 0.3,
        Whim = 0.05;

    // A change takes this many seconds, and needs this speed (m/s) and this room to those about (m).
    private const double ChangeSeconds = 3.5,
        ChangeSpeed = 8,
        ChangeRoom = 8;

    // Others take the car to be wherever it drifts to within this many seconds, and look this many metres ahead.
    private const double Anticipation = 1,
        Sight = 200;

    private readonly Random random;
    private readonly Bicycle car;
    private readonly Mover ego = new();
    private readonly Mover[] all;
    private int steps;

    public ReactiveTraffic(FreewayLoop start, Bicycle car, int seed)
    {
        (random, this.car) = (new Random(seed), car);
        Mover[] others =
        [
            .. from vehicle in start.Vehicles.Cast<Cruiser>()
            select new Mover
            {
                Record = new Simulated(vehicle.Id, vehicle.Length, vehicle.Width),
                Length = vehicle.Length,
                Angle = vehicle.AngleAt(0),
                Radius = vehicle.Radius,
                Target = vehicle.Radius,
                Speed = vehicle.At(0).Speed,
                Wish = (vehicle.Rate * vehicle.Radius) + (2 * random.NextDouble()),
            },
        ];
        Array.ForEach(others, mover => mover.Record!.Add(mover.Angle, mover.Radius, mover.Speed));
        (all, Loop) = ([ego, .. others], new FreewayLoop(start, [.. others.Select(mover => mover.Record!)]));
    }

    /// <summary>The loop with this traffic, as far as it has been simulated.</summary>
    public FreewayLoop Loop { get; }

    /// <summary>
    /// Simulates up to the end of a motion of the car. Each step reacts to the car as it is when the step begins.
    /// </summary>
    public void Follow(Trajectory driven)
    {
        for (; steps * Simulated.Step < driven.StartTime + driven.Duration - 1e-6; steps++)
        {
            Place(driven.StateAt(Math.Max(0, (steps * Simulated.Step) - driven.StartTime)));
            Advance(steps * Simulated.Step);
        }
    }

    private static double Metres(Mover from, Mover to) =>
        ((to.Angle - from.Angle) / Math.Tau is var laps ? laps - Math.Floor(laps) : 0) * Math.Tau * from.Radius;

    private static double Following(Mover mover, Mover? leader)
    {
        double free = Pickup * (1 - Math.Pow(mover.Speed / mover.Wish, 4));
        if (leader is null)
        {
            return free;
        }

        double gap = Math.Max(0.1, Metres(mover, leader) - ((mover.Length + leader.Length) / 2)),
            closing = mover.Speed * (mover.Speed - leader.Speed) / (2 * Math.Sqrt(Pickup * Easing)),
            wanted = Gap + Math.Max(0, (mover.Speed * Headway) + closing);
        return free - (Pickup * wanted * wanted / (gap * gap));
    }

    private void Place(State state)
    {
        Point2 centre = car.Centre(state.Pose);
        double outward = state.Pose.Direction.Dot(centre) / centre.Length * state.Speed;
        (ego.Angle, ego.Radius, ego.Target) = (
            Math.Atan2(centre.Y, centre.X),
            centre.Length,
            centre.Length + (Anticipation * outward)
        );
        (ego.Length, ego.Speed, ego.Wish) = (car.Length, state.Speed, Math.Max(1, state.Speed));
    }

    private void Advance(double time)
    {
        Array.Sort(Array.ConvertAll(all, mover => Math.IEEERemainder(mover.Angle, Math.Tau)), all);
        double[] accelerations = [.. all.Select((mover, i) => mover == ego ? 0 : Decide(i, time))];
        foreach (var (i, mover) in all.Index().Where(each => each.Item != ego))
        {
            double speed = Math.Max(0, mover.Speed + (accelerations[i] * Simulated.Step));
            mover.Angle += (mover.Speed + speed) / 2 * Simulated.Step / mover.Radius;
            mover.Speed = speed;

            // A change of lane goes on only as the vehicle does.
            mover.Progress = Math.Min(
                1,
                mover.Progress + (Math.Min(1, speed / ChangeSpeed) * Simulated.Step / ChangeSeconds)
            );
            mover.Radius = mover.Target - (mover.Shift * (1 + Math.Cos(Math.PI * mover.Progress)) / 2);
            mover.Record!.Add(mover.Angle, mover.Radius, speed);
        }
    }

    /// <summary>A vehicle's acceleration. It may also take fright, or begin to change lane.</summary>
    private double Decide(int i, double time)
    {
        Mover mover = all[i];
        double acceleration = Following(mover, Neighbour(i, 1, mover.Lanes));
        if (random.NextDouble() < Simulated.Step / SecondsPerFright)
        {
            mover.BrakesUntil = time + (FrightSeconds * (1 + random.NextDouble()));
        }

        if (random.NextDouble() < Simulated.Step / SecondsPerThought && mover is { Progress: 1, Speed: > ChangeSpeed })
        {
            Consider(i, random.Next(2) == 0 ? FreewayLoop.LaneWidth : -FreewayLoop.LaneWidth, acceleration);
        }

        return Math.Clamp(acceleration, -MaxBraking, time < mover.BrakesUntil ? -Fright : Pickup);
    }

    private void Consider(int i, double shift, double acceleration)
    {
        Mover mover = all[i];
        double target = mover.Radius + shift;
        var lane = new Interval(target, target);
        var (leader, follower) = (Neighbour(i, 1, lane), Neighbour(i, -1, lane));

        // Someone alongside in the lane beyond may be making for the same gap.
        var both = Interval.Between(target, target + shift);
        bool HasRoom(Mover? behind, Mover? ahead) =>
            behind is null
            || ahead is null
            || Metres(behind, ahead) > ChangeRoom + ((behind.Length + ahead.Length) / 2);
        double there = Following(mover, leader);
        if (
            target > FreewayLoop.Edge(0)
            && target < FreewayLoop.Edge(FreewayLoop.Lanes)
            && HasRoom(mover, Neighbour(i, 1, both))
            && HasRoom(Neighbour(i, -1, both), mover)
            && Math.Min(there, follower is null ? 0 : Following(follower, mover)) > -Easing
            && (there > acceleration + Gain || random.NextDouble() < Whim)
        )
        {
            (mover.Target, mover.Shift, mover.Progress) = (target, shift, 0);
        }
    }

    /// <summary>The next one ahead or behind, within sight, that is or will be in the way of some radii.</summary>
    private Mover? Neighbour(int i, int direction, Interval radii)
    {
        const double Overlap = 0.75 * FreewayLoop.LaneWidth;
        for (int k = 1; k < all.Length; k++)
        {
            Mover other = all[(i + (direction * k) + all.Length) % all.Length];
            if ((direction > 0 ? Metres(all[i], other) : Metres(other, all[i])) > Sight)
            {
                break;
            }

            if (other.Lanes.Grown(Overlap).Meets(radii))
            {
                return other;
            }
        }

        return null;
    }

    private sealed class Mover
    {
        public Simulated? Record { get; init; }

        public double Length { get; set; }

        public double Angle { get; set; }

        public double Radius { get; set; }

        public double Speed { get; set; }

        /// <summary>Its speed on an open road.</summary>
        public double Wish { get; set; }

        /// <summary>The radius that it makes for.</summary>
        public double Target { get; set; }

        /// <summary>How far outward its last change of lane leads.</summary>
        public double Shift { get; set; }

        /// <summary>The share of that change that is done.</summary>
        public double Progress { get; set; } = 1;

        public double BrakesUntil { get; set; }

        public Interval Lanes => Interval.Between(Radius, Target);
    }
}
