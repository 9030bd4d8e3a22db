using System.Text.Json;
using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Radio.Kernel;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Scenarios.Snapshots;

/// <summary>A user's own answer to a snapshot, to be scored. Its keys are those that <c>solve --json</c> prints.</summary>
/// <param name="Snapshot">With the UAVs at the answer's heights.</param>
/// <param name="Association">Each UAV's station.</param>
/// <param name="PowersDbm">Null for open loop.</param>
internal sealed record GivenChoice(Snapshot Snapshot, int[] Association, double[]? PowersDbm) : ISolver
{
    public const string AssociationKey = "association",
        PowersKey = "powersDbm";
    private const string HeightsKey = "heightsM";
    private const double RoundingDb = 1e-9;

    private static readonly string[] Keys =
    [
        AssociationKey,
        PowersKey,
        HeightsKey,
        .. "feasible provenOptimal uavSinr groundSinr minUavRate solveMicroseconds passes cutShort trace".Split(' '),
    ];

    /// <summary>One for each snapshot, from a file with a JSON object for each, or with a list of them.</summary>
    public static GivenChoice[] ReadAll(InputFile file, IReadOnlyList<Snapshot> snapshots)
    {
        JsonElement[] answers =
        [
            .. file.ReadJsonValues(encoding: null)
                .SelectMany(value => value.ValueKind == JsonValueKind.Array ? value.EnumerateArray().ToArray() : [value]),
        ];
        if (answers.Length != snapshots.Count)
        {
            throw file.Refuse($"has {Wording.Count(answers.Length, "answer")} for {Wording.Count(snapshots.Count, "snapshot")}");
        }

        GivenChoice Read(JsonElement answer, int index)
        {
            JsonField root = new JsonField(answer, $"{file.Name}, answer {index + 1}").WithKeys(Keys);
            return Of(AtHeights(snapshots[index], root[HeightsKey]), root[AssociationKey], root[PowersKey]);
        }

        return [.. answers.Select(Read)];
    }

    public static GivenChoice Of(Snapshot snapshot, JsonField association, JsonField powersDbm)
    {
        int[] stations = [.. ForEachUav(association, snapshot).Select(entry => entry.Integer(0, snapshot.Stations.Length - 1))];
        GivenStations.RefuseOverfilled(association, stations, snapshot.ToProblem().Uplink.UavCapacities());

        double PowerDbm(JsonField entry) =>
            entry.Number(least: LinkSettings.LeastDbm) is var dbm && dbm <= snapshot.Air.MaxPowerDbm + RoundingDb
                ? dbm
                : throw entry.Refuse($"{dbm} dBm is over the snapshot's air.maxPowerDbm, {snapshot.Air.MaxPowerDbm}");

        return new GivenChoice(
            snapshot,
            stations,
            powersDbm.IsMissing ? null : [.. ForEachUav(powersDbm, snapshot).Select(PowerDbm)]
        );
    }

    /// <summary>The problem must put no cap on a boost, so that the powers are scored as they are.</summary>
    public Solution Solve(Problem problem)
    {
        double[] openLoopMw = problem.Uplink.TransmitPowersMw(Association)[problem.Uplink.GroundCount..];
        double[]? levels = PowersDbm?.Zip(openLoopMw, (dbm, usualMw) => Decibels.ToLinear(dbm) / usualMw).ToArray();
        return Promises.UnderMmse(problem, Association, new VectorKernel(), levels);
    }

    private static JsonField[] ForEachUav(JsonField list, Snapshot snapshot) =>
        list.ItemsOrOne(snapshot.Uavs.Length, "one per UAV");

    private static Snapshot AtHeights(Snapshot snapshot, JsonField heightsM)
    {
        if (heightsM.IsMissing)
        {
            return snapshot;
        }

        Position[] moved =
        [
            .. snapshot.Uavs.Zip(ForEachUav(heightsM, snapshot), (uav, height) => uav with { Z = height.Number(-1e7, 1e7) }),
        ];
        return snapshot.HasGains && !moved.SequenceEqual(snapshot.Uavs)
            ? throw heightsM.Refuse("differs from the snapshot's heights, and its gainsDb holds only at those")
            : snapshot with
            {
                Uavs = moved,
            };
    }
}
