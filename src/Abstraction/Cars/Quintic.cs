namespace LtlPlan.Abstraction;

/// <summary>The polynomial y(u) of degree five that is zero at 0 and at 1, with given slopes and bends there.</summary>
internal readonly struct Quintic(double slope0, double bend0, double slope1, double bend1)
{
    private readonly double c2 = bend0 / 2;
    private readonly double c3 = (-6 * slope0) - (4 * slope1) - (1.5 * bend0) + (0.5 * bend1);
    private readonly double c4 = (8 * slope0) + (7 * slope1) + (1.5 * bend0) - bend1;
    private readonly double c5 = (-3 * slope0) - (3 * slope1) - (0.5 * bend0) + (0.5 * bend1);

    public double Value(double u) => u * (slope0 + (u * (c2 + (u * (c3 + (u * (c4 + (u * c5))))))));

    public double First(double u) => slope0 + (u * ((2 * c2) + (u * ((3 * c3) + (u * ((4 * c4) + (u * 5 * c5)))))));

    public double Second(double u) => (2 * c2) + (u * ((6 * c3) + (u * ((12 * c4) + (u * 20 * c5)))));

    public double Third(double u) => (6 * c3) + (u * ((24 * c4) + (u * 60 * c5)));

    /// <summary>Upper bounds on the sizes of the first three derivatives over [0, 1].</summary>
    public (double First, double Second, double Third) Bounds()
    {
        double vertex = c5 == 0 ? 0 : Math.Clamp(-c4 / (5 * c5), 0, 1);
        double third = Math.Max(Math.Abs(Third(vertex)), Math.Max(Math.Abs(Third(0)), Math.Abs(Third(1))));

        // Every point is within 1/16 of one of these samples.
        double first = 0,
            second = 0;
        for (double u = 1.0 / 16; u < 1; u += 1.0 / 8)
        {
            first = double.MaxNative(first, Math.Abs(First(u)));
            second = double.MaxNative(second, Math.Abs(Second(u)));
        }

        second += third / 16;
        return (first + (second / 16), second, third);
    }
}
