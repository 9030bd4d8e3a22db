using MobilitySim.Cli.Shell;
using MobilitySim.Input;

namespace MobilitySim.Cli.Protocol;

/// <summary>Drops the run that is being served.</summary>
internal sealed class ResetException(int? seed) : Exception
{
    /// <summary>Null for the seed after the last.</summary>
    public int? Seed => seed;
}

/// <summary>The program that is being served has ended our input, or reads no more.</summary>
internal sealed class PeerLeftException : Exception;

/// <summary>
/// The program that started <c>serve</c>, on our own standard streams. It is told of a bad answer, and tries again.
/// </summary>
/// <param name="unknown">Names the fields that are ignored.</param>
/// <param name="stopping">Ends the waiting, as the end of the input does with a <see cref="PeerLeftException"/>.</param>
internal sealed class ServedPeer(UnknownFields unknown, CancellationToken stopping) : Peer(unknown)
{
    private const string SeedKey = "seed";

    // The answers may all have been piped in ahead, so only the loss of our reader stops a run at once.
    private readonly LineReader _lines = new(Console.OpenStandardInput(), ended: OutputPipe.StopOnceUnread);

    public override bool LearnsHarm => true;

    public override void Send(byte[] message, string place)
    {
        if (!OutputPipe.Write(message))
        {
            throw new PeerLeftException();
        }
    }

    public override void SendEnd(byte[] message) => Send(message, place: "");

    /// <summary>It returns only by an exception, for a reset or for the end of the input.</summary>
    public void AwaitReset(string place) =>
        Await<bool>(place, answer => throw answer.Refuse("the run is over; send {\"reset\":{\"seed\":1}}, or end the input"));

    protected override ReceivedLine Receive(string place) =>
        _lines.Take(Timeout.InfiniteTimeSpan, stopping) ?? throw new PeerLeftException();

    protected override void Refuse(BadInputException fault, string place) => Send(Messages.Error(fault.Message), place);

    protected override Exception Reset(JsonField request)
    {
        JsonField seed = request[SeedKey];
        Unknown.Look(request, [SeedKey]);
        return new ResetException(seed.IsMissing ? null : seed.Integer(0, int.MaxValue));
    }
}
