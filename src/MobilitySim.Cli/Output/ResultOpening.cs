using MobilitySim.Cli.Shell;
using MobilitySim.Reporting.Files;

namespace MobilitySim.Cli.Output;

/// <summary>How every display of results begins.</summary>
internal static class ResultOpening
{
    /// <summary>Prints the warnings and, for <c>--json</c>, the summary and where the results are.</summary>
    /// <returns>Whether the results are still to be put into words.</returns>
    public static bool Print<T>(T summary, string[] warnings, ResultFolder folder, bool json)
    {
        Array.ForEach(warnings, Terminal.Warn);
        if (json)
        {
            Console.WriteLine(JsonOutput.Line(summary));
            Console.Error.WriteLine($"Results are in {folder.Location}");
        }

        return !json;
    }
}
