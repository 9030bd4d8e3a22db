using System.Numerics;

namespace MobilitySim.Radio.Kernel;

/// <summary>
/// The kernel for a carrier. A station's UAVs and its ground users hold different blocks, so each ground user has a covariance
/// of its own, and each station one more for its UAVs. Few stations serve a UAV, so theirs are worked out on first use.
/// </summary>
internal sealed class CarrierKernel
{
    private StationBlock[] _ground = [];
    private StationBlock?[] _air = [];
    private Receivers?[] _groundReceivers = [];
    private Receivers?[] _airReceivers = [];
    private Readiness[] _airReadiness = [];
    private int[] _allStations = [];
    private double[] _powersMw = [];
    private int[] _association = [];
    private int _servedCount;
    private (int Stations, int Antennas, int GroundUsers) _shape;
    private Uplink? _uplink;

    private enum Readiness
    {
        Stale,
        Loaded,
        Factored,
    }

    private static int Width => StationBlock.Width;

    private Uplink Loaded => _uplink ?? throw new InvalidOperationException("Load a problem first.");

    private ReadOnlySpan<int> Association => _association.AsSpan(0, _servedCount);

    private ReadOnlySpan<double> GroundPowersMw => _powersMw.AsSpan(0, Loaded.GroundCount);

    private ReadOnlySpan<double> UavPowersMw => _powersMw.AsSpan(Loaded.GroundCount, Loaded.UavCount);

    public void Load(Uplink uplink)
    {
        Reserve(uplink);
        if (_uplink?.HasGroundOf(uplink) != true)
        {
            Array.Clear(_groundReceivers);
            Array.Clear(_airReceivers);
        }

        (_uplink, _servedCount) = (uplink, 0);
        uplink.GroundPowersMw(_powersMw);
        Array.Clear(_airReadiness);
        uplink.Cores.ForEach(uplink.Channel, _ground.Length, this, static (kernel, block) => kernel.LoadGround(block));
    }

    /// <summary>With no association, ground users hear every UAV.</summary>
    public void Factor(ReadOnlySpan<double> uavPowersMw, ReadOnlySpan<int> association)
    {
        uavPowersMw.CopyTo(_powersMw.AsSpan(Loaded.GroundCount));
        if (!association.SequenceEqual(Association))
        {
            LetOwnCellsHear(isHeard: true);
            association.CopyTo(_association);
            _servedCount = association.Length;
            LetOwnCellsHear(isHeard: false);
        }

        for (int block = 0; block < _airReadiness.Length; block++)
        {
            _airReadiness[block] = _airReadiness[block] == Readiness.Stale ? Readiness.Stale : Readiness.Loaded;
        }

        Loaded.Cores.ForEach(Loaded.Channel, _ground.Length, this, static (kernel, block) =>
            kernel._ground[block].Factor(kernel.Loaded.GroundCount, kernel.UavPowersMw)
        );
    }

    /// <summary>A ground user is received only at its own station.</summary>
    public double Sinr(int station, int user)
    {
        double share = BlockOf(station, user, out int lane).SignalShare(lane, user, _powersMw[user]);
        if (1 - share >= VectorKernel.LeastTrustedRemainder)
        {
            return share / (1 - share);
        }

        Span<Complex> beam = stackalloc Complex[Loaded.Channel.AntennaCount];
        Beam(station, user, beam);
        return EffectiveSinr.Of(Loaded, Loaded.HeardMw(_powersMw, station, user, Association), station, user, beam);
    }

    public void Beam(int station, int user, Span<Complex> beam) => BlockOf(station, user, out int lane).Beam(lane, user, beam);

    private static int BlockCount(int lanes) => (lanes + Width - 1) / Width;

    private static int[] LanesOf(int[] stations, int block) => [.. stations.Skip(block * Width).Take(Width)];

    private void LoadGround(int block)
    {
        Receivers receivers = _groundReceivers[block] ??= new(Loaded, LanesOf(Loaded.GroundStations, block), block * Width);
        _ground[block].Load(Loaded, receivers, GroundPowersMw);
    }

    private void LetOwnCellsHear(bool isHeard)
    {
        int[] groundStations = Loaded.GroundStations;
        for (int uav = 0; uav < _servedCount; uav++)
        {
            (int station, int user) = (_association[uav], groundStations.Length + uav);
            double gainPerNoiseMw = isHeard ? Loaded.Channel.Gain(station, user) * (1 / Loaded.NoiseMw) : 0;
            for (
                int own = Array.IndexOf(groundStations, station);
                own >= 0;
                own = Array.IndexOf(groundStations, station, own + 1)
            )
            {
                _ground[own / Width].SetGain(own % Width, user, gainPerNoiseMw);
            }
        }
    }

    private StationBlock BlockOf(int station, int user, out int lane)
    {
        if (user < _shape.GroundUsers)
        {
            lane = user % Width;
            return _ground[user / Width];
        }

        (int index, lane) = Math.DivRem(station, Width);
        StationBlock block = _air[index] ??= new StationBlock(_shape.Antennas, _powersMw.Length);
        if (_airReadiness[index] == Readiness.Stale)
        {
            Receivers receivers = _airReceivers[index] ??= new(Loaded, LanesOf(_allStations, index), firstGroundUser: null);
            block.Load(Loaded, receivers, GroundPowersMw);
        }

        if (_airReadiness[index] != Readiness.Factored)
        {
            block.Factor(Loaded.GroundCount, UavPowersMw);
            _airReadiness[index] = Readiness.Factored;
        }

        return block;
    }

    private void Reserve(Uplink uplink)
    {
        ChannelState channel = uplink.Channel;
        if (_shape == (channel.StationCount, channel.AntennaCount, uplink.GroundCount) && channel.UserCount <= _powersMw.Length)
        {
            return;
        }

        _shape = (channel.StationCount, channel.AntennaCount, uplink.GroundCount);
        _powersMw = new double[channel.UserCount];
        _association = new int[channel.UserCount];
        _allStations = [.. Enumerable.Range(0, channel.StationCount)];
        _air = new StationBlock?[BlockCount(channel.StationCount)];
        _airReadiness = new Readiness[_air.Length];
        _ground = new StationBlock[BlockCount(uplink.GroundCount)];
        (_groundReceivers, _airReceivers) = (new Receivers?[_ground.Length], new Receivers?[_air.Length]);
        for (int block = 0; block < _ground.Length; block++)
        {
            _ground[block] = new StationBlock(channel.AntennaCount, channel.UserCount);
        }
    }
}
