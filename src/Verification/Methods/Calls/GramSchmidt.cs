namespace PopVerify.Verification;

/// <summary>The QR factors of a few columns, by the modified Gram-Schmidt process, for least squares.</summary>
/// <remarks>
/// Reading one method takes hundreds of tiny factorisations, and MathNet hands each of them to several threads.
/// </remarks>
internal sealed class GramSchmidt
{
    private readonly List<double[]> orthonormal = [];

    // The columns of the triangular factor R, each down to the diagonal.
    private readonly List<double[]> triangle = [];

    public GramSchmidt(IEnumerable<double[]> columns)
    {
        foreach (var column in columns)
        {
            var (shares, rest) = Project(column);
            var length = Math.Sqrt(Dot(rest, rest));
            orthonormal.Add(Array.ConvertAll(rest, value => value / length));
            triangle.Add([.. shares, length]);
        }
    }

    /// <summary>The weights of the combination of the columns that comes nearest to the target.</summary>
    public double[] Solve(double[] target) => BackSubstitute(Project(target).Shares);

    /// <summary>The standard error of each weight, if each component of the target has a standard error of 1.</summary>
    public IEnumerable<double> Sensitivities()
    {
        var inverse = triangle.Select((_, k) => BackSubstitute([.. triangle.Select((_, j) => j == k ? 1.0 : 0)])).ToList();
        return triangle.Select((_, j) => Math.Sqrt(inverse.Sum(column => column[j] * column[j])));
    }

    private static double Dot(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    private (double[] Shares, double[] Remainder) Project(double[] vector)
    {
        var (shares, rest) = (new double[orthonormal.Count], (double[])vector.Clone());
        for (var j = 0; j < shares.Length; j++)
        {
            var direction = orthonormal[j];
            shares[j] = Dot(direction, rest);
            for (var i = 0; i < rest.Length; i++)
            {
                rest[i] -= shares[j] * direction[i];
            }
        }

        return (shares, rest);
    }

    private double[] BackSubstitute(double[] values)
    {
        for (var j = values.Length - 1; j >= 0; j--)
        {
            values[j] /= triangle[j][j];
            for (var i = 0; i < j; i++)
            {
                values[i] -= triangle[j][i] * values[j];
            }
        }

        return values;
    }
}
