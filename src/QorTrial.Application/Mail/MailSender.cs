using System.Net.Sockets;
using MailKit;
using MailKit.Net.Smtp;
using MailKit.Security;
using Microsoft.Extensions.Configuration;
using MimeKit;

namespace QorTrial.Application.Mail;

/// <summary>A mail in plain text, so that nothing in it can be markup.</summary>
/// <param name="Id">Letters, digits, '_' and '-'. It becomes the Message-ID, so keep it across retries.</param>
public sealed record Letter(string Id, string To, string Subject, string Text, string Language = "en")
{
    /// <summary>Addresses and links never go into a log.</summary>
    public override string ToString() => Id;
}

/// <summary>
/// Hands mail to the operator's SMTP server. It tries once; whoever must not lose a mail calls it from a durable
/// message.
/// </summary>
public sealed class MailSender(IConfiguration configuration, TimeProvider clock)
{
    public const string NotConfigured = "The server cannot send mail until its operator sets QORTRIAL_SMTP_HOST.";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);
    private readonly SmtpSettings? settings = SmtpSettings.Read(configuration);

    public bool IsConfigured => settings is not null;

    /// <summary>Null when the server has taken it.</summary>
    public async Task<SendFailure?> SendAsync(Letter letter)
    {
        if (settings is null)
        {
            return new(NotConfigured);
        }

        if (!EmailAddress.IsValid(letter.To) || !MailboxAddress.TryParse(letter.To, out var recipient))
        {
            return new($"The recipient is not {EmailAddress.Expected}.", Final: true);
        }

        using var message = Compose(letter, settings.From, recipient);
        using var limit = new CancellationTokenSource(Patience);
        using var client = new SmtpClient();
        try
        {
            await client.ConnectAsync(settings.Host, settings.Port, settings.Security, limit.Token);
            if (settings.Account is { } account)
            {
                await client.AuthenticateAsync(account, limit.Token);
            }

            await client.SendAsync(message, limit.Token);
        }
        catch (Exception failure) when (Explain(failure) is { } explained)
        {
            return explained;
        }

        // The mail is taken, however the farewell goes.
        await client.DisconnectAsync(quit: true, limit.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return null;
    }

    private static SendFailure? Explain(Exception failure) =>
        failure switch
        {
            SmtpCommandException { ErrorCode: SmtpErrorCode.RecipientNotAccepted, StatusCode: var status } => new(
                $"The mail server refused the recipient with {(int)status}.",
                Final: (int)status >= 500
            ),
            SmtpCommandException { StatusCode: var status } => new($"The mail server answered {(int)status}."),
            AuthenticationException or ServiceNotAuthenticatedException => new(
                "The mail server did not accept QORTRIAL_SMTP_USER and QORTRIAL_SMTP_PASSWORD."
            ),
            SslHandshakeException => new(
                "No TLS connection to the mail server: check its certificate and QORTRIAL_SMTP_SECURITY."
            ),
            NotSupportedException => new(
                "The mail server does not offer the STARTTLS or the sign-in that the settings ask for."
            ),
            OperationCanceledException or TimeoutException => new(
                $"The mail server did not answer within {Patience.TotalSeconds} seconds."
            ),
            SocketException socket => new($"No connection to the mail server: {socket.SocketErrorCode}."),
            IOException or ProtocolException or ServiceNotConnectedException => new(
                "The mail server broke off the connection."
            ),
            _ => null,
        };

    private MimeMessage Compose(Letter letter, MailboxAddress from, MailboxAddress to) =>
        new()
        {
            From = { from.Clone() },
            To = { to },
            Subject = string.Concat(letter.Subject.Select(sign => char.IsControl(sign) ? ' ' : sign)),
            Date = clock.GetUtcNow(),
            MessageId = $"{letter.Id}@{from.Domain}",
            Headers = { { "Auto-Submitted", "auto-generated" } },
            Body = new TextPart("plain") { Text = letter.Text, Headers = { { "Content-Language", letter.Language } } },
        };
}
