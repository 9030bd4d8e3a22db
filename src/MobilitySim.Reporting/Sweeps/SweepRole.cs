namespace MobilitySim.Reporting.Sweeps;

/// <summary>What a process does for a sweep, which decides whom it shares the folder with and what --force discards.</summary>
internal enum SweepRole
{
    /// <summary>Runs it all, alone.</summary>
    Whole,

    /// <summary>Runs a part beside other shards, whose pieces it keeps even with --force.</summary>
    Shard,

    /// <summary>Submits shards, beside those that are running.</summary>
    Submitter,

    /// <summary>Joins shards, alone. The folder may be one of theirs, so it keeps their pieces even with --force.</summary>
    Merger,
}
