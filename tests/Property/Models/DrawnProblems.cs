using FsCheck;
using FsCheck.Fluent;
using PopVerify.Models;
using PopVerify.Verification;

namespace PopVerify.Tests.Property;

/// <summary>The problems that the checks draw, with no oracle asked whether it takes them.</summary>
internal static class DrawnProblems
{
    public static Gen<Problem> Of(Model model) =>
        Gen.Choose(0, int.MaxValue - 1).Select(number => Problems.Draw(model, new($"{number}")));
}
