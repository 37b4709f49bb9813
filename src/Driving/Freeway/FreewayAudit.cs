using LtlPlan.Abstraction;
using static LtlPlan.Driving.FreewayLoop;

namespace LtlPlan.Driving;

/// <summary>What an audit finds at one instant.</summary>
/// <param name="State">The car's state.</param>
/// <param name="Labels">The loop's propositions that hold.</param>
/// <param name="Hits">
/// The vehicles that the car overlaps, each with whether its nose is behind the car's middle.
/// </param>
internal sealed record Finding(State State, string[] Labels, (string Id, bool IsBehind)[] Hits);

/// <summary>
/// Judges a motion on the loop from samples, by plain rectangles and radii. It uses none of the planner's regions,
/// sweeps or predictions, so a fault in those shows here.
/// </summary>
internal sealed class FreewayAudit(FreewayLoop loop, Bicycle car)
{
    /// <summary>The seconds between samples, at most.</summary>
    public const double Sampling = 0.02;

    // The planner's circles are polygons, so a contact with one must be this many metres deep.
    private const double Depth = 0.005;

    // No vehicle closes in faster than this (m/s), or matters from further off than this (m).
    private const double MaxClosing = 60,
        Vicinity = 30;

    public IEnumerable<Finding> Of(Trajectory motion)
    {
        Vehicle[] near =
        [
            .. loop.Near(motion.StartTime, motion.Start.Position, Vicinity + (MaxClosing * motion.Duration)),
        ];
        int samples = Math.Max(1, (int)Math.Ceiling((motion.Duration / Sampling) - 1e-6));
        return Enumerable.Range(0, samples + 1).Select(i => At(motion.StateAt(motion.Duration * i / samples), near));
    }

    private Finding At(State state, Vehicle[] near)
    {
        var (sin, cos) = Math.SinCos(state.Heading);
        Rectangle own = new Rectangle(state.X, state.Y, cos, sin, 0, car.Width / 2).Part(
            car.RearToCentre - car.Wheelbase,
            car.Length
        );
        (string Id, Rectangle Body)[] others =
        [
            .. from vehicle in near
            let at = vehicle.At(state.Time).Pose
            where double.Hypot(at.Position.X - own.X, at.Position.Y - own.Y) < Vicinity
            select (
                vehicle.Id,
                new Rectangle(
                    at.Position.X,
                    at.Position.Y,
                    at.Direction.X,
                    at.Direction.Y,
                    vehicle.Length / 2,
                    vehicle.Width / 2
                )
            ),
        ];
        (double X, double Y)[] rim = own.Rim();
        double inner = rim.Min(p => double.Hypot(p.X, p.Y)) + Depth,
            outer = rim.Max(p => double.Hypot(p.X, p.Y)) - Depth;
        bool Leaves(double from, double to) => inner < from || outer > to;
        bool Enters(double from, double to) => inner < to && outer > from;
        bool IsIn(Sectors sectors) =>
            Enters(sectors.Inner, sectors.Outer)
            && rim.Any(p =>
                ((Math.Atan2(p.Y, p.X) / Math.Tau * sectors.Count) + sectors.Count + 0.5) % 1 < sectors.Share
            );
        bool Meets(Func<Rectangle, Rectangle> zone) => others.Any(other => zone(other.Body).Overlaps(own));
        (string Name, bool Holds)[] labels =
        [
            ("not_nominal_lane", Leaves(Edge(0), Edge(Lanes))),
            (
                "split_lane",
                Enumerable.Range(1, Lanes - 1).Any(lane => Enters(Edge(lane) - HalfLine, Edge(lane) + HalfLine))
            ),
            ("left_lane", Enters(Edge(0), Edge(1))),
            ("not_right_lane", Leaves(Edge(Lanes - 1), Edge(Lanes))),
            ("near_edge", Leaves(Edge(0) + Verge, Edge(Lanes) - Verge)),
            ("roadworks", IsIn(Roadworks)),
            ("no_passing", IsIn(NoPassing)),
            (
                "moving_vehicle",
                Meets(body => body with { Ahead = body.Ahead + EndMargin, Aside = body.Aside + SideMargin })
            ),
            ("too_close", Meets(body => body.Part(-body.Ahead - (Wake / 2), Wake))),
            ("cutting_in", Meets(body => body.Part(body.Ahead + (Bow / 2), Bow))),
        ];
        return new Finding(
            state,
            [.. labels.Where(label => label.Holds).Select(label => label.Name)],
            [
                .. from other in others
                where other.Body.Overlaps(own)
                let nose = other.Body.Part(other.Body.Ahead, 0)
                select (other.Id, ((nose.X - own.X) * cos) + ((nose.Y - own.Y) * sin) < 0),
            ]
        );
    }

    /// <summary>A rectangle by its middle, its heading, and how far it reaches ahead and aside.</summary>
    private readonly record struct Rectangle(double X, double Y, double Cos, double Sin, double Ahead, double Aside)
    {
        /// <summary>One as wide, of some length, whose middle is some metres ahead.</summary>
        public Rectangle Part(double shift, double length) =>
            this with
            {
                X = X + (shift * Cos),
                Y = Y + (shift * Sin),
                Ahead = length / 2,
            };

        /// <summary>The corners, and the middles of the long sides.</summary>
        public (double X, double Y)[] Rim()
        {
            var (x, y, cos, sin, ahead, aside) = this;
            return
            [
                .. from a in new[] { -ahead, 0, ahead }
                from b in new[] { -aside, aside }
                select (x + (a * cos) - (b * sin), y + (a * sin) + (b * cos)),
            ];
        }

        /// <summary>Whether no side of either separates the two.</summary>
        public bool Overlaps(Rectangle other) => !IsApart(other) && !other.IsApart(this);

        private bool IsApart(Rectangle other)
        {
            double x = other.X - X,
                y = other.Y - Y,
                along = Math.Abs((Cos * other.Cos) + (Sin * other.Sin)),
                across = Math.Abs((Cos * other.Sin) - (Sin * other.Cos));
            return Math.Abs((x * Cos) + (y * Sin)) > Ahead + (other.Ahead * along) + (other.Aside * across)
                || Math.Abs((y * Cos) - (x * Sin)) > Aside + (other.Ahead * across) + (other.Aside * along);
        }
    }
}
