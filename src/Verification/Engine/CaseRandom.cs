using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace PopVerify.Verification;

/// <summary>The random numbers of one generated case: SplitMix, of Steele, Lea and Flood (2014).</summary>
/// <remarks>
/// A baseline is comparable only with a run on the same cases. So this stream must never change, and must not come from a
/// library, of which a user's project may resolve a later version.
/// </remarks>
internal sealed class CaseRandom
{
    // Four digits are few enough to read and too many to be round, where error estimates have blind spots.
    private const int Digits = 4;

    // A range is cut into this many parts, which is far finer than those digits.
    private const int Parts = 1_000_000;

    private readonly ulong increment;
    private ulong state;

    /// <param name="identity">Any text. Equal texts give equal streams on every machine.</param>
    public CaseRandom(string identity)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(identity));
        state = BinaryPrimitives.ReadUInt64LittleEndian(hash);
        increment = BinaryPrimitives.ReadUInt64LittleEndian(hash.AsSpan(sizeof(ulong))) | 1;
    }

    /// <summary>A number of four digits in a range, the ends included.</summary>
    public double Between(double low, double high) =>
        Math.Clamp(Figures.Round(low + (high - low) * Below(Parts + 1) / Parts, Digits), low, high);

    // Draws beyond the last whole multiple of the bound are thrown away, so that every remainder is equally likely.
    private long Below(long bound)
    {
        var usable = (1L << 31) / bound * bound;
        long draw;
        do
        {
            draw = Next31Bits();
        }
        while (draw >= usable);
        return draw % bound;
    }

    // The multipliers and shifts are those of Stafford's mixing function number 4.
    private long Next31Bits()
    {
        var bits = state += increment;
        bits = (bits ^ (bits >> 33)) * 0x62a9d9ed799705f5;
        bits = (bits ^ (bits >> 28)) * 0xcb24d0a5c88c35b3;
        return (long)(bits >> 33);
    }
}
