using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>A trajectory of a unicycle, whose controls are its speed and its rate of turning.</summary>
internal abstract class Drive : Trajectory
{
    /// <summary>Durations that differ by less than this many seconds are the same but for rounding.</summary>
    protected const double SameTime = 1e-9;

    /// <summary>How far the reference point travels.</summary>
    public abstract double Length { get; }

    /// <summary>The sum of its turns, in radians.</summary>
    public abstract double Turning { get; }

    /// <summary>How much of its length is driven backwards.</summary>
    public double Reversing { get; protected init; }

    public sealed override double StartTime => 0;

    /// <summary>Missions read speeds from the states.</summary>
    public sealed override MotionSummary Summary => default;

    /// <summary>The same way at another pace.</summary>
    public abstract Drive Lasting(double seconds);

    /// <summary>The part between two elapsed times.</summary>
    public abstract Drive Part(double start, double end);

    /// <summary>A speed without the error of a division, so that one at a limit is not above it.</summary>
    protected static double Rounded(double speed) => Math.Round(speed, 12);
}

/// <summary>A straight line, driven forwards.</summary>
internal sealed class Straight(Point2 from, Point2 to, double speed) : Drive
{
    public Point2 From => from;

    public Point2 To => to;

    public override double Length { get; } = (to - from).Length;

    public override double Turning => 0;

    public override double Duration => Length / speed;

    public override MotionBounds Bounds => default;

    public override Pose PoseAt(double elapsed) =>
        new(elapsed >= Duration ? to : from + ((to - from) * (elapsed / Duration)), (to - from) * (1 / Length));

    public override State StateAt(double elapsed)
    {
        var (at, direction, _) = PoseAt(elapsed);
        return new State(at.X, at.Y, Math.Atan2(direction.Y, direction.X), speed, Time: elapsed);
    }

    public override void ControlsAt(double elapsed, Span<double> controls) => (controls[0], controls[1]) = (speed, 0);

    public override Drive Lasting(double seconds) =>
        Math.Abs(seconds - Duration) < SameTime ? this : new Straight(from, to, Rounded(Length / seconds));

    public override Drive Part(double start, double end) =>
        new Straight(PoseAt(start).Position, PoseAt(end).Position, speed);
}

/// <summary>A time for which the controls do not change: a line, an arc or a turn on the spot.</summary>
internal readonly record struct Piece(double Seconds, double Speed, double YawRate)
{
    public double Length => Math.Abs(Speed) * Seconds;
}

/// <summary>Pieces one after another. With none, the robot stands at its start.</summary>
internal sealed class Manoeuvre : Drive
{
    private readonly Begun[] pieces;

    public Manoeuvre(in State start, params ReadOnlySpan<Piece> all)
    {
        var (pose, heading, count) = (start.Pose, start.Heading, 0);
        pieces = new Begun[Math.Max(1, all.Length)];
        pieces[0] = new Begun(default, 0, pose, heading);
        foreach (Piece piece in all)
        {
            if (piece.Seconds > 0)
            {
                pieces[count++] = new Begun(piece, Duration, pose, heading);
                (pose, heading) = (After(pose, piece, piece.Seconds), heading + (piece.YawRate * piece.Seconds));
                Duration += piece.Seconds;
                Length += piece.Length;
                Reversing += Math.Max(0, -piece.Speed) * piece.Seconds;
                Turning += Math.Abs(piece.YawRate) * piece.Seconds;
                Bounds = new(
                    Math.Max(Bounds.Acceleration, Math.Abs(piece.Speed * piece.YawRate)),
                    Math.Max(Bounds.YawRate, Math.Abs(piece.YawRate))
                );
            }
        }

        Array.Resize(ref pieces, Math.Max(1, count));
        Corners = pieces.Length == 1 ? [] : Array.ConvertAll(pieces[1..], piece => piece.Begins);
    }

    public override double Length { get; }

    public override double Turning { get; }

    public override double Duration { get; }

    public override MotionBounds Bounds { get; }

    public override IReadOnlyList<double> Corners { get; }

    public override Pose PoseAt(double elapsed)
    {
        var (piece, begins, pose, _) = pieces[IndexAt(elapsed)];
        return After(pose, piece, elapsed - begins);
    }

    public override State StateAt(double elapsed)
    {
        var (piece, begins, _, heading) = pieces[IndexAt(elapsed)];
        Point2 at = PoseAt(elapsed).Position;
        return new State(at.X, at.Y, heading + (piece.YawRate * (elapsed - begins)), piece.Speed, Time: elapsed);
    }

    public override void ControlsAt(double elapsed, Span<double> controls) =>
        (_, controls[0], controls[1]) = pieces[IndexAt(elapsed)].Piece;

    public override Drive Lasting(double seconds)
    {
        double pace = Duration / seconds;
        return Math.Abs(seconds - Duration) < SameTime
            ? this
            : new Manoeuvre(
                Start,
                Array.ConvertAll(pieces, p => new Piece(
                    p.Piece.Seconds / pace,
                    Rounded(p.Piece.Speed * pace),
                    p.Piece.YawRate * pace
                ))
            );
    }

    public override Drive Part(double start, double end) =>
        new Manoeuvre(
            StateAt(start),
            Array.ConvertAll(pieces, p =>
                p.Piece with
                {
                    Seconds = Math.Min(end, p.Begins + p.Piece.Seconds) - Math.Max(start, p.Begins),
                }
            )
        );

    private static Pose After(in Pose pose, in Piece piece, double seconds)
    {
        if (piece.YawRate == 0)
        {
            return pose with { Position = pose.Position + (pose.Direction * (piece.Speed * seconds)) };
        }

        Point2 turned = Point2.Direction(piece.YawRate * seconds);
        return new Pose(
            pose.Place(new Point2(turned.Y, 1 - turned.X) * (piece.Speed / piece.YawRate)),
            pose.Turn(turned)
        );
    }

    private int IndexAt(double elapsed)
    {
        int index = pieces.Length - 1;
        while (index > 0 && pieces[index].Begins > elapsed)
        {
            index--;
        }

        return index;
    }

    /// <summary>A piece with the time and the pose at which it begins.</summary>
    private readonly record struct Begun(Piece Piece, double Begins, Pose Pose, double Heading);
}
