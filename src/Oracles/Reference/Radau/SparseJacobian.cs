using System.Runtime.CompilerServices;

namespace PopVerify.Oracles;

/// <summary>The derivatives of a piece's rates by its variables, in doubles, from one backward sweep for each rate.</summary>
internal sealed class SparseJacobian
{
    private readonly Instruction[] body;
    private readonly int[] rates;
    private readonly int[][] sweeps;
    private readonly double[] adjoints;

    public SparseJacobian(SmoothPiece piece)
    {
        (body, rates, adjoints) = (piece.Body, piece.Rates, new double[piece.Values.Length]);
        (ByLeft, ByRight) = (new double[body.Length], new double[body.Length]);
        (sweeps, Columns, Entries) = (new int[rates.Length][], new int[rates.Length][], new double[rates.Length][]);
        var (writer, visitedBy) = (new int[adjoints.Length], new int[adjoints.Length]);
        Array.Fill(writer, -1);
        Array.Fill(visitedBy, -1);
        for (var k = 0; k < body.Length; k++)
        {
            writer[body[k].Result] = k;
        }

        for (var row = 0; row < rates.Length; row++)
        {
            var (sweep, columns, pending) = (new List<int>(), new List<int>(), new Stack<int>([rates[row]]));
            while (pending.TryPop(out var slot))
            {
                if (visitedBy[slot] == row || piece.IsSteady[slot])
                {
                    continue;
                }

                visitedBy[slot] = row;
                if (slot < rates.Length)
                {
                    columns.Add(slot);
                }
                else if (writer[slot] is >= 0 and var k)
                {
                    sweep.Add(k);
                    pending.Push(body[k].Left);
                    pending.Push(body[k].Right);
                }
            }

            sweep.Sort();
            (sweeps[row], Columns[row], Entries[row]) = ([.. sweep], [.. columns], new double[columns.Count]);
            Operations += sweep.Count;
        }
    }

    /// <summary>For each rate, the variables on which it depends.</summary>
    public int[][] Columns { get; }

    /// <summary>The derivatives by those variables.</summary>
    public double[][] Entries { get; }

    /// <summary>The derivative of each instruction by its left operand.</summary>
    public double[] ByLeft { get; }

    public double[] ByRight { get; }

    /// <summary>How many instructions the sweeps visit in all.</summary>
    public double Operations { get; }

    /// <param name="values">The value of every slot.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(double[] values)
    {
        for (var k = 0; k < body.Length; k++)
        {
            (ByLeft[k], ByRight[k]) = body[k].Partials(values[body[k].Left], values[body[k].Right], values[body[k].Result]);
        }

        // Each adjoint is cleared as it is read. Those of constants are never read, and may hold anything.
        for (var row = 0; row < rates.Length; row++)
        {
            adjoints[rates[row]] = 1;
            for (var position = sweeps[row].Length - 1; position >= 0; position--)
            {
                var k = sweeps[row][position];
                var adjoint = adjoints[body[k].Result];
                adjoints[body[k].Result] = 0;
                adjoints[body[k].Left] += adjoint * ByLeft[k];
                adjoints[body[k].Right] += adjoint * ByRight[k];
            }

            for (var position = 0; position < Columns[row].Length; position++)
            {
                Entries[row][position] = adjoints[Columns[row][position]];
                adjoints[Columns[row][position]] = 0;
            }
        }
    }
}
