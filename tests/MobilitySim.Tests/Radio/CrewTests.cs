using MobilitySim.Radio;

namespace MobilitySim.Tests.Radio;

public class CrewTests
{
    [Fact]
    public void Every_part_of_every_job_is_done_once_though_two_callers_share_the_crew()
    {
        var crew = new Crew(mostHelpers: 3);

        Parallel.For(0, 400, job =>
        {
            var counts = new int[job % 20];
            crew.Do(counts.Length, part => Interlocked.Increment(ref counts[part]));
            counts.Should().Equal(Enumerable.Repeat(1, counts.Length));
        });
    }

    [Fact]
    public void A_parts_failure_reaches_the_caller_as_it_is()
    {
        Action failing = () => new Crew(mostHelpers: 2).Do(50, part => ArgumentOutOfRangeException.ThrowIfEqual(part, 30));

        failing.Should().ThrowExactly<ArgumentOutOfRangeException>();
    }
}
