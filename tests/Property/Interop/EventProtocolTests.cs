using System.Text;
using PopVerify.Interop;
using PopVerify.Models;

namespace PopVerify.Tests.Property;

public sealed class EventProtocolTests
{
    private static readonly Variable Y = new(0);
    private static readonly Problem Problem = Clock.Model.At([0, 1]);

    private static readonly StepControl Control = StepControl.Fixed(0.5) with
    {
        MaxStep = 0.1,
        Stops = [0.25, 0.75],
        Events = [new(Y - 0.5, -1, [Y / 2]), new(Expression.Time, 0)],
        Record = 2,
    };

    [Test]
    public void A_request_has_the_documented_keys() =>
        Assert.That(Encoding.UTF8.GetString(RequestWriter.ToLine(7, Problem, Control)), Does.EndWith(
            ""","max_step":0.1,"stops":[0.25,0.75],"events":[{"formula":"y1-0.5","direction":-1,"set":["y1/2.0"]},"""
            + "{\"formula\":\"t\",\"direction\":0}],\"record\":2}\n"));

    [Test]
    public void A_dotnet_solver_at_the_far_end_is_told_everything_and_its_reports_come_back()
    {
        var (id, problem, control) = new RequestReader().Read(Encoding.UTF8.GetString(RequestWriter.ToLine(7, Problem, Control)));
        using var host = InProcessHost.Trusted(new Echo());
        var solved = (Outcome.Solved)Reply.Read(Reply.ToLine(id, host.Solve(problem, control)), 7, Problem, Control);

        Assert.That(solved.Trajectory.Column(0), Is.EqualTo([0.1, 1.5]));
        Assert.That(solved.Events, Is.EqualTo(new double[][] { [-1, 2.5], [] }));
        Assert.That(solved.Calls, Is.EqualTo(new double[][] { [0.25, 1], [0.75, 1] }));
        Assert.That(solved.Evaluations, Is.EqualTo(3));
    }

    [TestCase("\"calls\": 32")]
    [TestCase("\"calls\": [[0, 1, 2]]")]
    [TestCase("\"calls\": [[0, \"a\"]]")]
    public void Calls_that_mean_something_else_are_ignored(string key) => Assert.That(Read(key).Calls, Is.Null);

    [TestCase("\"events\": [[0.5], []]")]
    [TestCase("\"events\": [0.5, {}]")]
    public void Each_way_of_writing_events_reads_the_same(string key) =>
        Assert.That(Read(key).Events, Is.EqualTo(new double[][] { [0.5], [] }));

    [TestCase("\"events\": [0.5, 0.6, 0.7]", "3 items for 2 events")]
    [TestCase("\"events\": [[\"soon\"], []]", "not a time")]
    public void Events_of_the_wrong_shape_are_refused(string key, string reason) =>
        Assert.That(() => Read(key), Throws.TypeOf<ProtocolException>().With.Message.Contains(reason));

    private static Outcome.Solved Read(string key) =>
        (Outcome.Solved)Reply.Read(Encoding.UTF8.GetBytes($$"""{"id": 7, "y": [[1], [2]], {{key}}}"""), 7, Problem, Control);

    private sealed class Echo : ISolver
    {
        public SolverClaims Claims => SolverClaims.FixedStep(1);

        public double[][] Solve(SolveRequest request)
        {
            request.Jacobian(0, request.Initial, new double[1]);
            foreach (var t in request.Stops.Append(1))
            {
                request.Derivative(t, request.Initial);
            }

            var first = request.Events[0];
            first.Report(first.Direction);
            first.Report(first.Value(0, [3]));
            return [[request.MaxStep], first.Reset(0, [3])];
        }
    }
}
