using System.CommandLine;

namespace MobilitySim.Cli.Shell;

/// <summary>Sorts a command's options under headings, with the few that most people need first.</summary>
internal static class HelpGroups
{
    private const int LongestPlainList = 12;

    private static readonly Dictionary<string, string> MostUsed = new()
    {
        ["run"] = "--period --solver --sites --standard --bandwidth --need --timing --out",
        ["tune"] = "--sites --standard --bandwidth --need --ground-budget --max-loss --brief --out",
        ["sweep"] = "--periods --solvers --vary --seeds --need --max-loss --timing --out",
        ["map"] = "--log-heights --check --check-heights --earfcn --out",
        ["serve"] = "--period --solver --power --timing --seed --out",
        ["live"] = "--mavlink --feed --rotate --keep --period --solver --speed --out",
    };

    private static readonly (string Heading, string Names)[] Topics =
    [
        ("Control", "--solver --period --phase --trigger --least-gain --beams --heights --height-period"),
        ("Your controller", "--controller --controller-timeout"),
        ("Power", "--power --ground-budget --power-period --power-trim --power-latency"),
        ("Timing", "--timing --latency --interruption --beam-period --tick --duration"),
        ("Channel estimates", "--csi --csi-period --pilots --csi-memory"),
        ("Network", "--sites --map --site-column --site-unit --hex --sectors --antennas --propagation --fading --seed"),
        ("A real carrier", "--standard --bandwidth --frequency --load --need --traffic --own-load --scheduler"),
        ("Flights", "--trajectory --track --align --offset --copies --spacing --from --to --speed-factor --raise"),
        ("Reading tables", "--column --unit --decimal --encoding --axes"),
        ("Altitudes", "--altitude-reference --ground-elevation --default-height"),
        ("Maps and missions", "--lines --default-speed --home-legs --airframe"),
        ("Clusters", "--shard --slurm --tasks --partition --time --account --mem"),
        ("Results", "--out --force --json --outage-kbps --snapshot-at"),
        ("Any other setting", "--set"),
    ];

    public static IEnumerable<(string Heading, Option[] Options)> Of(Command command)
    {
        List<Option> left = [.. command.Options.Where(option => !option.Hidden)];
        if (left.Count <= LongestPlainList)
        {
            return [("Options", [.. left])];
        }

        Option[] Take(string names)
        {
            Option[] taken = [.. names.Split(' ').SelectMany(name => left.Where(option => option.Name == name))];
            left.RemoveAll(taken.Contains);
            return taken;
        }

        Option[] mostUsed = Take(MostUsed.GetValueOrDefault(command.Name, ""));
        (string, Option[])[] byTopic = [.. Topics.Select(topic => (topic.Heading, Take(topic.Names)))];
        return [("Most used", mostUsed), ($"More for {command.Name}", [.. left]), .. byTopic];
    }
}
