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

    private readonly SmtpSettings? settings = SmtpSettings.Read(configuration);

    public bool IsConfigured => settings is not null;

    /// <summary>Times the waits for the server. They are real time, whatever the trial's clock does.</summary>
    internal TimeProvider Timers { get; init; } = TimeProvider.System;

    /// <summary>Null when the server has taken it. A slow server can make this last many minutes.</summary>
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

        var (token, noToken) = settings.OAuth is null ? default : await settings.OAuth.GetTokenAsync(clock.GetUtcNow());
        if (noToken is not null)
        {
            return noToken;
        }

        using var message = Compose(letter, settings.From, recipient);
        using var session = new SmtpSession(settings, Timers);
        try
        {
            await session.OpenAsync();
            await session.SignInAsync(token);
            await session.HandOverAsync(message);
            return null;
        }
        catch (Exception failure)
            when (settings.OAuth is not null && failure is AuthenticationException or ServiceNotAuthenticatedException)
        {
            settings.OAuth.ForgetToken();
            return new(
                "The mail server did not accept the access token: check QORTRIAL_SMTP_USER, "
                    + "and that the client may send as that mailbox."
            );
        }
        catch (Exception failure) when (Explain(failure, session) is { } explained)
        {
            return explained;
        }
    }

    private static SendFailure? Explain(Exception failure, SmtpSession session) =>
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
            SslHandshakeException when session.CertificateFault is { } fault => new(
                $"The mail server's certificate {fault}."
            ),
            SslHandshakeException => new(
                "No TLS connection to the mail server: check its certificate and QORTRIAL_SMTP_SECURITY."
            ),
            NotSupportedException => new(
                "The mail server does not offer the STARTTLS or the sign-in that the settings ask for."
            ),
            OperationCanceledException or TimeoutException => new(
                $"The mail server did not answer within {session.Patience.TotalMinutes} minutes."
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
