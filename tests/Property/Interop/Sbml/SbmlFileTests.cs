using System.Text;
using FsCheck.Fluent;
using PopVerify.Interop;
using PopVerify.Models;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace PopVerify.Tests.Property;

public sealed class SbmlFileTests
{
    // In a pond of size 2, the prey's concentration is 3, and they are eaten at the rate k [prey] pred = 0.5 * 3 * 4 = 6.
    private const string Pond = """
        <listOfCompartments><compartment id='pond' size='2'/></listOfCompartments>
        <listOfSpecies>
        <species id='prey' name='Water flea' compartment='pond' initialConcentration='3'/>
        <species id='pred' compartment='pond' initialAmount='4' hasOnlySubstanceUnits='true'/>
        <species id='air' compartment='pond' initialAmount='10' boundaryCondition='true'/>
        </listOfSpecies>
        <listOfParameters><parameter id='k' value='100'/><parameter id='t' value='5'/></listOfParameters>
        <listOfReactions><reaction id='eat'>
        <listOfReactants><speciesReference species='prey' stoichiometry='2'/><speciesReference species='air'/></listOfReactants>
        <listOfProducts><speciesReference species='pred' stoichiometry='0.25'/></listOfProducts>
        <kineticLaw>{(times k prey pred)}<listOfLocalParameters><localParameter id='k' value='0.5'/></listOfLocalParameters>
        </kineticLaw></reaction></listOfReactions>
        """;

    private const string Stocking = """
        <listOfEvents><event id='stock' useValuesFromTriggerTime='false'>
        <trigger initialValue='false' persistent='false'>{(gt time t)}</trigger><delay>{1}</delay><priority>{pred}</priority>
        <listOfEventAssignments><eventAssignment variable='prey'>{7}</eventAssignment></listOfEventAssignments>
        </event></listOfEvents>
        """;

    private static string Whole => SbmlText.Document(Pond + Stocking);

    [Test]
    public void Reactions_move_amounts_at_rates_that_are_written_in_concentrations()
    {
        var model = SbmlText.Read(Pond);
        Assert.That(model.Variables.Select(variable => variable.Name), Is.EqualTo((string[])["prey", "pred"]));
        Assert.That(model.Rates(), Is.EqualTo((double[])[-12, 1.5]));
        Assert.That(
            model.Values("prey", "[prey]", "[pred]", "[air]", "eat", "eat.k", "k"),
            Is.EqualTo((double[])[6, 3, 2, 5, 6, 0.5, 100]));
        Assert.That(model.Labels["prey"], Is.EqualTo("Water flea"));
    }

    [TestCase("pond", 4, 12, 3)]
    [TestCase("prey", 4, 4, 2)]
    [TestCase("[prey]", 4, 8, 4)]
    public void Either_form_of_a_species_may_be_set(string name, double value, double amount, double density) => Assert.That(
        Settings.Apply(SbmlText.Read(Pond), [(name, value)], reason => new InputException(reason)).Values("prey", "[prey]"),
        Is.EqualTo(new[] { amount, density }));

    [Test]
    public void A_species_conversion_factor_outranks_the_models()
    {
        var document = SbmlText.Document(Pond.Replace("id='pred'", "id='pred' conversionFactor='t'"));
        Assert.That(
            SbmlText.ReadFile(document.Replace("<model>", "<model conversionFactor='k'>"))
                .Model.Rates(), Is.EqualTo((double[])[-1200, 7.5]));
    }

    [Test]
    public void A_stoichiometry_may_be_computed_in_either_level()
    {
        var second = Pond.Replace("stoichiometry='0.25'/>", "><stoichiometryMath>{t}</stoichiometryMath></speciesReference>")
            .Replace("LocalParameters", "Parameters").Replace("localParameter", "parameter");
        var third = Pond.Replace("stoichiometry='0.25'", "id='gain'")
            + "<listOfInitialAssignments><initialAssignment symbol='gain'>{t}</initialAssignment></listOfInitialAssignments>";
        Assert.That(SbmlText.Read(second, 2, 4).Rates(), Is.EqualTo((double[])[-12, 30]));
        Assert.That(SbmlText.Read(third).Rates(), Is.EqualTo((double[])[-12, 30]));
    }

    // The pond grows at the rate 1 either way. So [prey]' = (-12 - 3)/2, and air' = 2*7 + 5.
    [TestCase("<rateRule variable='pond'>{1}</rateRule>", "air", 19)]
    [TestCase("<assignmentRule variable='pond'>{(plus 2 time)}</assignmentRule>", "[air]", 7)]
    public void A_growing_compartment_dilutes_what_is_in_it(string growth, string kept, double rate)
    {
        var model = SbmlText.Read(
            Pond + "<listOfRules>" + growth + "<rateRule variable='air'>{7}</rateRule>"
            + "<assignmentRule variable='k'>{(rateOf prey)}</assignmentRule></listOfRules>");
        Assert.That(model.Values("k", "air", "[air]"), Is.EqualTo((double[])[-7.5, 10, 5]));
        Assert.That((model.Variables[2].Name, model.Rates()[2]), Is.EqualTo((kept, rate)));
    }

    // The pond has the size k + t, so air' = 100*7 + 0.1*1.
    [Test]
    public void An_event_that_resizes_a_compartment_through_its_rule_leaves_amounts_alone()
    {
        var model = SbmlText.Read(
            Pond + "<listOfRules><assignmentRule variable='pond'>{(plus k time)}</assignmentRule>"
            + "<rateRule variable='air'>{7}</rateRule></listOfRules>" + Stocking.Replace("'prey'", "'k'"));
        Assert.That((model.Variables[2].Name, model.Rates()[2]), Is.EqualTo(("air", 700.1)));
    }

    [Test]
    public void A_size_may_be_assigned_from_a_concentration_within_it() => Assert.That(
        SbmlText.Read(
            Pond + "<listOfInitialAssignments><initialAssignment symbol='pond'>{(times 2 prey)}</initialAssignment>"
            + "</listOfInitialAssignments>")
            .Values("pond", "prey"),
        Is.EqualTo((double[])[6, 18]));

    [Test]
    public void An_event_keeps_its_rules_and_assigns_an_amount()
    {
        var model = SbmlText.Read(Pond + Stocking);
        var stock = model.Events.Single();
        Assert.That((stock.FiresAtStart, stock.IsPersistent, stock.UsesValuesFromTriggerTime), Is.EqualTo((true, false, false)));
        Assert.That(
            new[] { stock.Delay!, stock.Priority!, stock.Assignments[0].Value }.Select(f => model.AtStart(f)),
            Is.EqualTo((double[])[1, 4, 14]));
        Assert.That(ModelText.From(model).ToModel().Is(model), "it can be stored, although a parameter is called t");
    }

    [Test]
    public void An_initial_assignment_in_time_gives_a_delay_its_past()
    {
        var model = SbmlText.Read("""
            <listOfParameters><parameter id='x'/><parameter id='y' value='0'/></listOfParameters>
            <listOfInitialAssignments><initialAssignment symbol='x'>{(plus 3 time)}</initialAssignment></listOfInitialAssignments>
            <listOfRules><rateRule variable='y'>{(delay (times x time) 2)}</rateRule></listOfRules>
            """);
        Assert.That(model.Field.Equations[1], Is.EqualTo(new Delayed(0, 2) * (Expression.Time - 2)));
        Assert.That(model.At([0]).History[0].Evaluate(-2, [], []), Is.EqualTo(1));
    }

    [Test]
    public void A_model_may_have_no_variable_and_values_that_are_not_finite()
    {
        var file = SbmlText.ReadFile(SbmlText.Document("""
            <listOfParameters><parameter id='a' value='-INF'/><parameter id='b'/><parameter id='unused'/></listOfParameters>
            <listOfInitialAssignments><initialAssignment symbol='b'>{(minus a a)}</initialAssignment></listOfInitialAssignments>
            """));
        Assert.That(file.Model.Values("a", "b"), Is.EqualTo(new[] { double.NegativeInfinity, double.NaN }));
        Assert.That(file.Notes, Has.One.Contains("--show"));
    }

    [Test]
    public void A_value_that_is_not_finite_still_follows_a_setting()
    {
        var model = SbmlText.Read("""
            <listOfParameters><parameter id='a' value='0'/><parameter id='b'/></listOfParameters>
            <listOfInitialAssignments><initialAssignment symbol='b'>{(divide 1 a)}</initialAssignment></listOfInitialAssignments>
            """);
        Assert.That(Settings.Apply(model, [("a", 4)], reason => new InputException(reason)).Values("b")[0], Is.EqualTo(0.25));
    }

    [TestCase("<reaction id='eat'>", "<reaction id='eat' fast='true'>", "line 9: Fast reactions are not supported")]
    [TestCase(
        "<listOfEvents>",
        "<listOfRules><algebraicRule><math><ci>k</ci></math></algebraicRule></listOfRules><listOfEvents>",
        "line 13: Algebraic rules")]
    [TestCase(
        " level=",
        " xmlns:q='http://www.sbml.org/sbml/level3/version1/qual/version1' q:required='true' level=",
        "line 1: The model requires the package 'qual'")]
    [TestCase("level='3'", "level='1'", "SBML Level 1 is not supported")]
    [TestCase("listOfEvents", "listOfEvent", "line 13: SBML core has no <listOfEvent> in <model>")]
    [TestCase("<delay>", "<delay/><delay>", "line 14: The event 'stock' has a second <delay>")]
    [TestCase("id='air'", "id='pred'", "line 6: The identifier 'pred' is already used on line 5")]
    [TestCase("species='air'", "species='k'", "names 'k', which is no species")]
    [TestCase(" initialAmount='4'", "", "line 5: The species 'pred' has no initial value")]
    [TestCase(" value='0.5'", "", "line 12: The localParameter 'k' is used, and has no value")]
    [TestCase("initialAmount='4'", "initialAmount='INF'", "it must be finite")]
    [TestCase("size='2'", "size='2,5'", "size='2,5' is not a number")]
    [TestCase("persistent='false'", "persistent='no'", "neither true nor false")]
    [TestCase(
        "<listOfEvents>",
        "<listOfRules><rateRule variable='prey'><math><cn>1</cn></math></rateRule></listOfRules><listOfEvents>",
        "which SBML forbids")]
    [TestCase("</listOfSpecies>", "", "The XML is damaged")]
    [TestCase("</sbml>", "", "line 17: The XML is damaged")]
    [TestCase("<sbml ", "<!DOCTYPE sbml [<!ENTITY a 'b'>]>\n<sbml ", "line 1: The file has a DOCTYPE")]
    [TestCase("<sbml ", "<!doctype html>\n<sbml ", "This is a web page")]
    public void A_refusal_names_its_cause_and_line(string right, string wrong, string message) => Assert.That(
        () => SbmlText.ReadFile(Whole.Replace(right, wrong)),
        Throws.InstanceOf<InputException>().With.Message.Contains(message));

    [Test]
    public void Notes_and_optional_packages_change_nothing_in_any_encoding([Values("utf-8", "utf-16", "iso-8859-1")] string name)
    {
        var document = "<?xml version='1.0' encoding='UTF-8'?>" + SbmlText.Document(
            Pond + "<notes><rateRule/>\u00e9</notes><l:listOfLayouts/>")
            .Replace(" level=", " xmlns:l='http://www.sbml.org/sbml/level3/version1/layout/version1' l:required='false' level=");
        var encoding = Encoding.GetEncoding(name);
        var file = ModelFile.Read(new MemoryStream([.. encoding.GetPreamble(), .. encoding.GetBytes(document)]), "m.txt");
        Assert.That(file.Model.Is(SbmlText.Read(Pond)));
    }

    [TestCase(ModelFile.MostVariables, null)]
    [TestCase(ModelFile.MostVariables + 1, "the limit of 5000 variables")]
    public void The_number_of_variables_is_limited(int count, string? refusal)
    {
        string Each(string format) => string.Concat(Enumerable.Range(0, count).Select(i => string.Format(null, format, i)));
        int Size() => SbmlText.Read(
            $"<listOfParameters>{Each("<parameter id='x{0}' value='1'/>")}</listOfParameters>"
            + $"<listOfRules>{Each("<rateRule variable='x{0}'>{{x0}}</rateRule>")}</listOfRules>").Size;
        Assert.That(
            Size, refusal is null ? Is.EqualTo(count) : Throws.InstanceOf<InputException>().With.Message.Contains(refusal));
    }

    [Property(Replay = "23,23", MaxTest = 1500)]
    public FsCheck.Property A_damaged_file_is_read_or_refused() => Prop.ForAll(Damage.To(Whole), bytes =>
    {
        try
        {
            var model = ModelFile.Read(new MemoryStream(bytes), "m.xml").Model;
            return ModelText.From(model).ToModel().Is(model);
        }
        catch (InputException refusal)
        {
            return refusal.Message.StartsWith("m.xml", StringComparison.Ordinal);
        }
    });
}
