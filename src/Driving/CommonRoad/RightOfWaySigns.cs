namespace LtlPlan.Driving;

/// <summary>What a sign at a lanelet's end asks of those who pass it, from the least to the most.</summary>
internal enum RightOfWaySign
{
    None,
    GiveWay,
    Stop,
}

/// <summary>
/// The codes of those signs: Germany's, which CommonRoad also uses elsewhere, the United States' and Spain's.
/// </summary>
internal static class RightOfWaySigns
{
    public static RightOfWaySign Of(string code) =>
        code switch
        {
            "205" or "R1-2" or "r1" => RightOfWaySign.GiveWay,
            "206" or "R1-1" or "r2" => RightOfWaySign.Stop,
            _ => RightOfWaySign.None,
        };
}
