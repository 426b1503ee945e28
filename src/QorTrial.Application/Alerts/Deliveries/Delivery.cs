using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using NodaTime;
using QorTrial.Application.Storage;
using QorTrial.Domain.Alerts;
using QorTrial.Store.Database;
using QorTrial.Store.Events;

namespace QorTrial.Application.Alerts.Deliveries;

public enum DeliveryState
{
    /// <summary>To be sent, or to be tried again.</summary>
    Pending,

    /// <summary>Waiting for its digest, or to see whether it is part of a flood.</summary>
    Held,
    Delivered,

    /// <summary>Given up. It can be sent again.</summary>
    Failed,

    /// <summary>Told as part of a summary or a digest.</summary>
    Summarized,

    /// <summary>Its rule or address was removed, or its reminder is no longer needed.</summary>
    Cancelled,
}

/// <param name="Failure">Null when the receiver took it.</param>
public sealed record Attempt(Instant At, string? Failure);

/// <summary>
/// One message to one recipient, and what has become of it. It holds no address: that is looked up at each attempt.
/// </summary>
/// <param name="Id">The webhook's id and the mail's, the same at every attempt.</param>
/// <param name="Rule">Null for a mail to a participant or, with an empty study, to an admin.</param>
/// <param name="Order">Sorts deliveries as they were made.</param>
/// <param name="Matter">The alert's key.</param>
public sealed record Delivery(
    string Id,
    string Study,
    string? Rule,
    string Order,
    string Matter,
    string Type,
    string Body,
    string Text,
    Instant CreatedAt,
    Instant DueAt
)
{
    internal static readonly DocumentTable Table = new("delivery");

    internal const string Test = "alert.test";

    public string Lane => LaneOf(Study, Rule);

    public DeliveryState State { get; init; }

    /// <summary>Null for a summary, a digest or a test, as are the participant's id and key.</summary>
    public Topic? Topic { get; init; }

    public string? Participant { get; init; }

    public string? ParticipantKey { get; init; }

    public IReadOnlyList<Attempt> Attempts { get; init; } = [];

    /// <summary>Since it was last sent again by hand.</summary>
    public int Failures { get; init; }

    /// <summary>The summary or digest that told it.</summary>
    public string? ToldIn { get; init; }

    public string? TraceParent { get; init; }

    internal static string LaneOf(string study, string? rule) => $"{study}/{rule ?? "participants"}";

    internal static Delivery Of(string study, string? rule, Alert alert, Instant now, int position) =>
        Of(study, rule, alert.Key, alert.Topic.Type, alert.Data, alert.Text, now, position) with
        {
            Topic = alert.Topic,
            Participant = alert.Participant.Id,
            ParticipantKey = alert.Participant.Key,
        };

    internal static Delivery Of(
        string study,
        string? rule,
        string matter,
        string type,
        object data,
        string text,
        Instant now,
        int position = 0
    )
    {
        var id =
            "msg_"
            + Convert.ToHexStringLower(
                SHA256.HashData(Encoding.UTF8.GetBytes($"{LaneOf(study, rule)}/{matter}")),
                0,
                16
            );
        var body = JsonSerializer.Serialize(
            new
            {
                Type = type,
                Timestamp = now,
                Data = data,
            },
            TrialJson.Options
        );
        return new(id, study, rule, $"{Chain.Format(now)}/{position:D5}/{id}", matter, type, body, text, now, now)
        {
            TraceParent = Activity.Current?.Id,
        };
    }

    internal Delivery HeldUntil(Instant due) => this with { State = DeliveryState.Held, DueAt = due };

    internal Delivery Into(Delivery summary) => this with { State = DeliveryState.Summarized, ToldIn = summary.Id };

    /// <summary>A test is tried once, since someone is waiting for the result.</summary>
    internal Delivery After(Instant attempted, SendFailure? failure, Instant now, double jitter)
    {
        var tried = this with
        {
            Attempts = [.. Attempts, new(attempted, failure?.Cause)],
            Failures = Failures + (failure is null ? 0 : 1),
        };
        return failure is null ? tried with { State = DeliveryState.Delivered }
            : !failure.Final && Type != Test && DeliveryTimes.RetryAfter(tried.Failures, jitter) is { } wait
                ? tried with
                {
                    DueAt = Instant.Max(now + wait, failure.NotBefore ?? now),
                }
            : tried with { State = DeliveryState.Failed };
    }
}
