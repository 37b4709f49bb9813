using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Planning;

/// <summary>Trajectories end to end, each of which begins where and when the one before ends.</summary>
internal sealed class Chain : Trajectory
{
    private readonly Trajectory[] parts,
        pieces;

    // The elapsed time at which each piece begins.
    private readonly double[] begins;
    private MotionSummary? summary;

    public Chain(params IEnumerable<Trajectory> trajectories)
    {
        parts = [.. trajectories];
        pieces = [.. parts.SelectMany(part => part is Chain chain ? chain.pieces : [part])];
        begins = new double[pieces.Length];
        for (int i = 0; i < pieces.Length; i++)
        {
            begins[i] = Duration;
            Duration += pieces[i].Duration;
        }
    }

    public override double StartTime => pieces[0].StartTime;

    public override double Duration { get; }

    public override MotionBounds Bounds =>
        pieces
            .Select(piece => piece.Bounds)
            .Aggregate(
                (a, b) =>
                    new MotionBounds(
                        Math.Max(a.Acceleration, b.Acceleration),
                        Math.Max(a.YawRate, b.YawRate),
                        Math.Max(a.YawAcceleration, b.YawAcceleration)
                    )
            );

    public override IReadOnlyList<double> Corners =>
        field ??= [.. pieces.SelectMany((piece, i) => piece.Corners.Prepend(0).Select(at => begins[i] + at)).Skip(1)];

    public override MotionSummary Summary =>
        summary ??= parts
            .Select(part => part.Summary)
            .Aggregate((a, b) => a.With(b.MinSpeed, b.MinAcceleration).With(b.MaxSpeed, b.MaxAcceleration));

    public override State StateAt(double elapsed) => PieceAt(ref elapsed).StateAt(elapsed);

    public override Pose PoseAt(double elapsed) => PieceAt(ref elapsed).PoseAt(elapsed);

    public override void ControlsAt(double elapsed, Span<double> controls) =>
        PieceAt(ref elapsed).ControlsAt(elapsed, controls);

    /// <summary>The piece at an elapsed time, which becomes the time within that piece.</summary>
    private Trajectory PieceAt(ref double elapsed)
    {
        int found = Array.BinarySearch(begins, elapsed),
            i = found >= 0 ? found : Math.Max(0, ~found - 1);
        elapsed = Math.Clamp(elapsed - begins[i], 0, pieces[i].Duration);
        return pieces[i];
    }
}
