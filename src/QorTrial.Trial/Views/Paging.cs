using System.Buffers.Text;
using System.Text;
using System.Text.Json.Serialization;
using System.Text.Unicode;
using QorTrial.Domain;

namespace QorTrial.Application.Views;

/// <summary>An answer that comes from projections.</summary>
public abstract record ViewAnswer
{
    /// <summary>
    /// True when the projections could not catch up within five seconds, so that recent writes may be missing.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Stale { get; init; }
}

/// <param name="Next">The cursor of the next page; null on the last.</param>
public sealed record Page<T>(IReadOnlyList<T> Items, string? Next) : ViewAnswer;

/// <summary>
/// Which part of a list is wanted. A cursor holds the last item's sort key, so a deep page costs no more than the
/// first.
/// </summary>
public sealed record Paging(string? After, int Limit)
{
    public const int DefaultLimit = 100;
    public const int MaxLimit = 1000;

    internal static readonly Refusal BadCursor = Refusal.Invalid(
        "cursor",
        "This is not the `next` of an earlier page of this list."
    );

    public static Outcome<Paging> Of(string? cursor, int? limit)
    {
        if (limit is < 1 or > MaxLimit)
        {
            return Refusal.Invalid("limit", $"The limit is a whole number from 1 to {MaxLimit}.");
        }

        if (string.IsNullOrEmpty(cursor))
        {
            return new Paging(null, limit ?? DefaultLimit);
        }

        return
            Base64Url.IsValid(cursor)
            && Base64Url.DecodeFromChars(cursor) is var key
            && Utf8.IsValid(key)
            && !key.Contains((byte)0)
            ? new Paging(Encoding.UTF8.GetString(key), limit ?? DefaultLimit)
            : BadCursor;
    }

    /// <param name="found">Up to one more than the limit, which shows that there is a next page.</param>
    public Page<TItem> Cut<T, TItem>(IReadOnlyList<T> found, Func<T, string> keyOf, Func<T, TItem> itemOf) =>
        new(
            [.. found.Take(Limit).Select(itemOf)],
            found.Count > Limit ? Base64Url.EncodeToString(Encoding.UTF8.GetBytes(keyOf(found[Limit - 1]))) : null
        );
}
