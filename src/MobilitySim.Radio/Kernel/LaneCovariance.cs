using System.Numerics;
using System.Runtime.CompilerServices;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>
/// The covariances of as many receivers as a vector has lanes, in units of the noise power. With a receiver to a lane, the
/// triangular loops waste nothing at any array size and no sum crosses lanes. A column holds one link for each lane. The UAVs
/// have the first columns.
/// </summary>
internal sealed class LaneCovariance<TLanes>(int antennaCount, int columnCount)
    where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly AlignedArray<ComplexLanes<TLanes>> _estimates = new(columnCount * antennaCount);
    private readonly AlignedArray<ComplexLanes<TLanes>> _ground = new(LaneCholesky<TLanes>.RowStart(antennaCount));
    private readonly AlignedArray<ComplexLanes<TLanes>> _factor = new(LaneCholesky<TLanes>.RowStart(antennaCount));
    private readonly AlignedArray<ComplexLanes<TLanes>> _solutions = new(4 * antennaCount);
    private readonly AlignedArray<Column> _columns = new(columnCount);
    private readonly AlignedArray<Antenna> _antennas = new(antennaCount);
    private readonly AlignedArray<TLanes> _four = new(4);
    private readonly int[] _inOrder = [.. Enumerable.Range(0, columnCount)];
    private readonly int[] _toAdd = new int[columnCount];
    private readonly bool[] _formIsKnown = new bool[columnCount];

    // Each L⁻¹ h̄ of the served columns, in groups of four.
    private AlignedArray<ComplexLanes<TLanes>> _served = new(0);
    private EstimationError _error;
    private Totals _groundTotals;
    private int _uavCount;
    private int _summedCount;
    private int? _columnOfBeam;

    /// <summary>Null unless the channel has errors by mode.</summary>
    public LaneModeErrors<TLanes>? ModeErrors { get; private set; }

    public void SetAntennaCount(int lane, int count)
    {
        for (int antenna = 0; antenna < antennaCount; antenna++)
        {
            Lanes.Set(ref _antennas[antenna].Exists, lane, antenna < count ? 1 : 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<ComplexLanes<TLanes>> Estimates(int column) => _estimates.Span.Slice(column * antennaCount, antennaCount);

    /// <summary>Each link's w, which is the power received at one antenna.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref TLanes Received(int column) => ref _columns[column].Received;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref TLanes StaleVariance(int column) => ref _columns[column].StaleVariance;

    /// <summary>Starts a new channel, with nothing but noise. That is left out where it will come with another's sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin(Uplink uplink, bool hasNoise = true)
    {
        EstimationError error = uplink.Error;
        ModeErrors = uplink.Channel.HasModeErrors ? ModeErrors ?? new(antennaCount, columnCount) : null;
        _ground.Span.Clear();
        foreach (ref Column column in _columns.Span[.._summedCount])
        {
            column.Summed = default;
        }

        _summedCount = 0;
        _groundTotals = new Totals { White = TLanes.All(hasNoise ? 1 : 0) };
        if (error != _error)
        {
            _error = error;
            Span<double> byLag = stackalloc double[antennaCount];
            error.CovarianceByLag(byLag);
            for (int lag = 0; lag < antennaCount; lag++)
            {
                _antennas[lag].ErrorAtLag = TLanes.All(byLag[lag]);
            }
        }
    }

    /// <summary>Starts one lane of a new channel from the ground users that a lane of another has summed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TakeGround(int lane, LaneCovariance<TLanes> source, int sourceLane)
    {
        Span<ComplexLanes<TLanes>> from = source._ground.Span;
        Span<ComplexLanes<TLanes>> to = _ground.Span;
        for (int entry = 0; entry < to.Length; entry++)
        {
            Lanes.Set(ref to[entry].Re, lane, Lanes.Get(ref from[entry].Re, sourceLane));
            Lanes.Set(ref to[entry].Im, lane, Lanes.Get(ref from[entry].Im, sourceLane));
        }

        Lanes.Set(ref _groundTotals.Received, lane, Lanes.Get(ref source._groundTotals.Received, sourceLane));
        Lanes.Set(ref _groundTotals.White, lane, Lanes.Get(ref source._groundTotals.White, sourceLane));
    }

    /// <summary>Sums ground users, whom no pass changes. Their columns are then free again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddGround(ReadOnlySpan<int> columns)
    {
        AddTo(ref _groundTotals, columns);
        AddOuterProducts(_ground.Span, columns, areFresh: true);
    }

    /// <summary>Sums the UAVs too, at their present w. A factoring then adds only those that differ from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddUavsAsTheyAre(int uavCount)
    {
        AddOuterProducts(_ground.Span, _inOrder.AsSpan(0, uavCount));
        _summedCount = uavCount;
        foreach (ref Column column in _columns.Span[..uavCount])
        {
            column.Summed = column.Received;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Factor(int uavCount)
    {
        Sum(uavCount);
        FactorSum();
    }

    /// <summary>The first half of a factoring: adds the UAVs, at their present w, to the ground users.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(int uavCount)
    {
        (_uavCount, _columnOfBeam) = (uavCount, null);
        Totals totals = _groundTotals;
        AddTo(ref totals, _inOrder.AsSpan(0, uavCount));
        StartFromGround(totals);
        int count = 0;
        for (int uav = 0; uav < uavCount; uav++)
        {
            _toAdd[count] = uav;
            count += TLanes.IsZero(_columns[uav].Unsummed) ? 0 : 1;
        }

        AddOuterProducts(_factor.Span, _toAdd.AsSpan(0, count));
    }

    /// <summary>Between the two halves, adds what a lane of another has summed to one lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSum(int lane, LaneCovariance<TLanes> source, int sourceLane)
    {
        Span<ComplexLanes<TLanes>> to = _factor.Span;
        Span<ComplexLanes<TLanes>> from = source._factor.Span[..to.Length];
        for (int entry = 0; entry < to.Length; entry++)
        {
            Lanes.Set(ref to[entry].Re, lane, Lanes.Get(ref to[entry].Re, lane) + Lanes.Get(ref from[entry].Re, sourceLane));
            Lanes.Set(ref to[entry].Im, lane, Lanes.Get(ref to[entry].Im, lane) + Lanes.Get(ref from[entry].Im, sourceLane));
        }
    }

    /// <summary>The same for all lanes, each from the same lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSum(LaneCovariance<TLanes> source)
    {
        Span<ComplexLanes<TLanes>> to = _factor.Span;
        Span<ComplexLanes<TLanes>> from = source._factor.Span[..to.Length];
        for (int entry = 0; entry < to.Length; entry++)
        {
            to[entry].Re += from[entry].Re;
            to[entry].Im += from[entry].Im;
        }
    }

    /// <summary>The second half.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FactorSum()
    {
        LaneCholesky<TLanes>.Factor(_factor.Span, antennaCount, _solutions.Span);
        _formIsKnown.AsSpan().Clear();
    }

    /// <summary>Works out these columns' forms, four at a time, which is faster than on first use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveServed(ReadOnlySpan<int> columns)
    {
        int length = ((columns.Length + 3) & ~3) * antennaCount;
        _served = _served.Length < length ? new(length) : _served;
        for (int first = 0; first < columns.Length; first += 4)
        {
            Solve(columns[first..], ServedFrom(first));
        }
    }

    /// <summary>h̄^H Q⁻¹ h̄. Times w, it is the user's share of what its best beam receives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref TLanes Form(int column)
    {
        if (!_formIsKnown[column])
        {
            _columnOfBeam = null;
            Solve(_inOrder.AsSpan(column, 1), _solutions.Span);
        }

        return ref _columns[column].Form;
    }

    /// <summary>Q⁻¹ h̄. The other lanes' beams of the same column then come free.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Beam(int lane, int column, Span<Complex> beam)
    {
        if (_columnOfBeam != column)
        {
            Solve(_inOrder.AsSpan(column, 1), _solutions.Span);
            LaneCholesky<TLanes>.SolveBackward(_factor.Span, _solutions.Span, antennaCount, hasSecondPair: false);
            _columnOfBeam = column;
        }

        for (int antenna = 0; antenna < antennaCount; antenna++)
        {
            ref ComplexLanes<TLanes> weight = ref _solutions[4 * antenna];
            beam[antenna] = new Complex(Lanes.Get(ref weight.Re, lane), Lanes.Get(ref weight.Im, lane));
        }
    }

    /// <summary>
    /// Finds what each UAV leaks through the beams of a group of served columns, estimation error included, per unit of its w. It
    /// uses up their solutions.
    /// </summary>
    /// <param name="first">The group's place among the served columns, which is a multiple of four.</param>
    /// <param name="columns">The group's, whose beams are Q⁻¹ h̄.</param>
    /// <param name="leaks">Receives four for each UAV.</param>
    /// <param name="heard">Has the UAVs' columns: this covariance, or one whose sum was added to it lane by lane.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Leaks(int first, ReadOnlySpan<int> columns, Span<TLanes> leaks, LaneCovariance<TLanes> heard)
    {
        Span<ComplexLanes<TLanes>> beams = ServedFrom(first);
        bool hasSecondPair = columns.Length > 2;
        LaneCholesky<TLanes>.SolveBackward(_factor.Span, beams, antennaCount, hasSecondPair);
        for (int uav = 0; uav < heard._uavCount; uav++)
        {
            LaneBeams<TLanes>.ProjectedPowers(beams, heard.Estimates(uav), leaks.Slice(4 * uav, hasSecondPair ? 4 : 2));
        }

        for (int place = 0; place < columns.Length; place++)
        {
            (TLanes error, TLanes norm) = LaneBeams<TLanes>.ErrorAndNorm(beams, place, _error);
            for (int uav = 0; uav < heard._uavCount; uav++)
            {
                TLanes direct = heard == this && uav == columns[place] ? default : leaks[(4 * uav) + place];
                leaks[(4 * uav) + place] = TLanes.AddProduct(direct + error, norm, heard.StaleVariance(uav));
            }

            for (int uav = 0; heard.ModeErrors is not null && uav < heard._uavCount; uav++)
            {
                leaks[(4 * uav) + place] += heard.ModeErrors.Through(beams, place, uav);
            }
        }
    }

    /// <summary>Says that a column has been given other estimates since the factoring.</summary>
    public void Forget(int column) => (_formIsKnown[column], _columnOfBeam) = (false, null);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<ComplexLanes<TLanes>> ServedFrom(int first) => _served.Span.Slice(first * antennaCount, 4 * antennaCount);

    /// <summary>For the first four columns at most.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(ReadOnlySpan<int> columns, Span<ComplexLanes<TLanes>> solutions)
    {
        Span<TLanes> forms = _four.Span;
        LaneCholesky<TLanes>.Forms(_factor.Span, new(_estimates.Span, antennaCount, columns), solutions, forms);
        for (int place = 0; place < 4 && place < columns.Length; place++)
        {
            _columns[columns[place]].Form = forms[place];
            _formIsKnown[columns[place]] = true;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddTo(ref Totals totals, ReadOnlySpan<int> columns)
    {
        foreach (int column in columns)
        {
            totals.Received += Received(column);
            totals.White = TLanes.AddProduct(totals.White, Received(column), StaleVariance(column));
        }
    }

    /// <summary>Fresh columns have just been written, and so are in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddOuterProducts(Span<ComplexLanes<TLanes>> covariance, ReadOnlySpan<int> columns, bool areFresh = false)
    {
        Span<TLanes> weights = _four.Span;
        for (int first = 0; first < columns.Length; first += 4)
        {
            for (int place = 0; place < 4; place++)
            {
                weights[place] = first + place < columns.Length ? _columns[columns[first + place]].Unsummed : default;
            }

            LaneOuterProducts<TLanes>.Add(
                covariance,
                antennaCount,
                new(_estimates.Span, antennaCount, columns[first..]),
                weights,
                prefetchesNext: !areFresh
            );
        }

        for (int place = 0; ModeErrors is not null && place < columns.Length; place++)
        {
            ModeErrors.AddTo(covariance, columns[place], _columns[columns[place]].Unsummed);
        }
    }

    /// <summary>All users share one R, so their errors add up to a single Toeplitz term.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StartFromGround(in Totals totals)
    {
        (TLanes received, TLanes white) = (totals.Received, totals.White);
        ref Antenna antennas = ref _antennas[0];
        ref ComplexLanes<TLanes> source = ref _ground[0];
        ref ComplexLanes<TLanes> target = ref _factor[0];
        for (nint row = 0, size = antennaCount; row < size; row++)
        {
            // An antenna that a smaller array lacks must not offer a view of the correlated error.
            TLanes exposed = received * Unsafe.Add(ref antennas, row).Exists;
            for (nint lag = row; lag >= 0; lag--)
            {
                target.Re = TLanes.AddProduct(source.Re, exposed, Unsafe.Add(ref antennas, lag).ErrorAtLag);
                target.Im = source.Im;
                source = ref Unsafe.Add(ref source, 1);
                target = ref Unsafe.Add(ref target, 1);
            }

            Unsafe.Add(ref target, -1).Re += white;
        }
    }

    private struct Column
    {
        public TLanes Received;
        public TLanes StaleVariance;
        public TLanes Form;

        /// <summary>The part of a UAV's w that is in the ground's sum.</summary>
        public TLanes Summed;

        public readonly TLanes Unsummed
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => Received - Summed;
        }
    }

    private struct Antenna
    {
        /// <summary>1 or 0.</summary>
        public TLanes Exists;

        /// <summary>The error's covariance between the first antenna and this one.</summary>
        public TLanes ErrorAtLag;
    }

    private struct Totals
    {
        public TLanes Received;

        /// <summary>The noise and the stale variances.</summary>
        public TLanes White;
    }
}
