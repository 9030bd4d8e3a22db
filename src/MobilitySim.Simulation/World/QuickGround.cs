using System.Numerics;
using System.Runtime.CompilerServices;
using MobilitySim.Radio;
using MobilitySim.Radio.Fading;

namespace MobilitySim.Simulation.World;

/// <summary>
/// The ground links of a large network's rows. Each is worked out when it is read, and a faint one has only its mean power.
/// Through a unit beam, a link of mean power w varies by w. Each station leaves out the fading of its faintest links for as long
/// as together they vary by a tiny share of the noise.
/// </summary>
internal sealed class QuickGround : IDeferredLinks
{
    // 40 dB under the noise. Five such deviations move a rate by 0.0007 bit/s/Hz, and only where noise is all that disturbs it.
    private const double MostDeviation = 1e-4;

    private readonly RicianFading[] _fading;
    private readonly int _stationCount;

    // By user and station.
    private readonly bool[] _isFaint;
    private readonly bool[] _isStored;
    private double _travelledWavelengths;

    /// <param name="uplink">Has the ground users' gains. Its channel gets the faint links' variances.</param>
    /// <param name="fading">Each ground user's, which has no steady part.</param>
    public QuickGround(Uplink uplink, RicianFading[] fading)
    {
        (_fading, _stationCount) = (fading, uplink.Channel.StationCount);
        _isFaint = new bool[fading.Length * _stationCount];
        _isStored = new bool[_isFaint.Length];
        for (int station = 0; station < _stationCount; station++)
        {
            LeaveOutFaintest(uplink, station);
        }
    }

    public int UserCount => _fading.Length;

    /// <summary>Starts another instant.</summary>
    public void MoveTo(double travelledWavelengths)
    {
        _travelledWavelengths = travelledWavelengths;

        // A faint link's buffer has its zeros for good.
        _isFaint.CopyTo(_isStored, 0);
    }

    public bool IsMeanOnly(int station, int user) => _isFaint[(user * _stationCount) + station];

    public void Complete(int station, int user, Span<Complex> stored)
    {
        // Two threads may both fill it, with the same values.
        ref bool isStored = ref _isStored[(user * _stationCount) + station];
        if (!Volatile.Read(ref isStored))
        {
            Fill(station, user, stored);
            Volatile.Write(ref isStored, true);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(int station, int user, Span<Complex> estimate)
    {
        if (IsMeanOnly(station, user))
        {
            estimate.Clear();
        }
        else
        {
            _fading[user].ScatterAt(station, _travelledWavelengths, estimate);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prefetch(int station, int user)
    {
        if (!IsMeanOnly(station, user))
        {
            _fading[user].PrefetchAt(station);
        }
    }

    private void LeaveOutFaintest(Uplink uplink, int station)
    {
        int[] users = [.. Enumerable.Range(0, UserCount).Where(user => uplink.GroundStations[user] != station)];
        double[] received = Array.ConvertAll(users, user => uplink.Received(station, user, uplink.GroundPowerMw(user)));
        Array.Sort(received, users);
        double variance = 0;
        for (int rank = 0; rank < users.Length; rank++)
        {
            variance += received[rank] * received[rank];
            if (variance > MostDeviation * MostDeviation)
            {
                return;
            }

            _isFaint[(users[rank] * _stationCount) + station] = true;
            uplink.Channel.StaleVariances(users[rank])[station] = 1;
        }
    }
}
