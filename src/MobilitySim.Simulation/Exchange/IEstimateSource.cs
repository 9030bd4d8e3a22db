using MobilitySim.Optimization.Levels;
using MobilitySim.Radio;

namespace MobilitySim.Simulation.Exchange;

/// <summary>Where the network's channel estimates come from. Beams, solvers and kernels see only its answers.</summary>
internal interface IEstimateSource
{
    /// <summary>Each link's estimate and error, which hold until the source or the world is next asked.</summary>
    Knowledge At(TimeSpan time);

    /// <summary>What its estimates might become. It is valid for as long as that knowledge is.</summary>
    IOutlook Expect(Knowledge known, IRoutes routes);
}

/// <summary>Draws the estimates and errors of a coming instant. Several threads may draw from it.</summary>
internal interface IOutlook
{
    void Draw(ForecastDraw draw);
}

/// <summary>One draw of a forecast, which is to be filled in.</summary>
/// <param name="Uplink">Has its buffer.</param>
/// <param name="Index">Its number among the forecast's draws.</param>
/// <param name="Ahead">From now to its instant.</param>
/// <param name="HeldFor">The length of the time that the forecast covers.</param>
/// <param name="Random">Its own stream.</param>
/// <param name="Fill">Draws from that stream what cannot be foreseen.</param>
/// <param name="Spreads">If given, receives what the draw leaves open of each ground user's SINR.</param>
internal readonly record struct ForecastDraw(
    Uplink Uplink,
    int Index,
    TimeSpan Ahead,
    TimeSpan HeldFor,
    RandomStream Random,
    FillSurprises Fill,
    GroundSpread[]? Spreads
);
