using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace QorTrial.Tests.Alerts;

/// <summary>
/// An SMTP server on loopback for what the library behind MailServer cannot do: it signs in by access token, and can
/// keep a client waiting after the end of a message. With a certificate it offers STARTTLS.
/// </summary>
internal sealed class ScriptedMailServer : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly X509Certificate2 certificate;

    public ScriptedMailServer(X509Certificate2 certificate = null)
    {
        this.certificate = certificate;
        listener.Start();
        _ = AcceptAsync();
    }

    public Dictionary<string, string> Settings =>
        new()
        {
            ["QORTRIAL_SMTP_HOST"] = "127.0.0.1",
            ["QORTRIAL_SMTP_PORT"] = $"{((IPEndPoint)listener.LocalEndpoint).Port}",
            ["QORTRIAL_SMTP_FROM"] = "trials@example.org",
            ["QORTRIAL_SMTP_SECURITY"] = certificate is null ? "none" : "starttls",
        };

    public string Mechanisms { get; init; } = "LOGIN XOAUTH2";

    /// <summary>The one token that signs in.</summary>
    public string Token { get; set; }

    /// <summary>Each as its mechanism and its decoded text, with | for the separator.</summary>
    public ConcurrentQueue<string> SignIns { get; } = new();

    /// <summary>A message is here as soon as its end has come, before the answer.</summary>
    public ConcurrentQueue<string> Messages { get; } = new();

    public Func<string, Task> BeforeAnswer { get; set; } = _ => Task.CompletedTask;

    public void Dispose() => listener.Dispose();

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = TalkAsync(await listener.AcceptTcpClientAsync());
        }
    }

    private async Task TalkAsync(TcpClient client)
    {
        using (client)
        {
            await client.GetStream().WriteAsync("220 ready\r\n"u8.ToArray());
            await TalkAsync(client.GetStream());
        }
    }

    private async Task TalkAsync(Stream stream)
    {
        using var reader = new StreamReader(stream, leaveOpen: true);
        ValueTask SayAsync(string reply) => stream.WriteAsync(Encoding.ASCII.GetBytes(reply + "\r\n"));
        while (await reader.ReadLineAsync() is { } line)
        {
            switch (line.Split(' '))
            {
                case ["EHLO", ..]:
                    await SayAsync(
                        certificate is null || stream is SslStream
                            ? $"250-hello\r\n250 AUTH {Mechanisms}"
                            : "250-hello\r\n250 STARTTLS"
                    );
                    break;
                case ["STARTTLS"]:
                    await SayAsync("220 go on");
                    await using (var secure = new SslStream(stream))
                    {
                        await secure.AuthenticateAsServerAsync(
                            new SslServerAuthenticationOptions
                            {
                                ServerCertificateContext = SslStreamCertificateContext.Create(
                                    certificate,
                                    null,
                                    offline: true
                                ),
                            }
                        );
                        await TalkAsync(secure);
                    }

                    return;
                case ["AUTH", var mechanism, var encoded]:
                    var text = Encoding.UTF8.GetString(Convert.FromBase64String(encoded)).Replace('\u0001', '|');
                    SignIns.Enqueue($"{mechanism} {text}");
                    await SayAsync(
                        text.EndsWith($"|auth=Bearer {Token}||", StringComparison.Ordinal)
                            ? "235 welcome"
                            : "535 refused"
                    );
                    break;
                case ["DATA"]:
                    await SayAsync("354 go on");
                    var message = new StringBuilder();
                    while (await reader.ReadLineAsync() is { } part and not ".")
                    {
                        message.AppendLine(part);
                    }

                    Messages.Enqueue(message.ToString());
                    await BeforeAnswer(message.ToString());
                    await SayAsync("250 taken");
                    break;
                default:
                    await SayAsync(line == "QUIT" ? "221 bye" : "250 ok");
                    break;
            }
        }
    }
}
