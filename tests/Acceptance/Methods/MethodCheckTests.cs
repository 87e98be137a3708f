using PopVerify.Solvers;
using PopVerify.Verification;
using static PopVerify.Tests.Acceptance.Judgements;

namespace PopVerify.Tests.Acceptance;

[Parallelizable(ParallelScope.All)]
public sealed class MethodCheckTests
{
    private const string Rk4 = "the classical RK4", CashKarp = "Cash-Karp 5(4)", DormandPrince = "Dormand-Prince 5(4)";

    private static readonly Dictionary<string, Func<TableauSolver, TableauSolver>> Habits = new()
    {
        ["plain"] = solver => solver,
        ["guesses its first step"] = solver => solver with { GuessesFirstStep = true },
        ["starts with a tiny step"] = solver => solver with { FirstStep = 1e-9 },
        ["starts with the whole span"] = solver => solver with { FirstStep = 1 },
        ["prepares dense output"] = solver => solver with { PreparesDenseOutput = true },
        ["differences a Jacobian"] = solver => solver with { DifferencesJacobian = true },
        ["repeats its first and last slopes"] = solver => solver with { RepeatsSlopes = true },
        ["computes in single precision"] = solver => solver.InSinglePrecision(),
        ["takes one equation"] = solver => solver with { Claims = solver.Claims with { MaxVariables = 1 } },
    };

    private static IEnumerable<string> Titles => MethodCatalogue.All.Select(method => method.Title);

    private static IEnumerable<string> HabitNames => Habits.Keys;

    [Test]
    public void Every_form_of_every_published_method_is_named_at_a_fixed_step() => Assert.Multiple(() =>
    {
        foreach (var form in MethodCatalogue.Forms)
        {
            // A few tableaux were published twice, and either name is right.
            var used = form.Tableau.WithoutUnusedStages();
            var names = MethodCatalogue.Forms.Where(other => Text(other.Tableau.WithoutUnusedStages()) == Text(used));
            Assert.That(
                names.Select(other => $"Pass: It is {other.Title}."),
                Does.Contain(Method(TableauSolver.Fixed(form)).Line()), form.Title);
        }
    });

    [Test]
    public void Every_published_pair_is_named_whatever_else_the_solver_calls([ValueSource(nameof(HabitNames))] string habit) =>
        Assert.Multiple(() =>
        {
            foreach (var method in MethodCatalogue.All.Where(method => method.EmbeddedWeights is not null))
            {
                Assert.That(
                    Method(Habits[habit](TableauSolver.Adaptive(method))).Line(),
                    Is.EqualTo($"Pass: It is {method.Title}."));
            }
        });

    [TestCaseSource(nameof(Titles))]
    public void Each_coefficient_changed_by_a_billionth_is_the_one_named(string title)
    {
        var method = MethodCatalogue.All.Single(method => method.Title == title);
        var sound = method.IsPair
            ? TableauSolver.Adaptive(method)
                with
            { ReusesLastSlope = method.Tableau.A[^1].Append(0).SequenceEqual(method.Tableau.B) }
            : TableauSolver.Fixed(title);

        Assert.Multiple(() =>
        {
            foreach (var place in method.Tableau.Coefficients.Where(place => Math.Abs(method.Tableau[place]) > 1e-12))
            {
                Assert.That(
                    Method(sound.With($"{place}", value => value * (1 + 1e-9))).Line(),
                    Does.StartWith($"Fail: It is {title} with a ").And.Contain($": {place} has only 9 correct digits"));
            }
        });
    }

    [Test]
    public void A_last_stage_that_is_not_reused_is_named_too([Values("a[7,3]", "c[7]", "b[3]")] string coefficient) =>
        Assert.That(
            Method(TableauSolver.Adaptive(DormandPrince).With(coefficient, value => value * (1 + 1e-9))).Line(),
            Does.StartWith($"Fail: It is {DormandPrince} with a ").And.Contain($": {coefficient} has only"));

    [TestCase(CashKarp, "a[6,4]", 44257 / 110592.0, "a[6,4] is 44257/110592; Cash-Karp has 44275/110592. That leaves it order 1")]
    [TestCase(CashKarp, "a[6,4]", 44256 / 110592.0, "a[6,4] is 44256/110592;")]
    [TestCase(CashKarp, "a[5,2]", -2.5, "a[5,2] is -5/2; Cash-Karp has 5/2.")]
    [TestCase(CashKarp, "b[2]", 0.01, "b[2] is 1/100; Cash-Karp has 0.")]
    [TestCase(Rk4, "c[4]", 0.5, "stage 4 is evaluated at t + h/2, and should be at t + h (c[4] is 1/2, but its row sums to 1)")]
    [TestCase(Rk4, "b[2]", 0.3333333, "b[2] has only 7 correct digits: it is 0.3333333, and the classical RK4 has 1/3.")]
    public void A_mistake_is_given_as_it_was_typed(string title, string coefficient, double typed, string expected) =>
        Assert.That(
            Method(TableauSolver.Fixed(title).With(coefficient, _ => typed)).Line(),
            Does.StartWith("Fail").And.Contain(expected));

    [Test]
    public void A_stage_that_repeats_the_one_before_keeps_its_number() =>
        Assert.That(
            Method(TableauSolver.Fixed(Rk4).With("a[3,1]", _ => 0.5).With("a[3,2]", _ => 0)).Line(),
            Does.StartWith("Fail: It is the classical RK4 with wrong coefficients: a[3,1] is 1/2;").And.Contain("a[3,2] is 0;"));

    [Test]
    public void MathNets_second_stage_is_at_the_wrong_time() =>
        Assert.That(
            Method(SolverCatalogue.Find("mathnet-rk2")!).Line(),
            Does.StartWith(
                "Fail: It is Heun's method with a stage at the wrong time: stage 2 is evaluated at t, and should be at t + h"));

    [TestCase("euler", "Euler's method")]
    [TestCase("dp5", DormandPrince)]
    [TestCase("dp8", "Dormand-Prince 8(5,3)")]
    [TestCase("mathnet-rk4", Rk4)]
    [TestCase("mathnet-ab1", "Euler's method")]
    [TestCase("mathnet-ab2", "Adams-Bashforth 2")]
    public void The_built_in_solvers_are_what_they_say(string solver, string title) =>
        Assert.That(Method(SolverCatalogue.Find(solver)!).Line(), Is.EqualTo($"Pass: It is {title}."));

    [Test]
    public void An_adaptive_solver_that_claims_no_order_is_still_held_to_its_rows() =>
        Assert.That(
            Method(TableauSolver.Adaptive(CashKarp).With("a[6,4]", _ => 0.4) with { Claims = SolverClaims.Adaptive() }).Line(),
            Does.StartWith("Fail").And.Contain("a[6,4] is 2/5"));

    [Test]
    public void A_mistake_that_makes_the_solver_give_up_is_named_all_the_same()
    {
        var sound = Tableaux.DormandPrince5;
        var typo = sound with { B = [53 / 384.0, .. sound.B[1..]], Error = [sound.Error[0] + 18 / 384.0, .. sound.Error[1..]] };

        Assert.That(Method(Adapter.Of(typo) with { MostSteps = 200 })
            .Line(), Does.StartWith("Fail").And.Contain("b[1] is 53/384"));
    }

    [Test]
    public void A_claim_above_the_published_order_fails() =>
        Assert.That(
            Method(TableauSolver.Fixed("Fehlberg 4(5)") with { Claims = SolverClaims.FixedStep(5) }).Line(),
            Is.EqualTo("Fail: It is Fehlberg 4(5), which has order 4, but it claims order 5."));

    [Test]
    public void A_fixed_step_solver_that_meets_a_modest_claim_is_only_told_of_its_mistake() =>
        Assert.That(
            Method(TableauSolver.Fixed(Rk4).With("c[4]", _ => 0.5) with { Claims = SolverClaims.FixedStep(1) }).Line(),
            Does.StartWith("Pass").And.Contain("stage 4 is evaluated at t + h/2"));

    [Test]
    public void A_valid_neighbour_of_a_published_method_passes([Values(1e-12, 1e-11, 1e-10, 1e-9, 1e-6, 1e-3, 0.1)] double shift)
    {
        // Kutta's one-parameter families through the classical RK4 and through Heun's method.
        var (lambda, alpha) = (1 + shift, 1 + shift);
        var fourth = new ButcherTableau(
            [0, 0.5, 0.5, 1], [[], [0.5], [0.5 - 0.5 / lambda, 0.5 / lambda], [0, 1 - lambda, lambda]],
            [1 / 6.0, (2 - lambda) / 3, lambda / 3, 1 / 6.0]);
        var second = new ButcherTableau([0, alpha], [[], [alpha]], [1 - 0.5 / alpha, 0.5 / alpha]);

        Assert.Multiple(() =>
        {
            Assert.That(Method(new TableauSolver("near", SolverClaims.FixedStep(4), fourth)).Line(), Does.StartWith("Pass"));
            Assert.That(
                Method(new TableauSolver("near", SolverClaims.Adaptive(4), fourth) { ErrorPower = 5 }).Line(),
                Does.StartWith("Pass"));
            Assert.That(Method(new TableauSolver("near", SolverClaims.FixedStep(2), second)).Line(), Does.StartWith("Pass"));
        });
    }

    [Test]
    public void An_unknown_method_is_held_to_its_claim_alone()
    {
        // Jameson's four stages have order 4 on linear equations, and 2 in general.
        var jameson = PublishedMethod.Method("", 2, "1/4; 0 1/3; 0 0 1/2", "0 0 0 1").Tableau;

        Assert.Multiple(() =>
        {
            Assert.That(
                Method(new TableauSolver("honest", SolverClaims.FixedStep(2), jameson)).Line(),
                Is.EqualTo("Pass: It is an explicit Runge-Kutta method of 4 stages and order 2 that is not in the catalogue."));
            Assert.That(
                Method(new TableauSolver("boastful", SolverClaims.FixedStep(4), jameson)).Line(),
                Does.StartWith("Fail").And.Contain("sum of b*c^2 = 1/3 is off by a relative 0.25"));
        });
    }

    [TestCase(Rk4, false, "Pass: It is the classical RK4, with step doubling.")]
    [TestCase("Heun's third-order method", false, "Pass: It is Heun's third-order method, with step doubling.")]
    [TestCase(Rk4, true, "Pass: It is an explicit Runge-Kutta method of 11 stages and order 5 that is not in the catalogue.")]
    public void Step_doubling_is_read(string title, bool extrapolates, string expected) =>
        Assert.That(
            Method(TableauSolver.Adaptive(title) with { ExtrapolatesDoubling = extrapolates }).Line(),
            Is.EqualTo(expected));

    [TestCase("bdf2")]
    [TestCase("leapfrog")]
    [TestCase("backward-euler")]
    [TestCase("trapezoid")]
    [TestCase("rosenbrock")]
    [TestCase("log-rk4")]
    public void Calls_that_fit_no_explicit_method_accuse_nobody(string name) =>
        Assert.That(
            Method(SoundSolvers.All().First(solver => solver.Name == name)).Line(),
            Does.StartWith("Skipped: Its calls fit no"));

    [Test]
    public void Two_Euler_runs_that_are_extrapolated_are_not_taken_for_Euler()
    {
        var solver = Marcher.Of(Tableaux.Euler) with
        {
            Claims = SolverClaims.FixedStep(2),
            AfterSolve = (request, coarse) =>
            {
                var half = Marcher.RungeKutta(Tableaux.Euler);
                var fine = new Marcher(
                    "", SolverClaims.FixedStep(1), () => (f, t, y, h) => half(f, t + h / 2, half(f, t, y, h / 2), h / 2));
                return [.. coarse.Zip(fine.Solve(request), (a, b) => Vectors.Linear(a, b, 2))];
            },
        };

        Assert.That(Method(solver).Verdict, Is.EqualTo(Verdict.Skipped));
    }

    [Test]
    public void A_mistyped_Adams_weight_is_named()
    {
        Marcher Bashforth(double[] weights) =>
            new("ab", SolverClaims.FixedStep(4), () => Methods.AdamsBashforth(weights, Tableaux.Rk4));

        Assert.Multiple(() =>
        {
            Assert.That(Method(Bashforth(Methods.Bashforth4)).Line(), Is.EqualTo("Pass: It is Adams-Bashforth 4."));
            Assert.That(
                Method(Bashforth([55 / 24.0, -59 / 24.0, 73 / 24.0, -9 / 24.0])).Line(),
                Does.StartWith("Fail").And.Contain("b[3], the weight of f[n-2], is 73/24; Adams-Bashforth 4 has 37/24."));
            for (var j = 0; j < 4; j++)
            {
                var changed = Methods.Bashforth4.Select((weight, k) => k == j ? weight * (1 + 1e-9) : weight);
                Assert.That(
                    Method(Bashforth([.. changed])).Line(),
                    Does.StartWith($"Fail: It is Adams-Bashforth 4 with a wrong coefficient: b[{j + 1}],"));
            }
        });
    }

    [TestCase(8, "Pass: It is Adams-Bashforth 2 corrected by Adams-Moulton 3.")]
    [TestCase(7, "b[2], the weight of f[n], is 7/12; Adams-Moulton 3 has 2/3.")]
    public void A_predictor_and_its_corrector_are_read(int twelfths, string expected)
    {
        Step Corrected()
        {
            double[]? before = null;
            return (f, t, y, h) =>
            {
                (var past, var now) = (before, before = f(t, y));
                return past is null
                    ? Marcher.RungeKutta(Tableaux.Rk4)(f, t, y, h)
                    : Vectors.Advance(
                        y, h / 12, [5, twelfths, -1],
                            [f(t + h, Vectors.Advance(y, h, Methods.Bashforth2, [now, past])), now, past]);
            };
        }

        Assert.That(Method(new Marcher("abm", SolverClaims.FixedStep(3), Corrected)).Line(), Does.Contain(expected));
    }

    private static string Text(ButcherTableau tableau) => string.Join(' ', tableau.Coefficients.Select(place => tableau[place]));
}
