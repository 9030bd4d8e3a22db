using MobilitySim.Input;
using MobilitySim.Radio;
using MobilitySim.Radio.Access;

namespace MobilitySim.Scenarios.Settings;

internal enum Standard
{
    Lte,
    Nr,
}

/// <summary>What LTE and NR fix, and the rules and notes that go with them.</summary>
internal static class Standards
{
    public const string Key = "Radio:Standard";
    public const string FrequencyKey = "Radio:CarrierGHz";
    public const string WidthKey = "Carrier:BandwidthMHz";
    public const string LeastPowerKey = "Carrier:LeastPowerDbm";
    public const double BlockKHz = 180;

    // TS 36.101 and TS 38.101-1, in blocks of 180 kHz. One of NR's at 30 kHz is two.
    private static readonly (double WidthMHz, int Blocks)[] Lte = [(1.4, 6), (3, 15), (5, 25), (10, 50), (15, 75), (20, 100)];
    private static readonly (double WidthMHz, int Blocks)[] Nr15KHz =
    [
        (5, 25),
        (10, 52),
        (15, 79),
        (20, 106),
        (25, 133),
        (30, 160),
        (40, 216),
        (50, 270),
    ];
    private static readonly (double WidthMHz, int Blocks)[] Nr30KHz =
    [
        (5, 22),
        (10, 48),
        (15, 76),
        (20, 102),
        (25, 130),
        (30, 156),
        (40, 212),
        (50, 266),
        (60, 324),
        (70, 378),
        (80, 434),
        (90, 490),
        (100, 546),
    ];

    /// <summary>What a standard gives to the keys that the user leaves unset.</summary>
    public static Dictionary<string, string> Defaults(Standard standard, double? widthMHz) =>
        new()
        {
            [Key] = SettingNode.Spell(standard),
            ["Radio:Propagation"] = "uma",
            [FrequencyKey] = standard == Standard.Lte ? "2" : "3.5",
            ["Network:Antennas"] = standard == Standard.Lte ? "2" : "4",
            ["Network:GroundUsersPerStation"] = "1",
            [LeastPowerKey] = SettingNode.Spell(LeastPowerDbm(widthMHz ?? UsualWidthMHz(standard))),
        };

    public static double TiltDeg(this RadioSettings radio) =>
        radio switch
        {
            { Propagation: PropagationKind.PowerLaw } => 0,
            { Standard: null } => 10,
            { Propagation: PropagationKind.Rma } => 6,
            _ => 12,
        };

    public static bool HasCarrier(this ScenarioSettings settings) => settings.Radio.Standard is not null;

    public static double WidthMHz(this ScenarioSettings settings) =>
        settings.Carrier.BandwidthMHz ?? UsualWidthMHz(settings.Radio.Standard);

    public static int SubcarrierKHz(this ScenarioSettings settings) =>
        settings.Carrier.SubcarrierKHz ?? (settings.Radio.Standard == Standard.Nr && settings.WidthMHz() >= 20 ? 30 : 15);

    /// <summary>How many blocks the carrier has; 0 for a width that the standard lacks.</summary>
    public static int CarrierBlocks(this ScenarioSettings settings) =>
        Array.Find(WidthsOf(settings), width => width.WidthMHz == settings.WidthMHz()).Blocks;

    /// <summary>The most blocks that a UAV holds. The rest of the carrier is left for control.</summary>
    public static int GrantBlocks(this ScenarioSettings settings) =>
        settings.Carrier.GrantBlocks ?? (9 * settings.CarrierBlocks() / 10);

    public static AccessRule Access(this ScenarioSettings settings)
    {
        if (settings.Radio.Standard is not Standard standard)
        {
            return new SharedBand(settings.Radio.BandwidthKHz);
        }

        double dataShare = settings.Carrier.UplinkShare ?? (standard == Standard.Lte ? 1 : 0.2);
        double load = settings.Carrier.Load.Value;
        return settings.CellBudget() is CellBudget cells
            ? new FairShares(BlockKHz, dataShare, load, cells)
            : new WholeGrants(BlockKHz, dataShare, load);
    }

    /// <summary>The most that a UAV can get, alone in its cell and at any SINR.</summary>
    public static double TopKbps(this ScenarioSettings settings, RateModel rate) =>
        settings.GrantKHz() * (1 - settings.Carrier.OwnLoad.Value) * rate.RateBpsHz(double.PositiveInfinity);

    /// <summary>The kbit/s that 1 bit/s/Hz gives with a whole grant, or on the whole narrow band.</summary>
    public static double GrantKHz(this ScenarioSettings settings) =>
        settings.Access().KHzPerBlock * (settings.HasCarrier() ? settings.GrantBlocks() : 1);

    /// <summary>What each antenna of a station is. Null for a single element.</summary>
    public static AntennaColumn? Column(this ScenarioSettings settings) =>
        settings.HasCarrier() ? new(settings.Carrier.ColumnElements, settings.Carrier.ColumnSpacing) : null;

    public static RateUnit Unit(this ScenarioSettings settings) =>
        settings.HasCarrier() ? RateUnit.Megabits : RateUnit.Spectral(settings.Radio.BandwidthKHz);

    /// <summary>The carrier in a few words; null for the narrow band.</summary>
    public static string? DescribeCarrier(this ScenarioSettings settings) =>
        settings.Radio.Standard is Standard standard
            ? $"{SettingNode.Spell(standard)} on {settings.WidthMHz()} MHz at {settings.Radio.CarrierGHz} GHz and "
                + $"{settings.Carrier.Load} load{Scheduling.Describe(settings)}"
            : null;

    /// <summary>Raises the power that the UAVs aim for, and leaves the ground users' and the pilots' as they are.</summary>
    public static void RaiseUavTarget(this ScenarioSettings settings, double offsetDb)
    {
        (RadioSettings radio, CarrierSettings carrier) = (settings.Radio, settings.Carrier);
        if (settings.HasCarrier())
        {
            settings.Carrier = carrier with { P0Dbm = carrier.P0Dbm + offsetDb, GroundP0Dbm = carrier.GroundP0InForceDbm() };
        }
        else
        {
            settings.Csi = settings.Csi with { PilotReceiveDbm = settings.PilotReceiveInForceDbm() };
            settings.Radio = radio with { Air = radio.Air with { TargetReceiveDbm = radio.Air.TargetReceiveDbm + offsetDb } };
        }
    }

    public static void Check(ScenarioSettings settings)
    {
        CarrierSettings carrier = settings.Carrier;
        if (settings.Radio.Standard is not Standard standard)
        {
            SettingRules.Require(
                carrier.BandwidthMHz is null,
                WidthKey,
                $"needs --standard lte ({Listed(Lte)}) or --standard nr ({Listed(Nr30KHz)})"
            );
            return;
        }

        SettingRules.Require(
            carrier.SubcarrierKHz is null or 15 || (carrier.SubcarrierKHz == 30 && standard == Standard.Nr),
            "Carrier:SubcarrierKHz",
            "must be 15, or 30 under nr"
        );
        (double, int)[] choices = standard == Standard.Nr && carrier.SubcarrierKHz is null ? Nr30KHz : WidthsOf(settings);
        SettingRules.Require(
            settings.CarrierBlocks() > 0,
            WidthKey,
            $"{SettingNode.Spell(standard)} has no carrier of {settings.WidthMHz()} MHz; choose {Listed(choices)}"
        );
        SettingRules.Require(
            settings.GrantBlocks() <= settings.CarrierBlocks(),
            "Carrier:GrantBlocks",
            $"the carrier has only {settings.CarrierBlocks()} blocks"
        );
        SettingRules.Require(carrier.QoutDb <= carrier.QinDb, "Carrier:QoutDb", "is above Carrier:QinDb", "Carrier:QinDb");
        SettingRules.Require(
            carrier.LeastSinrDb < carrier.MostSinrDb,
            "Carrier:LeastSinrDb",
            "must be under Carrier:MostSinrDb",
            "Carrier:MostSinrDb"
        );
    }

    /// <summary>The settings that have no effect, with a standard or without one.</summary>
    public static IEnumerable<string> Notes(ScenarioSettings settings)
    {
        (RadioSettings radio, RadioSettings usual) = (settings.Radio, new RadioSettings());
        if (!settings.HasCarrier())
        {
            // An earlier format's lack of a scheduler is nothing that the user set.
            CarrierSettings given = settings.Carrier with { Scheduler = Scheduler.Fair };
            return given == new CarrierSettings()
                ? []
                : ["The settings of Carrier, such as --load, have no effect without --standard lte or nr."];
        }

        (bool Differs, string Key, string Instead)[] replaced =
        [
            (radio.BandwidthKHz != usual.BandwidthKHz, "Radio:BandwidthKHz", "--bandwidth"),
            (radio.NoiseDbmPerHz != usual.NoiseDbmPerHz, "Radio:NoiseDbmPerHz", "Carrier:StationNoiseFigureDb"),
            (radio.Air.TargetReceiveDbm != usual.Air.TargetReceiveDbm, "Radio:Air:TargetReceiveDbm", "Carrier:P0Dbm"),
            (
                radio.Ground.TargetReceiveDbm != usual.Ground.TargetReceiveDbm,
                "Radio:Ground:TargetReceiveDbm",
                "Carrier:GroundP0Dbm"
            ),
        ];
        return replaced.Where(key => key.Differs).Select(key => $"{key.Key} has no effect under a standard; use {key.Instead}.");
    }

    /// <summary>Says if the need is out of the carrier's reach, or so small that its unit was likely forgotten.</summary>
    public static string? NeedNote(ScenarioSettings settings, RateModel rate)
    {
        double mostKbps = settings.TopKbps(rate);
        (string need, string atOwnLoad) = (
            settings.Simulation.NeedKbps is null ? "traffic" : "need",
            settings.Carrier.OwnLoad.Value > 0 ? " at this own load" : ""
        );
        return settings.NeedKbps() switch
        {
            double kbps when kbps > mostKbps =>
                $"The {need} is more than this carrier can give{atOwnLoad}, which is {mostKbps / 1000:0.0} Mbit/s; see --bandwidth.",
            double kbps when settings.HasCarrier() && kbps < settings.Simulation.OutageKbps =>
                $"The {need} is only {kbps} kbit/s. For megabits, write the unit, as in 8Mbit/s.",
            _ => null,
        };
    }

    /// <summary>Names what a scenario file keeps against the standard's defaults; null if there is nothing.</summary>
    public static string? KeptNote(ScenarioSettings settings, Func<string, bool> isFromFile)
    {
        if (settings.Radio.Standard is not Standard standard)
        {
            return null;
        }

        Dictionary<string, string> usual = Defaults(standard, settings.Carrier.BandwidthMHz);
        usual["Radio:Propagation"] = settings.Network.Map is null ? usual["Radio:Propagation"] : "map";
        usual["a tilt of"] = SettingNode.Spell(settings.Radio.TiltDeg());
        (string Key, object Value)[] given =
        [
            ("Radio:Propagation", settings.Radio.Propagation),
            (FrequencyKey, settings.Radio.CarrierGHz),
            ("Network:Antennas", settings.Network.Antennas),
            ("Network:GroundUsersPerStation", settings.Network.GroundUsersPerStation),
            (LeastPowerKey, settings.Carrier.LeastPowerDbm),
        ];
        IEnumerable<(string Key, object Value)> tilts = settings
            .Network.Stations.Where(
                (station, index) => settings.Network.Map is null && isFromFile($"Network:Stations:{index}:TiltDeg")
            )
            .Select(station => ("a tilt of", (object)(station.TiltDeg ?? 0)))
            .Distinct();
        string[] kept =
        [
            .. given
                .Where(setting => isFromFile(setting.Key))
                .Concat(tilts)
                .Where(setting => SettingNode.Spell(setting.Value) != usual[setting.Key])
                .Select(setting => $"{setting.Key} {SettingNode.Spell(setting.Value)} (not {usual[setting.Key]})"),
        ];
        return kept.Length == 0
            ? null
            : $"The scenario keeps its own values in place of the defaults of {SettingNode.Spell(standard)}: "
                + $"{Wording.List(kept)}.";
    }

    private static double UsualWidthMHz(Standard? standard) => standard == Standard.Lte ? 10 : 100;

    /// <summary>TS 38.101-1, table 6.3.1-1: −40 dBm up to 20 MHz, and the same density above.</summary>
    private static double LeastPowerDbm(double widthMHz) => Math.Round(-40 + Decibels.FromLinear(Math.Max(1, widthMHz / 20)), 1);

    private static (double WidthMHz, int Blocks)[] WidthsOf(ScenarioSettings settings) =>
        settings.Radio.Standard == Standard.Lte ? Lte
        : settings.SubcarrierKHz() == 15 ? Nr15KHz
        : Nr30KHz;

    private static string Listed((double WidthMHz, int Blocks)[] widths) =>
        $"{string.Join(", ", widths.Select(width => width.WidthMHz).Distinct().Order())} MHz";
}
