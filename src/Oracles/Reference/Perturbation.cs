namespace PopVerify.Oracles;

/// <summary>Deliberate rounding errors, from whose growth <see cref="ErrorEstimate"/> learns how the real ones grow.</summary>
/// <param name="Size">The largest relative change.</param>
/// <param name="Seed">Chooses the changes.</param>
internal readonly record struct Perturbation(double Size, ulong Seed)
{
    public static Perturbation None => default;

    /// <summary>
    /// Equal numbers get equal changes, so symmetries survive. A number that fits a double is exact, and gets none.
    /// </summary>
    public DoubleDouble Apply(DoubleDouble value)
    {
        if (Size == 0 || !value.IsFinite || value.Lo == 0)
        {
            return value;
        }

        return value + value.Hi * Size * Share(value.Hi);
    }

    /// <summary>A number between -1 and 1 that looks random, and depends only on the value and the seed.</summary>
    public double Share(double value)
    {
        // Multiplying by 2^64 over the golden ratio spreads neighbouring keys over the whole range.
        const ulong Spread = 0x9E3779B97F4A7C15;
        var key = (BitConverter.DoubleToUInt64Bits(value) + Seed) * Spread;
        return (long)((key ^ (key >> 32)) * Spread) / (double)long.MaxValue;
    }
}
