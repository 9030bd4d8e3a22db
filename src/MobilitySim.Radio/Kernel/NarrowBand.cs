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
    private readonly int[] _association;
    private int _servedCount;

    public NarrowBand(Uplink shape)
    {
        (_groundStations, AntennaCounts) = ([.. shape.GroundStations], [.. shape.Channel.AntennaCounts]);
        (GroundCount, MostUavs) = (shape.GroundCount, shape.UavCount);
        List<int>[] byStation = Array.ConvertAll(AntennaCounts, _ => new List<int>());
        for (int user = 0; user < GroundCount; user++)
        {
            byStation[_groundStations[user]].Add(user);
        }

        GroundUsersOf = Array.ConvertAll(byStation, users => users.ToArray());
        MostGroundUsersOfOne = GroundUsersOf.Max(users => users.Length);
        _association = new int[MostUavs];
    }

    public int[] AntennaCounts { get; }

    public int[][] GroundUsersOf { get; }

    public int MostGroundUsersOfOne { get; }

    public int GroundCount { get; }

    public int MostUavs { get; }

    public int DrawCount { get; private set; }

    public int ReceiverCount => AntennaCounts.Length * DrawCount;

    public Uplink[] Draws { get; private set; } = [];

    public double PerNoiseMw { get; private set; }

    /// <summary>How many UAVs were last given a power.</summary>
    public int PoweredUavs { get; private set; }

    public ReadOnlySpan<int> Association => _association.AsSpan(0, _servedCount);

    /// <summary>This and the next two are tables.</summary>
    public double[] PowersMw { get; private set; } = [];

    public double[] Sinrs { get; private set; } = [];

    public double[] Worths { get; set; } = [];

    public bool Fits(Uplink uplink) =>
        uplink.UavCount <= MostUavs
        && uplink.GroundStations.SequenceEqual(_groundStations)
        && uplink.Channel.AntennaCounts.SequenceEqual(AntennaCounts);

    /// <summary>The draws differ in their channels alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<Uplink> draws)
    {
        DrawCount = draws.Length;
        if (Draws.Length < DrawCount)
        {
            Draws = new Uplink[DrawCount];
            PowersMw = new double[(GroundCount + MostUavs) * DrawCount];
            Sinrs = new double[PowersMw.Length];
        }

        PerNoiseMw = 1 / draws[0].NoiseMw;
        for (int draw = 0; draw < draws.Length; draw++)
        {
            Uplink uplink = Draws[draw] = draws[draw];
            for (int user = 0; user < GroundCount; user++)
            {
                PowersMw[(user * DrawCount) + draw] = uplink.GroundPowerMw(user);
            }
        }
    }

    public void Ask(ReadOnlySpan<double> uavPowersMw, ReadOnlySpan<int> association)
    {
        uavPowersMw.CopyTo(PowersMw.AsSpan(GroundCount * DrawCount));
        association.CopyTo(_association);
        (PoweredUavs, _servedCount) = (uavPowersMw.Length / DrawCount, association.Length);
    }

    public double SinrThrough(ReadOnlySpan<Complex> beam, int draw, int station, int user)
    {
        var powersMw = new double[Draws[draw].Channel.UserCount];
        for (int other = 0; other < GroundCount + PoweredUavs; other++)
        {
            powersMw[other] = PowersMw[(other * DrawCount) + draw];
        }

        return EffectiveSinr.Of(Draws[draw], powersMw, station, user, beam);
    }
}
