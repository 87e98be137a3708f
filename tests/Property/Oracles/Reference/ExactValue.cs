using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Tests.Property;

/// <summary>A formula in t, evaluated straight from its tree, and the reference held to it.</summary>
internal static class ExactValue
{
    public static ReferencePrecision Full { get; } = ReferencePrecision.Full with { PassesKinks = true };

    public static ReferencePrecision Fast { get; } = ReferencePrecision.Fast with { PassesKinks = true };

    public static DoubleDouble Of(string formula, DoubleDouble t = default) => Of(new ExpressionParser([], []).Parse(formula), t);

    /// <summary>
    /// At each precision, and with Radau alone, the first variable ends within its estimate of the formula, and has its digits.
    /// </summary>
    public static void AssertEndsAt(Model model, double end, string exact, int digits = 22)
    {
        var t = DoubleDouble.FromDecimal(end);
        var truth = Of(exact, t);
        foreach (var precision in new[] { Full, Fast }.SelectMany(free => new[] { free, free with { Only = Integrator.Radau } }))
        {
            var solution = Truth.Solve(model.At([0, end]), precision);
            var (error, estimate) = (Math.Abs((solution.At(t)[0] - truth).Hi), solution.ErrorAt(t)[0]);
            var scale = truth.Hi == 0 ? 1 : Math.Abs(truth.Hi);
            var label = $"order {precision.Order} {precision.Only}";

            // The formula is rounded too.
            Assert.That(error, Is.AtMost(estimate + 1e-30 * scale), label);
            Assert.That(estimate / scale, Is.LessThan(Math.Pow(10, precision.Order == Full.Order ? -digits : 8 - digits)), label);
        }
    }

    private static DoubleDouble Of(Expression formula, DoubleDouble t) => formula switch
    {
        Number number => DoubleDouble.FromDecimal(number.Value),
        Pi => DoubleDouble.Pi,
        Negation negation => -Of(negation.Operand, t),
        Application application => DoubleDouble.Apply(application.Function, Of(application.Argument, t)),
        Binary(Operator.Add, var left, var right) => Of(left, t) + Of(right, t),
        Binary(Operator.Subtract, var left, var right) => Of(left, t) - Of(right, t),
        Binary(Operator.Multiply, var left, var right) => Of(left, t) * Of(right, t),
        Binary(Operator.Divide, var left, var right) => Of(left, t) / Of(right, t),
        Binary power => DoubleDouble.Pow(Of(power.Left, t), Of(power.Right, t)),
        _ => t,
    };
}
