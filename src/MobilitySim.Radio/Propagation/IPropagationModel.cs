namespace MobilitySim.Radio.Propagation;

/// <summary>A model of large-scale gains, with the network that it expects and the places at which it holds.</summary>
internal interface IPropagationModel
{
    double UsualStationHeightM { get; }

    double UsualSiteDistanceM { get; }

    double GroundUserHeightM { get; }

    (double LowestM, double HighestM) UavHeights { get; }

    double LongestRangeM { get; }

    /// <summary>The gains from anywhere to these stations, for UAVs and for ground users. The stream gives any shadowing.</summary>
    (ITruePropagation Air, ITruePropagation Ground) Around(Station[] stations, double carrierGHz, RandomStream random);
}
