using MobilitySim.Radio;
using MobilitySim.Radio.Beams;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Simulation.Scoring;

/// <summary>
/// Notices a set-up in which the ground target is mostly out of reach. The optimisers then fall back to <c>nearest</c>, and
/// the figures describe the set-up and not the policy.
/// </summary>
internal sealed class GroundWatch(ScenarioSettings settings, long tickCount)
{
    private const int FewestTicks = 20;
    private const double MostTicksMissed = 2.0 / 3;
    private const double MostFloorUnderBudget = 0.1;
    private const double MostFloorOnCarrier = 0.5;

    // Below this, the target power leaves no room for fading.
    private const double LeastMarginDb = 6;

    private static readonly TimeSpan FirstLook = TimeSpan.FromSeconds(20);

    private GroundTally _tally;
    private long _ticks;
    private long _ticksMissed;
    private long _ticksMissedInSilence;

    public string? Check(TickResult result)
    {
        _ticks++;
        _tally += result.Ground.Tally;
        _ticksMissed += result.Ground.TargetMet ? 0 : 1;
        _ticksMissedInSilence += result.Ground.Tally.MissedInSilence > 0 ? 1 : 0;
        // Chosen powers answer to a budget per user, and a carrier's few antennas let some user fade on most ticks. So there,
        // only a floor that is high for each user tells of a fault.
        if (
            (result.Power is not null || settings.HasCarrier())
            && !(_tally.FloorShare > (settings.HasCarrier() ? MostFloorOnCarrier : MostFloorUnderBudget))
        )
        {
            return null;
        }

        bool hasSeenEnough = _ticks >= FewestTicks && result.Tick.Time >= FirstLook;
        bool isAllThereIs = _ticks == tickCount && (_ticks >= FewestTicks || _ticksMissedInSilence == _ticks);
        if (!(hasSeenEnough || isAllThereIs) || _ticksMissed <= MostTicksMissed * _ticks || CauseAndCure() is not string cure)
        {
            return null;
        }

        string meaning = settings.Optimizer.Controller is null
            ? "An optimiser that cannot meet the target falls back to nearest, so these figures say little about it."
            : "Check the levels and stations that your controller gives.";
        return $"some ground user has missed its target on {100.0 * _ticksMissed / _ticks:0} % of ticks so far (each user on "
            + $"{100 * _tally.MissShare:0.#} %, and on {100 * _tally.FloorShare:0.#} % with the UAVs silent). "
            + $"{meaning} {cure}";
    }

    private string? CauseAndCure()
    {
        if (settings.HasCarrier())
        {
            return "Ground users are too far from their stations, or too many: "
                + "see Network:GroundUsersPerStation and Carrier:P0Dbm.";
        }
        RadioSettings radio = settings.Radio;
        double snrDb = radio.Ground.TargetReceiveDbm - radio.NoiseDbm();
        double marginDb = snrDb + Decibels.FromLinear(settings.Network.Antennas / radio.GroundSinrTarget);
        if (marginDb < LeastMarginDb)
        {
            return NoiseCure(snrDb);
        }

        // The harm leaves out what ground users miss anyway, so poor pilots would otherwise look harmless.
        if (settings.HasPilots() && _tally.FloorShare > MostFloorUnderBudget)
        {
            return "Their estimates may be too poor: shorten --csi-period, or give more --pilots or --antennas.";
        }

        // Misses are what held beams and aged estimates cost, which is the very thing that such a run measures.
        if (settings.Beams.Period.Length is not null || settings.AgesFixedEstimates())
        {
            return null;
        }

        if (settings.Beams.Design is BeamDesign.Mf or BeamDesign.Pzf)
        {
            return "The likely cause is the beam design: use --beams mmse.";
        }

        return _ticksMissedInSilence > _ticksMissed / 2
            ? "The ground users crowd each other: raise --antennas, or lower Network:GroundUsersPerStation."
            : "The UAVs interfere more than the arrays can null: raise --antennas, or lower Network:GroundUsersPerStation or "
                + "Radio:Air:TargetReceiveDbm.";
    }

    private string NoiseCure(double snrDb)
    {
        RadioSettings radio = settings.Radio;
        var usual = new RadioSettings();
        double riseDb =
            radio.NoiseDbm() - usual.NoiseDbm() + Decibels.FromLinear(radio.GroundSinrTarget / usual.GroundSinrTarget);
        return $"The cause is noise: ground users aim at {snrDb:0.#} dB over it, and target powers do not follow the "
            + "bandwidth, the "
            + $"noise or the SINR target. Set Radio:Ground:TargetReceiveDbm={usual.Ground.TargetReceiveDbm + riseDb:0.#} and "
            + $"Radio:Air:TargetReceiveDbm={usual.Air.TargetReceiveDbm + riseDb:0.#} to keep the default margins.";
    }
}
