using PopVerify.Models;
using PopVerify.Verification;

namespace PopVerify.Tests.Property;

/// <summary>A letter is a case: passed, skipped, undecided, a marginal, a clear or a confirmed failure.</summary>
public sealed class VerdictPolicyTests
{
    private const string Letters = "psumfc";

    [TestCase("ppp", "Pass")]
    [TestCase("pup", "Pass")]
    [TestCase("sps", "Pass")]
    [TestCase("sss", "Skipped")]
    [TestCase("pus", "Inconclusive")]
    [TestCase("pppppppppf", "Inconclusive")]
    [TestCase("mpm", "Inconclusive")]
    [TestCase("mpf", "Inconclusive")]
    [TestCase("fpppppppppf", "Fail")]
    [TestCase("pppppppppc", "Fail")]
    public void Verdicts(string cases, string verdict) => Assert.That($"{Decide(cases).Finding.Verdict}", Is.EqualTo(verdict));

    [Test]
    public void No_failed_case_is_outvoted_or_lost()
    {
        var runs = Enumerable.Range(0, 5).Aggregate(
            (IEnumerable<string>)[""], (shorter, _) => shorter.SelectMany(run => Letters.Select(letter => run + letter)));

        foreach (var run in runs.Where(run => run.AsSpan().ContainsAny("mfc")))
        {
            var decision = Decide(run).Finding;
            Assert.That(decision.Verdict, Is.AnyOf(Verdict.Fail, Verdict.Inconclusive), run);
            Assert.That(decision.Message[0], Is.AnyOf('m', 'f', 'c'), run);
        }
    }

    [TestCase("pp", true)]
    [TestCase("ppp", false)]
    [TestCase("pmp", false)]
    [TestCase("pfp", true)]
    [TestCase("pfppppppppppppppppp", false)]
    [TestCase("ff", false)]
    [TestCase("c", false)]
    public void Only_a_lone_clear_failure_brings_more_than_the_three_cases_asked(string cases, bool more) =>
        Assert.That(VerdictPolicy.WantsMore(Judged(cases), asked: 3), Is.EqualTo(more));

    [Test]
    public void Generated_numbers_have_four_digits_and_fill_their_range()
    {
        var random = new CaseRandom("any");

        var numbers = Enumerable.Range(0, 4000).Select(_ => random.Between(1, 3)).ToList();

        Assert.That(numbers, Is.All.InRange(1, 3).And.All.Matches<double>(number => number == Math.Round(number, 3)));
        var quarters = numbers.CountBy(number => (int)(2 * Math.Min(number, 2.9)));
        Assert.That(quarters.Select(quarter => quarter.Value), Is.All.InRange(900, 1100));
    }

    private static JudgedCase Decide(string cases) => VerdictPolicy.Decide(Judged(cases), _ => null);

    private static List<JudgedCase> Judged(string cases) =>
    [
        .. cases.Select(letter => new JudgedCase(
            Clock.Model.At([0, 1]),
            new(letter switch { 'p' => Verdict.Pass, 's' => Verdict.Skipped, 'u' => Verdict.Inconclusive, _ => Verdict.Fail },
                $"{letter}")
            {
                IsMarginal = letter == 'm',
            },
            IsConfirmed: letter == 'c')),
    ];
}
