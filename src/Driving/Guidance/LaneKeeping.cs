using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>
/// States in which a car runs parallel to a path. Lengths along the path are those of the footprint's middle.
/// </summary>
internal sealed class LaneKeeping(Bicycle car, ReferencePath path)
{
    /// <summary>The state at a length and an offset, with the wheels set for the bend.</summary>
    public State Parallel(double s, double offset, double speed, double time)
    {
        double rearS = s - car.RearToCentre,
            curvature = path.Curvature(rearS);
        Pose on = path.At(rearS);
        Point2 rear = on.Place(new Point2(0, offset + Inset(curvature)));
        return FromRear(
            new Pose(rear, on.Direction),
            Math.Atan(car.Wheelbase * curvature / Math.Max(0.3, 1 - (curvature * offset))),
            speed,
            time
        );
    }

    /// <summary>
    /// Where a driver comes who aims at a point ahead, and turns the wheel at most at a share, the effort, of the
    /// fastest rate.
    /// </summary>
    public State Pursue(
        in State start,
        double s,
        double offset,
        double distance,
        double endSpeed,
        double seconds,
        double effort
    )
    {
        const int Steps = 20;
        double speed = start.Speed * Math.Cos(start.Steering),
            heading = start.Heading,
            steering = start.Steering;
        double moving = endSpeed == 0 && speed > 0 ? Math.Min(seconds, 2 * distance / speed) : seconds;
        double turn = effort * car.MaxSteeringRate * moving / Steps;
        Point2 rear = start.Pose.Place(new Point2(-car.Wheelbase, 0));
        s -= car.RearToCentre;
        for (int i = 0; i < Steps && distance > 0; i++)
        {
            double now = double.Lerp(speed, endSpeed, (i + 0.5) / Steps);
            double step = distance / Steps * (speed + endSpeed > 0 ? 2 * now / (speed + endSpeed) : 1);
            double ahead = s + 3 + (0.7 * now);
            Point2 aim = new Pose(rear.X, rear.Y, heading).Locate(
                path.At(ahead).Place(new Point2(0, offset + Inset(path.Curvature(ahead))))
            );
            double grip = 0.6 * car.Friction / ((now * now) + 1);
            double wanted = Math.Atan(car.Wheelbase * Math.Clamp(2 * aim.Y / aim.Dot(aim), -grip, grip));
            double change = Math.Clamp(
                Math.Clamp(wanted, -0.8 * car.MaxSteering, 0.8 * car.MaxSteering) - steering,
                -turn,
                turn
            );
            double turned = step * Math.Tan(steering + (change / 2)) / car.Wheelbase;
            rear += Point2.Direction(heading + (turned / 2)) * step;
            (heading, steering, s) = (heading + turned, steering + change, path.Project(rear, s + step).S);
        }

        return FromRear(new Pose(rear.X, rear.Y, heading), steering, endSpeed, start.Time + seconds);
    }

    /// <summary>The front swings wide in a bend, so the rear axle keeps to the inside.</summary>
    private double Inset(double curvature) => Math.Clamp(curvature * car.RearToCentre * car.RearToCentre, -0.5, 0.5);

    private State FromRear(Pose rear, double steering, double speed, double time)
    {
        Point2 front = rear.Place(new Point2(car.Wheelbase, 0));
        return new State(
            front.X,
            front.Y,
            Math.Atan2(rear.Direction.Y, rear.Direction.X),
            speed / Math.Cos(steering),
            steering,
            time
        );
    }
}
