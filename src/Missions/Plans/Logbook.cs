namespace LtlPlan.Missions;

/// <summary>A pose in the world at a time in seconds, with its heading in radians from -π to π.</summary>
public readonly record struct TimedPose(double Time, double X, double Y, double Heading);

/// <summary>An action that is begun, or a region that is entered, at a time in seconds.</summary>
public readonly record struct MissionEvent(double Time, string Name);
