using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers;

/// <summary>Decodes one format. It neither sorts nor drops positions: that is the cleaner's work.</summary>
internal interface ITrackReader
{
    /// <param name="file">The file, whose first bytes are at hand.</param>
    /// <param name="head">Those bytes as text.</param>
    /// <param name="options">May settle what the bytes leave open.</param>
    bool Recognises(InputFile file, string head, ReadOptions options);

    TrackFile Decode(InputFile file, ReadOptions options);
}
