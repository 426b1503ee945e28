using QorTrial.Application.Views;

namespace QorTrial.Tests.Views;

public sealed class LagTrackTests
{
    [Fact]
    public void Writers_pause_by_the_age_of_the_oldest_unprojected_event_up_to_a_limit_and_not_once_it_is_projected()
    {
        var track = new LagTrack();
        (long Now, long Written, long Projected)[] seen =
        [
            (0, 10, 0),
            (1000, 20, 0),
            (3000, 30, 0),
            (3500, 40, 10),
            (60_000, 50, 10),
            (60_250, 60, 50),
            (90_000, 60, 60),
        ];

        Assert.Equal(
            [0, 0, 100, 50, 200, 0, 0],
            seen.Select(at => track.PauseAt(at.Now, at.Written, at.Projected)).ToList()
        );
    }
}
