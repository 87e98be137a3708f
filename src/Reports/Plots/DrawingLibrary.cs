using System.Runtime.InteropServices;
using SkiaSharp;

namespace PopVerify.Reports;

/// <summary>Whether plots can be drawn here. The native libraries that draw them do not exist for every platform.</summary>
internal static class DrawingLibrary
{
    /// <summary>Why there are no plots, as a sentence for the reader; null where they can be drawn.</summary>
    /// <remarks>
    /// The libraries are loaded by name before any of their types is used, because an object whose constructor fails for
    /// want of them can throw again from its finalizer, which ends the process.
    /// </remarks>
    public static string? Absence { get; } = Missing("libSkiaSharp", typeof(SKSurface))
        ?? Missing("libHarfBuzzSharp", typeof(HarfBuzzSharp.Blob));

    private static string? Missing(string library, Type user) => NativeLibrary.TryLoad(library, user.Assembly, null, out _)
        ? null
        : $"The plots are left out, because the drawing library {library} could not be loaded on "
            + $"{RuntimeInformation.RuntimeIdentifier}. No verdict depends on it.";
}
