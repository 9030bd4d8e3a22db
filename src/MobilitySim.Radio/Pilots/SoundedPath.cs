using MobilitySim.Radio.Fading;

namespace MobilitySim.Radio.Pilots;

/// <summary>How alike a user's scatter is at its last soundings and at present. Sounding 0 is the latest.</summary>
internal sealed class SoundedPath(int memory)
{
    /// <summary>J0(2π (d_m − d_n)) as a lower triangle, row by row.</summary>
    public double[] Between { get; } = new double[memory * (memory + 1) / 2];

    /// <summary>J0(2π d_m).</summary>
    public double[] ToPresent { get; } = new double[memory];

    /// <param name="wavelengthsSince">d, which is how far the user has moved since each sounding.</param>
    public void Set(ReadOnlySpan<double> wavelengthsSince)
    {
        for (int row = 0, entry = 0; row < wavelengthsSince.Length; row++)
        {
            ToPresent[row] = DopplerScatter.Autocorrelation(wavelengthsSince[row]);
            for (int column = 0; column < row; column++)
            {
                Between[entry++] = DopplerScatter.Autocorrelation(wavelengthsSince[row] - wavelengthsSince[column]);
            }

            Between[entry++] = 1;
        }
    }

    /// <summary>Makes the latest sounding the present.</summary>
    public void GoBackToLatest()
    {
        for (int row = 0; row < memory; row++)
        {
            ToPresent[row] = Between[row * (row + 1) / 2];
        }
    }

    public void CopyTo(SoundedPath other)
    {
        Between.CopyTo(other.Between, 0);
        ToPresent.CopyTo(other.ToPresent, 0);
    }

    /// <summary>For a steady speed and a full memory.</summary>
    /// <param name="wavelengthsSinceLatest">How far the user has moved since the latest sounding.</param>
    /// <param name="wavelengthsPerPeriod">How far it moves from one to the next.</param>
    public void SetSteady(double wavelengthsSinceLatest, double wavelengthsPerPeriod)
    {
        Span<double> byLag = stackalloc double[memory];
        for (int row = 0, entry = 0; row < memory; row++)
        {
            ToPresent[row] = DopplerScatter.Autocorrelation(wavelengthsSinceLatest + (row * wavelengthsPerPeriod));
            byLag[row] = DopplerScatter.Autocorrelation(row * wavelengthsPerPeriod);
            for (int lag = row; lag >= 0; lag--)
            {
                Between[entry++] = byLag[lag];
            }
        }
    }
}
