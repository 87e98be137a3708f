namespace PopVerify.Models;

/// <summary>Equations with named variables and parameters. Built-in models and users' model files both become one.</summary>
internal sealed record Model(
    string Name, ImmutableArray<Quantity> Variables, ImmutableArray<Quantity> Parameters, VectorField Field)
{
    public string Description { get; init; } = "";

    /// <summary>
    /// Each variable before the start. In these formulas t is the time since the start, and a variable stands
    /// for its initial value. Empty when every variable's past is constant.
    /// </summary>
    public ImmutableArray<Expression> History { get; init; } = [];

    /// <summary>
    /// Named formulas, which a table may show beside the variables. A species S of an SBML model is reached under two names,
    /// each a variable, a parameter or a definition: S is its amount, and [S] its concentration.
    /// </summary>
    public ImmutableArray<Definition> Definitions { get; init; } = [];

    /// <summary>What changes the state at an instant. A parameter that an event sets is a variable whose rate is 0.</summary>
    public ImmutableArray<ModelEvent> Events { get; init; } = [];

    /// <summary>The free text by which other programs call a quantity, by its name here: SBML's <c>name</c> attribute.</summary>
    public ImmutableDictionary<string, string> Labels { get; init; } = ImmutableDictionary<string, string>.Empty;

    public ImmutableArray<Invariant> Invariants { get; init; } = [];

    /// <summary>A solution stated in a model file, by variable number. It holds for the file's own values only.</summary>
    public ImmutableDictionary<int, Expression> Exact { get; init; } = ImmutableDictionary<int, Expression>.Empty;

    /// <summary>A length of time that shows the model's behaviour, about one cycle. Null when it has to be estimated.</summary>
    public double? Span { get; init; }

    /// <summary>Whether a positive start stays positive.</summary>
    public bool IsPopulation { get; init; }

    /// <summary>For a model that comes in any size, the same model with another number of variables.</summary>
    public Func<int, Model>? Resize { get; init; }

    public int Size => Variables.Length;

    public bool HasDelays => !Field.Delays.IsEmpty;

    /// <summary>Whether it has neither switches nor events.</summary>
    public bool IsSmooth => Field.Switches.IsEmpty && Events.IsEmpty;

    /// <summary>The equations, the events' formulas and the definitions.</summary>
    public IEnumerable<Expression> Formulas => Field.Equations
        .Concat(Events.SelectMany(happening => happening.Formulas))
        .Concat(Definitions.Select(definition => definition.Formula));

    /// <summary>All that <see cref="Find"/> knows: the variables, the definitions and the parameters.</summary>
    public IEnumerable<Definition> Outputs =>
        Variables.Select((variable, i) => new Definition(variable.Name, new Variable(i)))
            .Concat(Definitions)
            .Concat(Parameters.Select((parameter, i) => new Definition(parameter.Name, new Parameter(i))));

    /// <summary>The formula of a variable, a definition or a parameter. Null if there is none of that name.</summary>
    public Expression? Find(string name) => Outputs.FirstOrDefault(output => output.Name == name)?.Formula;

    /// <summary>Whether both have one name and the same equations and events, whatever their values and pasts.</summary>
    public bool Is(Model other) =>
        Name == other.Name
        && (Field == other.Field || Field.Equations.SequenceEqual(other.Field.Equations))
        && Events.SequenceEqual(other.Events);

    /// <summary>The model for a start in the middle of a run, where any event at that time has already happened.</summary>
    public Model Resumed() => Events.Any(happening => happening.FiresAtStart)
        ? this with { Events = [.. Events.Select(happening => happening with { FiresAtStart = false })] }
        : this;

    /// <summary>The problem with the model's default values.</summary>
    public Problem At(IEnumerable<double> times) =>
        new(this, Parameters.Select(parameter => parameter.Value), Variables.Select(variable => variable.Value), times);
}
