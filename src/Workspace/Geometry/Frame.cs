namespace LtlPlan.Workspace;

/// <summary>
/// Where a roadmap's own coordinates lie in the world: a rigid motion of the plane and a shift in time.
/// </summary>
public sealed class Frame(double x, double y, double heading, double time = 0)
{
    /// <summary>The world's own frame.</summary>
    public static Frame World { get; } = new(0, 0, 0);

    /// <summary>The frame's origin and x axis in the world.</summary>
    public Pose Origin { get; } = new(x, y, heading);

    /// <summary>The angle of the frame's x axis in the world, in radians.</summary>
    public double Heading { get; } = heading;

    /// <summary>The world's time at the frame's time zero, in seconds.</summary>
    public double Time { get; } = time;

    /// <summary>A pose of this frame, in the world.</summary>
    public Pose ToWorld(in Pose local) => new(Origin.Place(local.Position), Origin.Turn(local.Direction), local.Z);
}
