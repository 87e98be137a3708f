using PopVerify.Oracles;

namespace PopVerify.Tests.Property;

internal static class InteriorEquilibria
{
    /// <summary>Where every per-capita rate vanishes, by linear algebra alone: what the schemes must converge to.</summary>
    public static ImmutableArray<double> InteriorEquilibrium(this LotkaVolterraSystem system) =>
        [.. system.Interactions.Solve(-system.Growth)];
}
