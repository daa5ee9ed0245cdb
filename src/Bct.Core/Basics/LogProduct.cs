using System.Runtime.CompilerServices;

namespace Bct;

/// <summary>A product of many factors, which takes a logarithm only when it nears the ends of a double.</summary>
internal struct LogProduct
{
    private double log;
    private double product;

    public static LogProduct One => new() { product = 1 };

    public readonly double Log => log + Math.Log(product);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Multiply(double factor)
    {
        product *= factor;
        if (product is < LogMath.Tiny or > 1 / LogMath.Tiny)
        {
            log += Math.Log(product);
            product = 1;
        }
    }
}
