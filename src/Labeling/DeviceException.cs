namespace LtlPlan.Labeling;

/// <summary>A device is missing, has failed, or gave wrong labels. The message is fit to show to a user.</summary>
public sealed class DeviceException(string message, Exception? inner = null) : Exception(message, inner);
