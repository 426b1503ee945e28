using NodaTime;
using QorTrial.Application.Alerts.Deliveries;
using QorTrial.Application.Alerts.Rules;

namespace QorTrial.Application.Sending;

/// <summary>One mail a day for each site that has alerts.</summary>
internal static class Digests
{
    public const string Type = "alerts.digest";

    private const int MostLines = 200;

    /// <summary>Gives the deliveries to store: the digests, and what has gone into them.</summary>
    public static async Task<List<Delivery>> GatherAsync(
        AlertRule rule,
        IReadOnlyList<Delivery> held,
        Courier courier,
        Instant now
    )
    {
        var (needed, changed) = (new List<Delivery>(), new List<Delivery>());
        foreach (var delivery in held)
        {
            if (await courier.IsNeededAsync(delivery))
            {
                needed.Add(delivery);
            }
            else
            {
                changed.Add(delivery with { State = DeliveryState.Cancelled });
            }
        }

        foreach (var site in needed.GroupBy(delivery => delivery.Topic!.Site))
        {
            var (total, counts) = (site.Count(), TopicCount.Sum([], site.Select(delivery => delivery.Topic!)));
            var lines = site.OrderByDescending(delivery => delivery.Topic!.Severity)
                .ThenBy(delivery => delivery.Participant, StringComparer.Ordinal)
                .Take(MostLines)
                .Select(delivery => delivery.Text);
            var rest =
                total > MostLines ? $"\n\nOnly {MostLines} are listed. In all:\n{string.Join('\n', counts)}" : "";
            var digest = Delivery.Of(
                rule.Study,
                rule.Id,
                $"digest/{site.First().Id}",
                Type,
                new
                {
                    rule.Study,
                    Total = total,
                    Counts = counts,
                },
                $"Alerts at {site.Key} since the last digest: {total}.\n\n{string.Join('\n', lines)}{rest}",
                now
            );
            changed.AddRange([digest, .. site.Select(delivery => delivery.Into(digest))]);
        }

        return changed;
    }
}
