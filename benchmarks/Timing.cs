using System.Globalization;
using MathNet.Numerics;

namespace PopVerify.Benchmarks;

/// <summary>One solve: how long it took and how wrong it was.</summary>
internal sealed record Timing(string Model, string Library, string Method, double Seconds, double Error)
{
    /// <summary>A peer's line of output: model, method, seconds, then the final state.</summary>
    public static Timing Parse(string library, string line)
    {
        var words = line.Split(' ');
        double[] numbers = [.. words[2..].Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
        return new(words[0], library, words[1], numbers[0], Workloads.Error(words[0], numbers[1..]));
    }

    /// <summary>
    /// One method's time at an error, from a straight line in logarithms through its solves within a factor of a
    /// hundred of that error. A single solve would reward the tolerance at which errors happen to cancel.
    /// </summary>
    public static double At(double error, IEnumerable<Timing> method)
    {
        var near = method.Where(timing => Math.Abs(Math.Log10(timing.Error / error)) <= 2).ToList();
        if (near.Count < 3)
        {
            return double.PositiveInfinity;
        }

        var (intercept, slope) =
            Fit.Line([.. near.Select(timing => Math.Log(timing.Error))], [.. near.Select(timing => Math.Log(timing.Seconds))]);
        return Math.Exp(intercept + slope * Math.Log(error));
    }

    public static string Format(double seconds) => seconds switch
    {
        < 1e-6 => $"{Figures.Brief(seconds * 1e9)} ns",
        < 1e-3 => $"{Figures.Brief(seconds * 1e6)} us",
        < 1 => $"{Figures.Brief(seconds * 1e3)} ms",
        _ => $"{Figures.Brief(seconds)} s",
    };
}
