using System.CommandLine;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Cli.Flags;

/// <summary>The flags that say what a recommended period or value must keep to.</summary>
internal sealed class ToleranceFlags
{
    private readonly Option<double?> _loss = NumberFlags.Real(
        "--max-loss",
        "5%",
        "The loss of rate that you accept against the best period. Unset: what the sweep was last given, else 5%.",
        0,
        1
    );
    private readonly Option<double?> _ground = NumberFlags.Real(
        "--max-ground-violation",
        "SHARE",
        "The share of ticks on which a ground user may miss the target.",
        0,
        1
    );
    private readonly Option<double?> _outage = NumberFlags.Real(
        "--max-outage",
        "SHARE",
        "The share of ticks on which the least rate may be under --outage-kbps.",
        0,
        1
    );
    private readonly Option<double?> _needShare = NumberFlags.Real(
        "--need-share",
        "99%",
        "The share of the flight for which the need must hold, for a varied value to meet it. Unset: as last given, else 99%.",
        0,
        1
    );

    public ToleranceFlags(Command command) => Array.ForEach<Option>([_loss, _ground, _outage, _needShare], command.Add);

    /// <summary>The flags, laid over what a stored sweep was last asked for.</summary>
    public Tolerances Read(ParseResult parsed, Tolerances? stored = null)
    {
        stored ??= new Tolerances();
        return new Tolerances(
            parsed.GetValue(_loss) ?? stored.MaxLoss,
            parsed.GetValue(_ground) ?? stored.MaxGroundViolation,
            parsed.GetValue(_outage) ?? stored.MaxOutage,
            parsed.GetValue(_needShare) ?? stored.NeedShare
        );
    }
}
