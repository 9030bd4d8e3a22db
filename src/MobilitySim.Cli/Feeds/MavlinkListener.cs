using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using MobilitySim.Input;
using MobilitySim.Scenarios.Events;
using MobilitySim.Simulation.Live;
using MobilitySim.Trajectories.Mavlink;

namespace MobilitySim.Cli.Live;

/// <summary>Receives MAVLink over UDP on a thread of its own. It never sends, so it cannot command an aircraft.</summary>
internal sealed class MavlinkListener : IDisposable
{
    private const string Place = "--mavlink";

    private readonly Socket _socket;
    private readonly ConcurrentQueue<string> _warnings = new();

    public MavlinkListener(string address, Inbox inbox)
    {
        IPEndPoint wanted =
            address.Split("://") is ["udp" or "udpin", string rest]
            && rest.Contains(':', StringComparison.Ordinal)
            && IPEndPoint.TryParse(
                rest.StartsWith(':') ? "127.0.0.1" + rest : rest.Replace("localhost", "127.0.0.1", StringComparison.Ordinal),
                out IPEndPoint? parsed
            )
                ? parsed
                : throw new BadInputException(Place, $"{Wording.Quote(address)} is not like udp://127.0.0.1:14550");
        _socket = new Socket(wanted.AddressFamily, SocketType.Dgram, ProtocolType.Udp)
        {
            ExclusiveAddressUse = true,
            ReceiveBufferSize = 1 << 20,
        };
        try
        {
            _socket.Bind(wanted);
        }
        catch (SocketException failure)
        {
            _socket.Dispose();
            throw new BadInputException(
                Place,
                $"cannot listen on {wanted} ({failure.Message}); if a ground station has that port, let it forward to another"
            );
        }

        EndPoint = _socket.LocalEndPoint as IPEndPoint ?? wanted;
        var watch = new TelemetryWatch(_warnings.Enqueue, TimeProvider.System);
        var decoder = new TelemetryDecoder(report => inbox.Post(new PositionReceived(report)), inbox.Metrics.Count, watch);
        new Thread(() => Listen(decoder)) { IsBackground = true, Name = "MAVLink" }.Start();
    }

    public IPEndPoint EndPoint { get; }

    /// <summary>Hands on, on the caller's thread, what was noticed about the link since the last call.</summary>
    public void DrainWarnings(Action<string> warn)
    {
        while (_warnings.TryDequeue(out string? warning))
        {
            warn(warning);
        }
    }

    public void Dispose() => _socket.Dispose();

    private void Listen(TelemetryDecoder decoder)
    {
        var datagram = new byte[ushort.MaxValue];
        try
        {
            while (true)
            {
                decoder.Feed(datagram.AsSpan(0, _socket.Receive(datagram)));
            }
        }
        catch (Exception closed) when (closed is SocketException or ObjectDisposedException)
        {
            // The run has ended.
        }
    }
}
