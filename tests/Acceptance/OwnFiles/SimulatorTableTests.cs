using System.Globalization;

namespace PopVerify.Tests.Acceptance;

/// <summary>
/// Tables as simulators of SBML write them. In a compartment of size 2, the amount of S1 is 6 exp(-t/2), and S2 is the rest of 6.
/// </summary>
public sealed class SimulatorTableTests
{
    private const string Model = """
        <sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model id="decay">
          <listOfCompartments>
            <compartment id="c1" name="cell" size="2"/><compartment id="c2" name="bath" size="5"/>
          </listOfCompartments>
          <listOfSpecies>
            <species id="S1" name="free drug" compartment="c1" initialConcentration="3"/>
            <species id="S2" name="waste" compartment="c1" initialConcentration="0"/>
            <species id="S3" name="waste" compartment="c2" initialConcentration="1" boundaryCondition="true"/>
          </listOfSpecies>
          <listOfParameters><parameter id="k1" name="k" value="0.5"/></listOfParameters>
          <listOfReactions><reaction id="J1" name="loss" reversible="false">
            <listOfReactants><speciesReference species="S1"/></listOfReactants>
            <listOfProducts><speciesReference species="S2"/></listOfProducts>
            <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">
              <apply><times/><ci>c1</ci><ci>k1</ci><ci>S1</ci></apply>
            </math></kineticLaw>
          </reaction></listOfReactions>
        </model></sbml>
        """;

    // In a row, {0} is the time, {1} and {2} the amounts, {3} and {4} the concentrations, and {5} a number that is none of them.
    [TestCase("time,S1,S2", "{0},{1},{2}", "amounts for S1, S2")]
    [TestCase("time,S1,S2", "{0},{3},{4}", "concentrations for S1, S2")]
    [TestCase("Time,S1,S2,k1,c1", "{0},{1},{4},0.5,2", "amounts for S1; concentrations for S2")]
    [TestCase("time,[S1],[S2]", "{0},{3},{4}", "is [S2]")]
    [TestCase("time,[S2],[S1],S1,J1", "{0},{4},{3},{1},{3}", "is J1")]
    [TestCase("    time,   [S1],   [S2]", " [ {0}, {3}, {4}],", "is [S2]")]
    [TestCase("# Time\tfree drug\twaste{cell}\twaste{bath}\tValues[k]\t", "{0}\t{3}\t{4}\t1\t0.5\t", "is k1")]
    [TestCase("Time\t[free drug]\t[waste{cell}]\tCompartments[cell].Volume\t(loss).Flux", "{0}\t{3}\t{4}\t2\t{3}", "is J1")]
    [TestCase("Time\t[free drug]\tS2.ParticleNumber\tS2.Rate", "{0}\t{3}\t{5}\t{5}", "'S2.Rate' is ignored")]
    public void A_right_table_passes(string header, string row, string reading) =>
        Assert.That(Check(header, row).Output, Does.StartWith("PASS").And.Contain(reading));

    [TestCase("time,[S1],[S2]", "{0},{1},{2}", "", "The file gives amounts for concentrations")]
    [TestCase("time,S1,S2", "{0},{1},{2}", "--species concentration", "--species amount")]
    [TestCase("time,S1,S2", "{0},{3},{4}", "--species amount", "The file gives concentrations for amounts")]
    [TestCase("time,[S1],[S2]", "{0},{4},{3}", "", "are swapped")]
    [TestCase("Time\t[free drug]\tValues[k]", "{0}\t{3}\t0.7", "", "k1 = 0.7")]
    public void A_wrong_table_fails_with_its_cause(string header, string row, string options, string cause) => Assert.That(
        Check(header, row, options.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Output,
        Does.StartWith("FAIL").And.Contain(cause));

    private static Completion Check(string header, string row, params string[] options)
    {
        using var scratch = new Scratch();
        var rows = from k in Enumerable.Range(0, 21)
                   let left = 6 * Math.Exp(-k / 8.0)
                   select string.Format(
                       CultureInfo.InvariantCulture, row, k / 4.0, left, 6 - left, left / 2, 3 - left / 2, 7 * k);
        var file = scratch.Write("run.txt", string.Join('\n', rows.Prepend(header)) + "\n");
        var run = CommandLine.Run(["check", file, "--model", scratch.Write("model.xml", Model), .. options]);
        return run with { Output = run.Output + run.Error };
    }
}
