namespace Bct;

public enum InformationUnit
{
    Nats,
    Bits,
}

internal static class InformationUnits
{
    /// <summary>Adding 0 turns the -0 of a certain outcome into 0.</summary>
    public static double FromNats(this InformationUnit unit, double nats) =>
        (unit == InformationUnit.Bits ? nats / LogMath.Ln2 : nats) + 0.0;
}
