using NUnit.Framework;
using PopVerify.Reports;
using PopVerify.Verification;

namespace PopVerify;

/// <summary>Attaches a plot to the current test.</summary>
internal static class PlotAttachment
{
    /// <summary>Draws the chart into a file. Where nothing can be drawn, the test's output says why.</summary>
    public static void Add(Chart chart, string path)
    {
        if (DrawingLibrary.Absence is { } reason)
        {
            TestContext.Out.WriteLine(reason);
            return;
        }

        AtomicFile.Write(path, ChartImage.Png(chart));
        TestContext.AddTestAttachment(Path.GetFullPath(path), PlainText.Line(chart.Title));
    }
}
