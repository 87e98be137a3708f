namespace PopVerify.Verification;

/// <summary>Arithmetic on states and slopes. Sizes and distances are those of the largest component.</summary>
internal static class States
{
    public static double Size(double[] state)
    {
        var size = 0.0;
        foreach (var value in state)
        {
            size = Math.Max(size, Math.Abs(value));
        }

        return size;
    }

    public static double Distance(double[] a, double[] b)
    {
        var distance = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            distance = Math.Max(distance, Math.Abs(a[i] - b[i]));
        }

        return distance;
    }

    /// <summary>The start plus h times the weighted slopes.</summary>
    public static double[] Advance(double[] start, double h, double[] weights, IReadOnlyList<double[]> slopes)
    {
        var state = new double[start.Length];
        for (var i = 0; i < state.Length; i++)
        {
            var sum = 0.0;
            for (var j = 0; j < weights.Length; j++)
            {
                sum += weights[j] * slopes[j][i];
            }

            state[i] = start[i] + h * sum;
        }

        return state;
    }

    /// <summary>
    /// How far <see cref="Advance"/> may be from a solver's own sum, by round-off and the weights' uncertainty.
    /// </summary>
    public static double Slack(double[] start, double h, SlopeFit weights, IReadOnlyList<double[]> slopes, double roundOff)
    {
        var slack = roundOff * Size(start);
        for (var j = 0; j < weights.Values.Length; j++)
        {
            slack += h * (roundOff * Math.Abs(weights.Values[j]) + weights.Uncertainties[j]) * Size(slopes[j]);
        }

        return slack;
    }
}
