using System.Net;
using System.Net.Sockets;
using MobilitySim.Input;
using MobilitySim.Scenarios.Events;
using MobilitySim.Simulation.Live;
using MobilitySim.Trajectories.Mavlink;

namespace MobilitySim.Cli.Feeds;

/// <summary>Receives MAVLink over UDP on a thread of its own. It never sends, so it cannot command an aircraft.</summary>
internal sealed class MavlinkListener : IFeed
{
    private const string Place = "--mavlink";

    private readonly Socket _socket;
    private readonly Inbox _inbox;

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

        _inbox = inbox;
        string caution = IPAddress.IsLoopback(wanted.Address) ? "" : " (anyone who can reach it can add vehicles)";
        Address = $"MAVLink    udp://{_socket.LocalEndPoint}{caution}";
    }

    public string Address { get; }

    public bool CanOverflow => true;

    public void Start(Action<string> warn)
    {
        var decoder = new TelemetryDecoder(
            report => _inbox.Receive(new PositionReceived(report)),
            _inbox.Metrics.Count,
            warn,
            TimeProvider.System
        );
        new Thread(() => Listen(decoder)) { IsBackground = true, Name = "MAVLink" }.Start();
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
