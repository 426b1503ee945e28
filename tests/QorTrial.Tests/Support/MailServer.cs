using System.Buffers;
using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using MimeKit;
using SmtpServer;
using SmtpServer.ComponentModel;
using SmtpServer.Mail;
using SmtpServer.Protocol;
using SmtpServer.Storage;

namespace QorTrial.Tests.Support;

/// <param name="Recipients">Those of the envelope, whatever the headers say.</param>
public sealed record ReceivedMail(IReadOnlyList<string> Recipients, MimeMessage Message);

/// <summary>
/// A real SMTP server on loopback, which keeps what it takes. It has no mailbox called "nobody", and "busy" is refused
/// for the present.
/// </summary>
public sealed class MailServer : IMessageStore, IMailboxFilter, IAsyncDisposable
{
    private readonly ConcurrentQueue<ReceivedMail> received = new();
    private readonly CancellationTokenSource stop = new();
    private readonly Task running;

    public MailServer()
    {
        int port;
        using (var probe = new TcpListener(IPAddress.Loopback, 0))
        {
            probe.Start();
            port = ((IPEndPoint)probe.LocalEndpoint).Port;
        }

        var services = new ServiceProvider();
        services.Add((IMessageStore)this);
        services.Add((IMailboxFilter)this);
        var options = new SmtpServerOptionsBuilder()
            .ServerName("localhost")
            .Endpoint(endpoint => endpoint.Endpoint(new(IPAddress.Loopback, port)))
            .Build();
        running = new SmtpServer.SmtpServer(options, services).StartAsync(stop.Token);
        Settings = new()
        {
            ["QORTRIAL_SMTP_HOST"] = "127.0.0.1",
            ["QORTRIAL_SMTP_PORT"] = port.ToString(CultureInfo.InvariantCulture),
            ["QORTRIAL_SMTP_FROM"] = "Trial office <trials@example.org>",
        };
    }

    /// <summary>The variables that send a server's mail here.</summary>
    public Dictionary<string, string> Settings { get; }

    public List<ReceivedMail> To(string address) => [.. received.Where(mail => mail.Recipients.Contains(address))];

    public async Task<SmtpResponse> SaveAsync(
        ISessionContext context,
        IMessageTransaction transaction,
        ReadOnlySequence<byte> buffer,
        CancellationToken cancellationToken
    )
    {
        using var bytes = new MemoryStream(buffer.ToArray());
        received.Enqueue(
            new(
                [.. transaction.To.Select(to => $"{to.User}@{to.Host}")],
                await MimeMessage.LoadAsync(bytes, cancellationToken)
            )
        );
        return SmtpResponse.Ok;
    }

    public Task<bool> CanAcceptFromAsync(
        ISessionContext context,
        IMailbox from,
        int size,
        CancellationToken cancellationToken
    ) => Task.FromResult(true);

    public Task<bool> CanDeliverToAsync(
        ISessionContext context,
        IMailbox to,
        IMailbox from,
        CancellationToken cancellationToken
    ) =>
        to.User == "busy"
            ? throw new SmtpResponseException(new(SmtpReplyCode.Unavailable, "Try later"))
            : Task.FromResult(to.User != "nobody");

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stop.Dispose();
    }
}
