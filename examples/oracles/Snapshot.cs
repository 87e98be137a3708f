using System.Runtime.CompilerServices;
using DiffEngine;
using NUnit.Framework;

namespace Example;

/// <summary>Joins Verify to NUnit. With the package Verify.NUnit, call its <c>Verify(text)</c> and delete this file.</summary>
internal static class Snapshot
{
    static Snapshot()
    {
        DiffRunner.Disabled = true;
        VerifierSettings.UseUtf8NoBom();
        VerifierSettings.AssignTargetAssembly(typeof(Snapshot).Assembly);
    }

    /// <summary>Compares the text with the current test's <c>.verified.txt</c> file, beside the test's source.</summary>
    public static async Task Match(string text, [CallerFilePath] string source = "")
    {
        var test = TestContext.CurrentContext.Test;
        using var verifier = new InnerVerifier(
            source, new VerifySettings(), test.ClassName!.Split('.')[^1], test.MethodName!, null, new PathInfo());
        await verifier.Verify(new Target("txt", text));
    }
}
