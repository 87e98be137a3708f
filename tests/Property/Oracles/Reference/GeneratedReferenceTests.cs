using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Tests.Property;

/// <summary>Models thrown together from everything that the language has. Many have no solution, and must be refused.</summary>
public sealed class GeneratedReferenceTests
{
    private const int Models = 80;

    [Test]
    public void Wherever_both_precisions_give_a_value_they_agree_within_their_estimates()
    {
        var compared = 0;
        List<string> faults = [];
        for (var seed = 0; seed < Models; seed++)
        {
            var (equations, events, start) = Draw(new(seed));
            var problem = WrittenModel.Of(equations, start).WithEvents(events).At([0, 4]);
            var label = $"{seed}: {equations} with {events} from {string.Join(' ', start)}";
            var fast = Truth.SolveUntilRefusal(problem, ExactValue.Fast with { Patience = 0.03 });
            var full = Truth.SolveUntilRefusal(problem, ExactValue.Full with { Patience = 0.06 });
            foreach (DoubleDouble t in Problem.Grid(0, 4, 23).Where(t => fast.Covers(t) && full.Covers(t)))
            {
                var (rough, fine, roughErrors, fineErrors) = (fast.At(t), full.At(t), fast.ErrorAt(t), full.ErrorAt(t));
                compared += roughErrors.Count(error => error < 1e-12);
                if (rough.Where((value, i) => !(Math.Abs((value - fine[i]).Hi) <= roughErrors[i] + fineErrors[i])).Any())
                {
                    faults.Add($"{label} at {t.Hi}");
                    break;
                }
            }
        }

        Assert.That(faults, Is.Empty);
        Assert.That(compared, Is.GreaterThan(20 * Models));
    }

    private static (string Equations, string Events, double[] Start) Draw(Random random)
    {
        string Pick(params string[] choices) => choices[random.Next(choices.Length)];
        string Name() => Pick("x", "y", "z");
        string Constant() => Pick("0", "1", "2", "0.3", "0.5", "1.7");
        string Leaf() => Pick(Name(), Name(), Name(), Constant(), "t", $"{Name()}(t - 0.7)");
        string Watched() => Pick(Name(), Name(), "t", "sin(3*t)", $"{Name()} + {Name()}", "mod(t, 1)");
        string Condition() => $"{Watched()} {Pick("<", ">", "<=", ">=")} {Pick(Constant(), Constant(), Name())}";
        string Term(int depth) => depth == 0 ? Leaf() : random.Next(10) switch
        {
            0 => $"if({Condition()}, {Term(depth - 1)}, {Term(depth - 1)})",
            1 => $"{Pick("min", "max")}({Term(depth - 1)}, {Term(depth - 1)})",
            2 => $"{Pick("abs", "sin", "tanh", "floor", "sign")}({Term(depth - 1)})",
            3 => $"max({Name()}, 0)^{Pick("0.5", "1.3", "2.5")}",
            4 => $"{Term(depth - 1)}/(1 + {Name()}^2)",
            5 => $"{Term(depth - 1)}*{Term(depth - 1)}",
            6 => $"({Term(depth - 1)} {Pick("+", "-")} {Term(depth - 1)})",
            _ => Leaf(),
        };
        var equations = "xyz".Select(
            name => $"{name}' = {Pick("1", "1", "30", "1e6")}*({Term(2)} - {Pick("1", "1", "0.3", "0")}*{name})");
        var events = Enumerable.Range(0, random.Next(3)).Select(_ => $"{Condition()}: {Name()} = {Term(1)}");
        return (string.Join("; ", equations), string.Join('|', events), [.. "xyz".Select(_ => random.Next(3) * 0.6)]);
    }
}
