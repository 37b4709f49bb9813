using System.Runtime.InteropServices;
using LtlPlan.Automata;

namespace LtlPlan.FromCSharp;

/// <summary>What hosted.py calls, with the runtime inside Python's own process.</summary>
internal static class Hosted
{
    [UnmanagedCallersOnly]
    public static int Translate(nint formula) =>
        Specification.Parse(Marshal.PtrToStringUTF8(formula)!).Rules[0].ToBuchi().StateCount;
}
