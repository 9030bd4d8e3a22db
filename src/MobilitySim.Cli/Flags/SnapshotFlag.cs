using System.CommandLine;
using MobilitySim.Input;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Scenarios.Snapshots;

namespace MobilitySim.Cli.Flags;

internal sealed class SnapshotFlag
{
    private readonly Option<string> _option = new("--snapshot-at")
    {
        Description = "Also write that tick's problem, for solve.",
        HelpName = "TIME",
    };

    public SnapshotFlag(Command command) => command.Add(_option);

    /// <summary>The tick that covers the time; null if the flag is not given.</summary>
    public long? Tick(ParseResult parsed, Scenario scenario)
    {
        if (parsed.GetValue(_option) is not string text)
        {
            return null;
        }

        if (Snapshot.Refusal(scenario.Settings) is string refusal)
        {
            throw new BadInputException(_option.Name, refusal);
        }

        Duration time = Duration.Parse(text)
            ?? throw new BadInputException(_option.Name, $"{Wording.Quote(text)} is not {Duration.Expected}");
        double endS = scenario.Tick.TotalSeconds * scenario.TickCount;
        return time.Value.TotalSeconds <= endS + 1e-9
            ? Math.Min(time.Value.Ticks / scenario.Tick.Ticks, scenario.TickCount - 1)
            : throw new BadInputException(_option.Name, $"{time} is after the end of the run, {Duration.FromSeconds(endS)}");
    }
}
