namespace PopVerify.Verification;

/// <summary>Holds a measured tableau to the solver's claims, and says what it is or what is wrong with it.</summary>
/// <remarks>
/// Differing from a published method is never a failure by itself, since families of valid methods surround most of them.
/// A failure rests on an identity that the tableau breaks; the published method only serves to name the coefficient.
/// </remarks>
internal sealed class TableauStudy
{
    // Up to this order, a single equation needs all the conditions that a system does.
    private const int SharedByScalarMethods = 4;

    private readonly SolverClaims claims;
    private readonly MethodReading.RungeKutta reading;
    private readonly ButcherTableau tableau;
    private readonly ButcherTableau uncertainty;
    private readonly OrderConditions conditions;

    private TableauStudy(Subject solver, MethodReading.RungeKutta reading)
    {
        (claims, this.reading, tableau) = (solver.Claims, reading, reading.Measured.Tableau);

        // A coefficient that is the published one to the last measured digit was not rounded in typing.
        var (measured, published) = (reading.Measured.Uncertainty, reading.Nearest?.Form.Tableau);
        uncertainty = measured.Map((place, own) => Math.Abs(tableau[place] - (published?[place] ?? double.NaN)) <= own
            ? own
            : own + Difference.Typing(solver) * Math.Abs(tableau[place]));
        conditions = reading.Nearest is { IsExact: true, Form.Order: var order }
            ? new(order, null)
            : OrderConditions.Of(tableau, uncertainty, OrderConditions.RoundOffUnits * solver.Epsilon);
    }

    private string Kind =>
        $"an explicit Runge-Kutta method of {Figures.Count(tableau.Stages, "stage")} and order {conditions.Order}";

    public static Finding Judge(Subject solver, MethodReading.RungeKutta reading)
    {
        var study = new TableauStudy(solver, reading);
        var region = new StabilityRegion(study.tableau);
        var finding = reading.Nearest is { IsExact: true } same ? study.Published(same.Form) : study.Other();
        return finding with
        {
            IsCertain = true,
            Table = TableauTable.Of(reading, study.conditions.Order, region),
            Charts = () => [region.Chart()],
        };
    }

    private Finding Published(MethodForm form)
    {
        var name = $"{form.Title}{(reading.DoublesSteps ? ", with step doubling" : "")}";
        return form.Order >= (claims.Order ?? 1)
            ? Pass($"It is {name}.")
            : Failure(
                $"It is {name}, which has order {form.Order}, but it claims order {claims.Order}.", MethodCheck.ClaimTooHigh);
    }

    private Finding Other()
    {
        var held = Math.Min(
            claims.Order ?? 1, claims.MaxVariables == 1 && reading.Nearest is null ? SharedByScalarMethods : int.MaxValue);
        var broken = conditions.Order < held ? conditions.Broken : null;
        var unbalanced = Enumerable.Range(0, tableau.Stages + 1).Where(IsUnbalanced).ToList();
        if (reading.Nearest is { } near && (unbalanced.Count > 0 || (broken is not null && conditions.Order < near.Form.Order)))
        {
            return Mistyped(near, broken);
        }

        if (broken is null)
        {
            return Pass($"It is {Kind} that is not in the catalogue.");
        }

        var rows = unbalanced.Where(row => row < tableau.Stages).Select(RowSum).ToList();
        return Failure(
            $"It is {Kind}{Claim()}: {broken}.{(rows.Count > 0 ? $" {Difference.List(rows)}" : "")}",
            unbalanced.Count == 0 ? Symptom.None : Size(broken.Residual < MethodCheck.SlightError));
    }

    // An adaptive solver's estimate relies on every row, whatever order it claims. A fixed-step one is held to its claim alone.
    private Finding Mistyped(Resemblance near, BrokenCondition? broken)
    {
        var name = near.Form.Method.Name;
        var mistakes = near.Differences.Select(difference => difference.Place.IsTime && !difference.IsRounding
            ? WrongTime(difference)
            : difference.Describe(name)).ToList();
        var listed = Difference.List(mistakes);
        if (broken is null && !claims.IsAdaptive)
        {
            return Pass($"It has the order that it claims. It is {near.Form.Title}, except that {listed}");
        }

        var effect = conditions.Order < near.Form.Order && conditions.Broken is not null
            ? $" That leaves it order {conditions.Order}{(broken is null ? "" : Claim())}."
            : "";
        return Failure(
            $"It is {near.Form.Title} with {Difference.Kind(near.Differences)}: {listed}{effect}",
            Size(near.Differences.All(difference => difference.IsSlight)));
    }

    private static Symptom Size(bool isSlight) => isSlight ? MethodCheck.Rounded : MethodCheck.Mistyped;

    private string WrongTime(Difference time) =>
        $"stage {time.Place.Row + 1} is evaluated at {Difference.Time(time.MeasuredText)}, and should be at "
        + $"{Difference.Time(time.PublishedText)}{(IsUnbalanced(time.Place.Row) ? $" ({RowSum(time.Place.Row)})" : "")}";

    private string RowSum(int row)
    {
        var measured = reading.Measured.Uncertainty;
        return $"c[{row + 1}] is {Fractions.Format(tableau.C[row], measured.C[row])}, "
            + $"but its row sums to {Fractions.Format(tableau.A[row].Sum(), measured.A[row].Sum())}";
    }

    // The errors of a row's coefficients are independent, so they add as squares.
    private bool IsUnbalanced(int row) => Math.Abs(tableau.Row(row).Sum() - tableau.RowTarget(row))
        > Math.Sqrt(uncertainty.Row(row).Sum(own => own * own)) + (row < tableau.Stages ? uncertainty.C[row] : 0);

    private string Claim() => conditions.Order == 0 ? ", so it is not consistent with the equations"
        : claims.Order is { } order ? $", but it claims {order}"
        : "";

    private Finding Pass(string message) => new(Verdict.Pass, message) { Measured = conditions.Order, Allowed = claims.Order };

    private Finding Failure(string message, Symptom symptom) => Pass(message) with { Verdict = Verdict.Fail, Symptom = symptom };
}
