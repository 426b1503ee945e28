using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using MailKit;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;

namespace QorTrial.Application.Mail;

/// <summary>One connection to the mail server: which certificates it trusts, and how long it waits.</summary>
internal sealed class SmtpSession : SmtpClient, ITransferProgress
{
    /// <summary>What RFC 5321, section 4.5.3.2, allows a server for its greeting and for a command.</summary>
    private static readonly TimeSpan ForCommand = TimeSpan.FromMinutes(5);

    /// <summary>
    /// What it allows after the end of the message. By then the server has the mail and usually delivers it, so a
    /// client that gives up early sends it twice.
    /// </summary>
    private static readonly TimeSpan ForMessage = TimeSpan.FromMinutes(10);

    private static readonly TimeSpan ForFarewell = TimeSpan.FromSeconds(5);

    private readonly SmtpSettings settings;
    private readonly CancellationTokenSource limit;

    public SmtpSession(SmtpSettings settings, TimeProvider timers)
    {
        (this.settings, limit) = (settings, new(ForCommand, timers));
        ServerCertificateValidationCallback = Judge;

        // MailKit would otherwise end each read after two minutes, whatever our own limit is.
        Timeout = System.Threading.Timeout.Infinite;
    }

    /// <summary>How long the present step may take.</summary>
    public TimeSpan Patience { get; private set; } = ForCommand;

    /// <summary>Null unless the server's certificate was refused. It completes "The certificate…".</summary>
    public string? CertificateFault { get; private set; }

    public Task OpenAsync() => ConnectAsync(settings.Host, settings.Port, settings.Security, Allow(ForCommand));

    /// <param name="accessToken">Null signs in with the password, if the settings name a user.</param>
    public Task SignInAsync(string? accessToken) =>
        settings.Account is not { } account ? Task.CompletedTask
        : accessToken is null ? AuthenticateAsync(account, Allow(ForCommand))
        : AuthenticationMechanisms.Contains("XOAUTH2")
            ? AuthenticateAsync(new SaslMechanismOAuth2(account.UserName, accessToken), Allow(ForCommand))
        : AuthenticationMechanisms.Contains("OAUTHBEARER")
            ? AuthenticateAsync(new SaslMechanismOAuthBearer(account.UserName, accessToken), Allow(ForCommand))
        : throw new NotSupportedException("The server takes no access token.");

    public async Task HandOverAsync(MimeMessage message)
    {
        await SendAsync(message, Allow(ForCommand), progress: this);

        // The mail is taken, however the farewell goes.
        await DisconnectAsync(quit: true, Allow(ForFarewell)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Each piece of the message starts the wait anew, so it runs in full from the last.</summary>
    void ITransferProgress.Report(long bytesTransferred) => Allow(ForMessage);

    void ITransferProgress.Report(long bytesTransferred, long totalSize) => Allow(ForMessage);

    protected override void OnSenderAccepted(MimeMessage message, MailboxAddress mailbox, SmtpResponse response) =>
        Allow(ForCommand);

    protected override void OnRecipientAccepted(MimeMessage message, MailboxAddress mailbox, SmtpResponse response) =>
        Allow(ForCommand);

    protected override SslClientAuthenticationOptions GetSslClientAuthenticationOptions(
        string host,
        RemoteCertificateValidationCallback remoteCertificateValidationCallback
    )
    {
        var options = base.GetSslClientAuthenticationOptions(host, remoteCertificateValidationCallback);

        // Revocation lists are asked, and a revoked certificate is refused. Many private authorities publish no list,
        // so the lack of an answer is no fault.
        options.CertificateChainPolicy = new()
        {
            RevocationMode = X509RevocationMode.Online,
            VerificationFlags =
                X509VerificationFlags.IgnoreEndRevocationUnknown
                | X509VerificationFlags.IgnoreCertificateAuthorityRevocationUnknown
                | X509VerificationFlags.IgnoreRootRevocationUnknown,
        };
        if (settings.Authorities is { } authorities)
        {
            options.CertificateChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
            options.CertificateChainPolicy.CustomTrustStore.AddRange(authorities);
        }

        return options;
    }

    protected override void Dispose(bool disposing)
    {
        base.Dispose(disposing);
        if (disposing)
        {
            limit.Dispose();
        }
    }

    private CancellationToken Allow(TimeSpan time)
    {
        limit.CancelAfter(Patience = time);
        return limit.Token;
    }

    private bool Judge(object sender, X509Certificate? certificate, X509Chain? chain, SslPolicyErrors errors)
    {
        bool Has(X509ChainStatusFlags fault) => chain?.ChainStatus.Any(found => found.Status.HasFlag(fault)) == true;

        CertificateFault =
            errors == SslPolicyErrors.None ? null
            : Has(X509ChainStatusFlags.Revoked) ? "has been revoked"
            : Has(X509ChainStatusFlags.NotTimeValid) ? "has expired, or is not valid yet"
            : errors == SslPolicyErrors.RemoteCertificateNameMismatch ? "is not for the name in QORTRIAL_SMTP_HOST"
            : "is not trusted. Name its authority in QORTRIAL_SMTP_CA_FILE";
        return CertificateFault is null;
    }
}
