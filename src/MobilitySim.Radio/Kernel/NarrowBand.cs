using System.Numerics;
using System.Runtime.CompilerServices;

namespace MobilitySim.Radio.Kernel;

/// <summary>
/// What the blocks of a narrow-band kernel share: the draws, and the question that is being asked of them. A table has a value for
/// each link, user by user and then draw by draw.
/// </summary>
internal sealed class NarrowBand
{
    private readonly int[] _groundStations;
    private readonly double[] _powersMw;
    private readonly int[] _association;
    private int _servedCount;

    public NarrowBand(Uplink shape, int drawCount)
    {
        (_groundStations, AntennaCounts) = ([.. shape.GroundStations], [.. shape.Channel.AntennaCounts]);
        (GroundCount, MostUavs, DrawCount) = (shape.GroundCount, shape.UavCount, drawCount);
        List<int>[] byStation = Array.ConvertAll(AntennaCounts, _ => new List<int>());
        for (int user = 0; user < GroundCount; user++)
        {
            byStation[_groundStations[user]].Add(user);
        }

        GroundUsersOf = Array.ConvertAll(byStation, users => users.ToArray());
        Draws = new Uplink[drawCount];
        _association = new int[MostUavs];
        _powersMw = new double[shape.Channel.UserCount * drawCount];
        Sinrs = new double[_powersMw.Length];
    }

    public int[] AntennaCounts { get; }

    public int[][] GroundUsersOf { get; }

    public int GroundCount { get; }

    public int MostUavs { get; }

    public int DrawCount { get; }

    public int ReceiverCount => AntennaCounts.Length * DrawCount;

    public Uplink[] Draws { get; }

    public double PerNoiseMw { get; private set; }

    /// <summary>How many UAVs were last given a power.</summary>
    public int PoweredUavs { get; private set; }

    public ReadOnlySpan<int> Association => _association.AsSpan(0, _servedCount);

    /// <summary>This and the next are tables.</summary>
    public double[] Sinrs { get; }

    public double[] Worths { get; set; } = [];

    public bool Fits(Uplink uplink) =>
        uplink.UavCount <= MostUavs
        && uplink.GroundStations.SequenceEqual(_groundStations)
        && uplink.Channel.AntennaCounts.SequenceEqual(AntennaCounts);

    /// <summary>The draws differ in their channels alone.</summary>
    public void Load(ReadOnlySpan<Uplink> draws)
    {
        PerNoiseMw = 1 / draws[0].NoiseMw;
        for (int draw = 0; draw < draws.Length; draw++)
        {
            Uplink uplink = Draws[draw] = draws[draw];
            for (int user = 0; user < GroundCount; user++)
            {
                _powersMw[(user * DrawCount) + draw] = uplink.GroundPowerMw(user);
            }
        }
    }

    public void Ask(ReadOnlySpan<double> uavPowersMw, ReadOnlySpan<int> association)
    {
        uavPowersMw.CopyTo(_powersMw.AsSpan(GroundCount * DrawCount));
        association.CopyTo(_association);
        (PoweredUavs, _servedCount) = (uavPowersMw.Length / DrawCount, association.Length);
    }

    /// <summary>In each draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> PowersMw(int user) => _powersMw.AsSpan(user * DrawCount, DrawCount);

    public double SinrThrough(ReadOnlySpan<Complex> beam, int draw, int station, int user)
    {
        var powersMw = new double[Draws[draw].Channel.UserCount];
        for (int other = 0; other < GroundCount + PoweredUavs; other++)
        {
            powersMw[other] = PowersMw(other)[draw];
        }

        return EffectiveSinr.Of(Draws[draw], powersMw, station, user, beam);
    }
}
