using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace MobilitySim.Scenarios.Settings;

internal enum Scheduler
{
    Fair,
    None,
}

/// <summary>These hold only under <c>Radio:Standard</c>. docs/carrier.md has the model.</summary>
internal sealed record CarrierSettings
{
    [Description("The carrier's width. Unset: 10 under lte, and 100 under nr.")]
    [Range(0.0, 1e4)]
    [Units("MHz")]
    public double? BandwidthMHz { get; set; }

    [Description("Under nr: 15 or 30. Unset: 30 from 20 MHz up.")]
    [Range(15, 30)]
    public int? SubcarrierKHz { get; set; }

    [Description("The uplink's share of the time. Unset: 1 under lte, and 0.2 under nr.")]
    [Range(0.001, 1.0)]
    public double? UplinkShare { get; set; }

    [Description("How busy the other cells are, in both directions.")]
    public Share Load { get; set; } = new(0.25);

    [Description("Whether a cell divides its blocks among its UAVs, or gives each a whole grant.")]
    public Scheduler Scheduler { get; set; } = Scheduler.Fair;

    [Description("What each UAV sends, such as 5Mbit/s. It is the need too, unless that is given. Unset: all that it can.")]
    [Range(0.001, 1e9)]
    [Units("kbit/s", "Mbit/s", "Gbit/s")]
    [Units("kbps", "Mbps", "Gbps")]
    public double? TrafficKbps { get; set; }

    [Description("The share of a serving cell's grant that its own ground traffic takes.")]
    public Share OwnLoad { get; set; }

    [Description("The most blocks of 180 kHz that a UAV holds. Unset: 90 % of the carrier's.")]
    [Range(1, 546)]
    public int? GrantBlocks { get; set; }

    [Description("P_0 of fractional power control, on one block.")]
    [Range(-200.0, -30.0)]
    public double P0Dbm { get; set; } = -85;

    [Description("The ground users' own P_0. Unset: the same.")]
    [Range(-200.0, -30.0)]
    public double? GroundP0Dbm { get; set; }

    [Description("The share of the path loss that power control makes up for.")]
    [Range(0.0, 1.0)]
    public double Alpha { get; set; } = 0.8;

    [Description("The least that a user transmits, over all its blocks. Unless set, it rises above 20 MHz, to -33 at 100.")]
    [Range(LinkSettings.LeastDbm, 0.0)]
    public double LeastPowerDbm { get; set; } = -40;

    [Description("The stations' noise figure.")]
    [Range(0.0, 40.0)]
    public double StationNoiseFigureDb { get; set; } = 5;

    [Description("The rate curve's share of Shannon's rate.")]
    [Range(0.01, 1.0)]
    public double RateFactor { get; set; } = 0.4;

    [Description("Under this SINR, the rate is zero.")]
    [Range(-100.0, 60.0)]
    public double LeastSinrDb { get; set; } = -10;

    [Description("From this SINR up, the rate is flat.")]
    [Range(-100.0, 60.0)]
    public double MostSinrDb { get; set; } = 22;

    [Description("The elements in each antenna's column, under the 3GPP models.")]
    [Range(1, 64)]
    public int ColumnElements { get; set; } = 10;

    [Description("Their spacing, in wavelengths.")]
    [Range(0.01, 10.0)]
    public double ColumnSpacing { get; set; } = 0.5;

    [Description("What a station sends over the whole carrier.")]
    [Range(-50.0, 100.0)]
    public double StationPowerDbm { get; set; } = 46;

    [Description("The UAVs' noise figure.")]
    [Range(0.0, 100.0)]
    public double UavNoiseFigureDb { get; set; } = 9;

    [Description("Under this downlink SINR, a link is out of sync.")]
    [Range(-300.0, 100.0)]
    public double QoutDb { get; set; } = -8;

    [Description("Over this one it is in sync again, and a solver may choose the station.")]
    [Range(-300.0, 100.0)]
    public double QinDb { get; set; } = -6;

    [Description("After this many times 200 ms out of sync, the timer T310 starts.")]
    [Range(1, 1_000_000)]
    public int N310 { get; set; } = 1;

    [Description("When that timer reaches this, the link fails.")]
    public Duration T310 { get; set; } = Duration.FromSeconds(1);

    public double GroundP0InForceDbm() => GroundP0Dbm ?? P0Dbm;
}
