namespace PopVerify.Models;

/// <summary>A model's right-hand side: one formula per variable, compiled on first use.</summary>
internal sealed class VectorField
{
    private readonly Lazy<CompiledFormulas> compiled, timeDerivatives;
    private readonly Lazy<(CompiledFormulas Formulas, int[] Positions)> jacobian;

    public VectorField(IEnumerable<Expression> equations)
    {
        Equations = [.. equations];
        var nodes = Formulas.BottomUp(Equations);
        Delays = [.. nodes.OfType<Delayed>()];
        Switches = [.. nodes.Where(Models.Switches.IsSwitch)];
        IsAutonomous = !nodes.Any(node => node is Time);
        compiled = new(() => new CompiledFormulas(Equations, Delays));
        timeDerivatives = new(() => new([.. Equations.Select(equation => equation.Derivative(Expression.Time))]));
        jacobian = new(CompileJacobian);
    }

    public ImmutableArray<Expression> Equations { get; }

    /// <summary>The distinct delayed values, in order of first use. The protocol calls them d1, d2, ...</summary>
    public ImmutableArray<Delayed> Delays { get; }

    /// <summary>The distinct nodes at which the equations can jump or bend. Inner ones come first.</summary>
    public ImmutableArray<Expression> Switches { get; }

    public bool IsAutonomous { get; }

    public CompiledFormulas Compiled => compiled.Value;

    /// <summary>Each equation's partial derivative by time. They are for equations without delays.</summary>
    public CompiledFormulas TimeDerivatives => timeDerivatives.Value;

    /// <summary>Writes the derivative of equation i by variable j, at fixed delayed values, to element i n + j.</summary>
    public void Jacobian(
        double t, ReadOnlySpan<double> state, ReadOnlySpan<double> parameters, ReadOnlySpan<double> delayed, Span<double> matrix)
    {
        var (formulas, positions) = jacobian.Value;
        matrix = matrix[..(Equations.Length * Equations.Length)];
        formulas.Evaluate(t, state, parameters, delayed, matrix);
        matrix[positions.Length..].Clear();

        // The entries that can be non-zero were written to the front of the matrix. Each belongs at or after the place where
        // it is, so moving the last one first overwrites nothing.
        for (var k = positions.Length - 1; k >= 0; k--)
        {
            var value = matrix[k];
            matrix[k] = 0;
            matrix[positions[k]] = value;
        }
    }

    private (CompiledFormulas, int[]) CompileJacobian()
    {
        var entries = Differentiation.Gradients(Equations)
            .SelectMany((gradient, row) =>
                gradient.Select(entry => (Position: row * Equations.Length + entry.Key, Formula: entry.Value)))
            .OrderBy(entry => entry.Position)
            .ToList();
        var formulas = new CompiledFormulas([.. entries.Select(entry => entry.Formula)], Delays);
        return (formulas, [.. entries.Select(entry => entry.Position)]);
    }
}
