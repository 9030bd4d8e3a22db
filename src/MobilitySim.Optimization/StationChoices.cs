using MobilitySim.Radio;

namespace MobilitySim.Optimization;

/// <summary>
/// The stations that a solver may give each UAV. On a carrier these are the ones whose downlink holds. Where the antennas force a
/// UAV onto another, that one is open to it too, so that there is always an answer.
/// </summary>
internal sealed class StationChoices
{
    private readonly bool[][]? _isOpen;
    private readonly int[] _lowestPower = [];

    private StationChoices() { }

    private StationChoices(Uplink uplink, Downlink downlink)
    {
        _lowestPower = LowestPowerAssociation.Find(uplink);
        _isOpen = new bool[uplink.UavCount][];
        foreach ((int uav, int station) in _lowestPower.Index())
        {
            _isOpen[uav] = downlink.Holding(uplink.Channel.Gains(uplink.GroundCount + uav));
            _isOpen[uav][station] = true;
        }
    }

    public static StationChoices All { get; } = new();

    public static StationChoices Of(Uplink uplink) => uplink.Downlink is Downlink downlink ? new(uplink, downlink) : All;

    public bool Allows(int uav, int station) => _isOpen?[uav][station] ?? true;

    public bool Allows(int[] association) => _isOpen is null || association.Index().All(link => Allows(link.Index, link.Item));

    /// <summary>The association if it is allowed, and otherwise that of the lowest power, which always is.</summary>
    public int[] OrLowestPower(int[] association) => Allows(association) ? association : [.. _lowestPower];
}
