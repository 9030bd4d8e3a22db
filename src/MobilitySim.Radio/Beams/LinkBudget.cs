using System.Numerics;

namespace MobilitySim.Radio.Beams;

/// <summary>The powers that come out of a user's beam, each over the noise. The SINR is the first over one plus the rest.</summary>
internal sealed record LinkBudget(double Signal, double UavInterference, double GroundInterference, double EstimationError)
{
    public static LinkBudget Of(Uplink uplink, double[] powersMw, int station, int user, Complex[] beam)
    {
        BeamResponse whole = BeamResponse.Of(uplink, station, user, beam);
        BeamResponse known = BeamResponse.Of(uplink.WithoutError(), station, user, beam);
        double withGround = known.Denominator(uplink, powersMw.AsSpan(0, uplink.GroundCount)),
            withUavs = known.Denominator(uplink, powersMw);
        return new LinkBudget(
            uplink.Received(station, user, powersMw[user]) * whole.Signal,
            withUavs - withGround,
            withGround - 1,
            whole.Denominator(uplink, powersMw) - withUavs
        );
    }
}
