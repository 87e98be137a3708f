using System.Runtime.CompilerServices;

namespace PopVerify.Models;

/// <summary>What a problem's model, direction, delays, switches and events demand of a solver's claims.</summary>
internal static class Demands
{
    // The smooth models that any solver can be sent as text. A run asks about the same model thousands of times.
    private static readonly ConditionalWeakTable<Model, object?> KnownSendable = [];

    /// <summary>Why the problem cannot be posed to a solver with these claims, as a sentence. Null if it can.</summary>
    public static string? Unmet(SolverClaims claims, Problem problem)
    {
        var model = problem.Model;
        return model.HasDelays && !claims.Delay ? "It does not claim to take delay equations."
            : problem.End < problem.Start && (!claims.Backward || model.HasDelays) ? "It cannot go backward in time."
            : claims.Models?.Contains(model.Name) == false ? $"It takes only the models that it lists, and not {model.Name}."
            : claims.MaxVariables is { } most && PosedProblem.SizeOf(model) > most
                ? $"It takes at most {Figures.Count(most, "variable")}, and this needs {PosedProblem.SizeOf(model)}."
            : model.IsSmooth ? null
            : UnmetByJumps(claims, problem);
    }

    /// <summary>Why a solver's claims do not bind it on a problem, as a sentence. Null if they do.</summary>
    /// <remarks>
    /// This asks more than <see cref="Unmet"/>. The built-in solvers let one event set off another, which the protocol
    /// leaves open, so no solver is judged where that could happen.
    /// </remarks>
    /// <param name="claims">The solver's claims.</param>
    /// <param name="problem">The problem.</param>
    /// <param name="asText">Whether the solver gets formulas as text, which limits their size and form.</param>
    public static string? Unclaimed(SolverClaims claims, Problem problem, bool asText = true)
    {
        var model = problem.Model;
        if (model.Field.Switches.Any(node => node.Kind > FormulaKind.OfTime))
        {
            return "The model switches at times that depend on its state, and no claim covers that.";
        }

        try
        {
            return Unmet(claims, problem)
                ?? (Interact(model) ? "The model's events act on each other, and no claim says in what order." : null)
                ?? WhyNotSendable(claims, problem, asText);
        }
        catch (InputException refusal)
        {
            return refusal.Message;
        }
    }

    private static string? UnmetByJumps(SolverClaims claims, Problem problem)
    {
        var model = problem.Model;
        var byState = model.Field.Switches.Where(node => node.Kind > FormulaKind.OfTime).ToList();
        var needsResets = !model.Events.IsEmpty || byState.Count > 0;
        return !model.Field.Switches.IsEmpty && !claims.Switches ? "The model has switches, and it does not claim to take them."
            : !needsResets ? null
            : !(claims.Events && claims.Resets)
                ? $"The model {(model.Events.IsEmpty ? "switches on its state" : "has events")}, "
                    + "and it does not claim events and resets."
            : model.HasDelays || model.Events.SelectMany(e => e.Formulas).Any(formula => formula.Kind == FormulaKind.WithDelays)
                ? "A solver is not given delays together with events, or with switches that depend on the state."
            : problem.End < problem.Start ? "Events, and switches that depend on the state, cannot be followed backward in time."
            : byState.Exists(node => node is not Relation)
                ? "A solver cannot be told where floor, ceil, mod or a series jumps if its argument depends on the state."
            : model.Events.FirstOrDefault(e => e.Delay is not null || e.Priority?.Kind > FormulaKind.Constant) is { } special
                ? $"A solver cannot be told of an event with a delay or a changing priority, such as {special.Name}."
            : Interact(model) && model.Events.Any(e =>
                e.UsesValuesFromTriggerTime || !e.IsPersistent || PosedProblem.FiresAtStart(e, problem))
                ? "The model's events act on each other in a way that a solver cannot be told."
            : null;
    }

    // Throws an InputException if the switches and events cannot be posed, even to a solver that reads no text.
    private static string? WhyNotSendable(SolverClaims claims, Problem problem, bool asText)
    {
        var posed = problem.Model.IsSmooth ? null : PosedProblem.Of(problem);
        if (!asText || KnownSendable.TryGetValue(problem.Model, out _))
        {
            return null;
        }

        List<Expression> formulas =
        [
            .. (posed?.Problem ?? problem).Model.Field.Equations,
            .. problem.Model.HasDelays ? problem.History : [],
            .. posed?.Events.SelectMany(crossing => crossing.Set!.Prepend(crossing.Formula)) ?? [],
        ];
        if (ProtocolForm.WhyNotSendable(formulas) is { } reason)
        {
            return $"The model cannot be sent to a solver: {reason}.";
        }

        if (Formulas.BottomUp(formulas).Exists(node => node is Relation or Lookup or Choice))
        {
            return claims.Switches ? null : "The model's formulas hold conditions, and it does not claim switches.";
        }

        if (posed is null)
        {
            KnownSendable.AddOrUpdate(problem.Model, null);
        }

        return null;
    }

    // Whether one event sets a variable that another reads or sets.
    private static bool Interact(Model model) => model.Events.Length > 1 && model.Events.Any(setter => model.Events.Any(other =>
        !ReferenceEquals(setter, other)
        && Formulas.BottomUp(other.Formulas).OfType<Variable>().Select(variable => variable.Index)
            .Concat(other.Assignments.Select(assignment => assignment.Variable))
            .Intersect(setter.Assignments.Select(assignment => assignment.Variable))
            .Any()));
}
