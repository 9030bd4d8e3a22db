using System.Globalization;
using MobilitySim.Radio;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim;

/// <summary>What the held decision achieved on one tick.</summary>
public sealed class RateSample
{
    private readonly TickResult _result;

    internal RateSample(TickResult result, string[] warnings) => (_result, Warnings) = (result, warnings.AsReadOnly());

    /// <summary>Simulated time since the start.</summary>
    public TimeSpan Time => _result.Tick.Time;

    /// <summary>The UAVs that are flying.</summary>
    public IReadOnlyList<UavSample> Uavs => field ??= Array.ConvertAll(_result.Uavs, uav => new UavSample(uav)).AsReadOnly();

    /// <summary>The least UAV rate in bit/s/Hz; null if none is flying.</summary>
    public double? MinRateBpsHz => _result.MinUavRateBpsHz;

    /// <summary>The least UAV rate in kbit/s; null if none is flying.</summary>
    public double? MinRateKbps => _result.MinUavKbps;

    /// <summary>Whether every ground user is at the target SINR or above.</summary>
    public bool GroundTargetMet => _result.Ground.TargetMet;

    /// <summary>Whether the solver ran on this tick.</summary>
    public bool Updated => _result.Made.Length > 0;

    /// <summary>What the command line would warn of on this tick, such as a UAV too high. Each comes once.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The values on one line, for a person to read.</summary>
    public override string ToString()
    {
        string rate = MinRateBpsHz is double least
            ? string.Create(CultureInfo.InvariantCulture, $"least rate {least:0.000} bit/s/Hz, {Uavs.Count} flying")
            : "none flying";
        string ground = GroundTargetMet ? "ground target met" : "ground target missed";
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{Time.TotalSeconds} s: {rate}, {ground}{(Updated ? ", updated" : "")}"
        );
    }
}

/// <summary>What one UAV achieved on one tick.</summary>
public sealed class UavSample
{
    private readonly UavResult _result;

    internal UavSample(UavResult result) => _result = result;

    /// <summary>Its index in the fleet.</summary>
    public int Uav => _result.Uav;

    /// <summary>Where it is.</summary>
    public UavPosition Position => UavPosition.Of(_result.Position);

    /// <summary>The serving station's index.</summary>
    public int Station => _result.Station;

    /// <summary>Whether another station served it on the tick before.</summary>
    public bool HandedOver => _result.HandedOver;

    /// <summary>The effective SINR, as a linear ratio.</summary>
    public double Sinr => _result.Sinr;

    /// <summary>What it transmits; negative infinity while its link is lost.</summary>
    public double TransmitPowerDbm => Decibels.FromLinear(_result.TransmitPowerMw);

    /// <summary>In bit/s/Hz, after any handover interruption.</summary>
    public double RateBpsHz => _result.RateBpsHz;

    /// <summary>In kbit/s, over all that it could have of the band.</summary>
    public double RateKbps => _result.RateKbps;

    /// <summary>The lesser of that and <c>Carrier:TrafficKbps</c>.</summary>
    public double SentKbps => _result.SentKbps;

    /// <summary>
    /// The resource blocks that it could have, rounded, and 0 only while its link has failed. This, the next and the downlink's
    /// values are null without a standard.
    /// </summary>
    public int? Blocks => _result.WholeBlocks;

    /// <summary>The blocks that it holds, as a mean over time.</summary>
    public double? HeldBlocks => _result.HeldBlocks;

    /// <summary>The serving station's reference signal, at the tick's own time.</summary>
    public double? RsrpDbm => _result.Downlink?.RsrpDbm;

    /// <summary>That signal's quality.</summary>
    public double? RsrqDb => _result.Downlink?.RsrqDb;

    /// <summary>Without fading.</summary>
    public double? DownlinkSinrDb => _result.Downlink?.SinrDb;

    /// <summary>The values on one line, for a person to read.</summary>
    public override string ToString() =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"UAV {Uav} at ({Position.EastM:0.0}, {Position.NorthM:0.0}, {Position.HeightM:0.0}) m: station {Station}, "
                + $"SINR {Decibels.FromLinear(Sinr):0.0} dB, {RateBpsHz:0.000} bit/s/Hz{(HandedOver ? ", handed over" : "")}"
        );
}
