using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Marten;

namespace QorTrial.Application.Storage;

/// <summary>
/// The first answer to a request with an idempotency key, encrypted so that only its caller can read it.
/// </summary>
public sealed record RememberedAnswer(string Id, byte[] Request, byte[] Nonce, byte[] Answer, byte[] Tag)
{
    /// <summary>The streams whose texts the answer may repeat.</summary>
    public IReadOnlyList<string> About { get; init; } = [];
}

/// <summary>
/// One caller's use of one idempotency key. The answer is stored in the command's own transaction. It may hold a new
/// token, so it is encrypted under a key derived from the caller's credential, which the database never sees.
/// </summary>
public sealed class Idempotency
{
    private const int NonceSize = 12;
    private const int TagSize = 16;
    private readonly byte[] secret;
    private readonly byte[] request;

    /// <param name="request">All that makes two requests the same: method, path and body.</param>
    public Idempotency(string credential, string key, ReadOnlySpan<byte> request)
    {
        byte[] Derive(string purpose) =>
            HMACSHA256.HashData(Encoding.UTF8.GetBytes(credential), Encoding.UTF8.GetBytes($"{purpose}:{key}"));
        Id = Convert.ToHexStringLower(Derive("id"));
        secret = Derive("secret");
        this.request = HMACSHA256.HashData(Derive("request"), request);
    }

    public string Id { get; }

    /// <summary>The first answer as JSON, or null if the key was used for another request.</summary>
    public byte[]? Open(RememberedAnswer remembered)
    {
        if (!remembered.Request.AsSpan().SequenceEqual(request))
        {
            return null;
        }

        if (remembered.Answer.Length == 0)
        {
            return """{"redacted":true}"""u8.ToArray();
        }

        var answer = new byte[remembered.Answer.Length];
        using var cipher = new AesGcm(secret, TagSize);
        cipher.Decrypt(remembered.Nonce, remembered.Answer, remembered.Tag, answer);
        return answer;
    }

    /// <summary>
    /// The server cannot decrypt answers to search them, so a redaction erases every answer about the redacted streams.
    /// Their keys stay used.
    /// </summary>
    internal static void EraseAnswersAbout(IDocumentSession session, IEnumerable<string> streams) =>
        session.QueueSqlCommand(
            "update mt_doc_remembered_answer set data = data || jsonb_build_object('answer', "
                + "'') where jsonb_exists_any(data -> 'about', string_to_array(?, ' '))",
            string.Join(' ', streams)
        );

    /// <param name="about">
    /// The streams whose texts the answer may repeat; by default, those that the session appends to.
    /// </param>
    internal void Remember(IDocumentSession session, object answer, IEnumerable<string>? about = null)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(answer, TrialJson.Options);
        var remembered = new RememberedAnswer(
            Id,
            request,
            RandomNumberGenerator.GetBytes(NonceSize),
            new byte[json.Length],
            new byte[TagSize]
        )
        {
            About = [.. about ?? session.PendingChanges.Streams().Select(stream => stream.Key!)],
        };
        using var cipher = new AesGcm(secret, TagSize);
        cipher.Encrypt(remembered.Nonce, json, remembered.Answer, remembered.Tag);
        session.Insert(remembered);
    }
}
