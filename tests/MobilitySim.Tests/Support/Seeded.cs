using CsCheck;

namespace MobilitySim.Tests.Support;

internal static class Seeded
{
    /// <summary>Checks a property on the same cases every time. CsCheck's own seed fixes only the first case.</summary>
    public static void ForAll<T>(this Gen<T> generator, int count, Action<T> assert)
    {
        var random = new PCG(stream: 1, seed: 20_260_101);
        for (int index = 0; index < count; index++)
        {
            T example = generator.Generate(random, null, out _);
            FluentActions.Invoking(() => assert(example)).Should().NotThrow("case {0} is {1}", index, example);
        }
    }
}
