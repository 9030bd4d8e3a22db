using MobilitySim.Tests.Support;
using Xunit.Sdk;
using Xunit.v3;

[assembly: TestCollectionOrderer(typeof(LongestFirst))]

namespace MobilitySim.Tests.Support;

/// <summary>The tests of a class run one after another, so a long class that started late would leave the other cores idle.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    private static readonly Type[] Longest =
    [
        typeof(Protocol.OtherLanguageTests),
        typeof(Studies.TunerTests),
        typeof(Maps.MapCommandTests),
        typeof(Logs.UnattendedTests),
        typeof(Safety.StoppingTests),
        typeof(Cli.TuneCommandTests),
        typeof(Cli.DashboardPageTests),
        typeof(Studies.NeedTuningTests),
        typeof(Logs.PrometheusTests),
        typeof(Studies.FiguresTests),
        typeof(Cli.LiveCommandTests),
        typeof(Safety.MemoryTests),
        typeof(Protocol.ControllerCommandTests),
        typeof(Optimization.BilayerTests),
        typeof(Release.DashboardTests),
        typeof(Optimization.HeightTests),
        typeof(Reporting.RunReportTests),
        typeof(Cli.SweepCommandTests),
        typeof(Safety.OneWriterTests),
        typeof(Maps.FlyingOnMapsTests),
        typeof(Reporting.TouchTests),
        typeof(Trajectories.MutationTests),
    ];

    public IReadOnlyCollection<T> OrderTestCollections<T>(IReadOnlyCollection<T> testCollections)
        where T : ITestCollection => [.. testCollections.OrderBy(collection => Rank(collection))];

    private static int Rank(ITestCollection collection)
    {
        // A class's own collection is named after it.
        int rank = Array.FindIndex(Longest, type => collection.TestCollectionDisplayName.Contains(type.FullName));
        return rank < 0 ? Longest.Length : rank;
    }
}
