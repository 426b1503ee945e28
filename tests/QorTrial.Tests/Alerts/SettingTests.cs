using System.Net;
using MailKit.Security;
using Microsoft.Extensions.Configuration;
using QorTrial.Application;
using QorTrial.Application.Alerts;
using QorTrial.Application.Alerts.Webhooks;
using QorTrial.Application.Mail;
using QorTrial.Domain.Deviations;

namespace QorTrial.Tests.Alerts;

/// <summary>Pure functions: nothing here opens a connection.</summary>
public sealed class SettingTests
{
    [Theory]
    [InlineData(
        false,
        "0.0.0.0",
        "127.255.0.1",
        "10.0.0.1",
        "172.16.0.0",
        "172.31.255.255",
        "192.168.1.1",
        "169.254.0.1",
        "100.64.0.1",
        "224.0.0.1",
        "255.255.255.255"
    )]
    [InlineData(
        false,
        "::",
        "::1",
        "fe80::1",
        "fd00::1",
        "ff02::1",
        "::ffff:10.0.0.1",
        "::127.0.0.1",
        "64:ff9b::10.0.0.1",
        "2002:a00:1::1",
        "2001::1"
    )]
    [InlineData(
        true,
        "11.0.0.1",
        "172.15.255.255",
        "172.32.0.0",
        "100.128.0.0",
        "223.255.255.255",
        "2a00::1",
        "::ffff:11.0.0.1",
        "64:ff9b::11.0.0.1"
    )]
    public void Only_public_addresses_are_public(bool expected, params string[] addresses) =>
        Assert.All(addresses, address => Assert.Equal(expected, WebhookTargets.IsPublic(IPAddress.Parse(address))));

    [Theory]
    [InlineData(
        true,
        "https://example.org/hook?a=1",
        "http://10.0.0.5:8080/",
        "http://LOCALHOST:9/",
        "http://[::1]:9/"
    )]
    [InlineData(
        false,
        "http://10.0.0.5:8081/",
        "http://127.0.0.1/",
        "http://2130706433/",
        "http://0x7f.1/",
        "http://[::ffff:127.0.0.1]/",
        "http://[fd00::1]/"
    )]
    [InlineData(
        false,
        "",
        "example.org/hook",
        "/hook",
        "file:///hook",
        "https://user:password@example.org/",
        "https://example.org/\r\nA: b"
    )]
    public void A_target_is_a_URL_whose_host_is_public_or_listed(bool accepted, params string[] urls)
    {
        var targets = new WebhookTargets(Settings("QORTRIAL_WEBHOOK_HOSTS=Localhost, 10.0.0.5:8080,::1"));

        Assert.All(urls, url => Assert.Equal(accepted, targets.FaultOf(url) is null));
    }

    [Theory]
    [InlineData("smtp.example.org", "", SecureSocketOptions.StartTls)]
    [InlineData("smtp.example.org", "465", SecureSocketOptions.SslOnConnect)]
    [InlineData("127.0.0.1", "25", SecureSocketOptions.None)]
    public void Mail_that_leaves_the_machine_is_encrypted_by_default(
        string host,
        string port,
        SecureSocketOptions expected
    ) =>
        Assert.Equal(
            expected,
            SmtpSettings
                .Read(
                    Settings(
                        $"QORTRIAL_SMTP_HOST={host}",
                        $"QORTRIAL_SMTP_PORT={port}",
                        "QORTRIAL_SMTP_FROM=a@example.org"
                    )
                )
                .Security
        );

    [Theory]
    [InlineData("QORTRIAL_WEBHOOK_HOSTS=http://localhost/")]
    [InlineData("QORTRIAL_PUBLIC_URL=trials.example.org")]
    [InlineData("QORTRIAL_SMTP_HOST=localhost:25")]
    [InlineData("QORTRIAL_SMTP_PORT=smtp", "QORTRIAL_SMTP_HOST=localhost")]
    [InlineData("QORTRIAL_SMTP_SECURITY=ssl3", "QORTRIAL_SMTP_HOST=localhost")]
    [InlineData("QORTRIAL_SMTP_FROM=", "QORTRIAL_SMTP_HOST=localhost")]
    public void A_bad_setting_names_its_variable(params string[] given)
    {
        var settings = Settings(given);

        var failure = Assert.Throws<SettingException>(() =>
            (new WebhookTargets(settings), new PublicUrl(settings), SmtpSettings.Read(settings))
        );
        Assert.StartsWith(given[0].Split('=')[0], failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_kind_of_deviation_is_a_kind_of_alert() =>
        Assert.Empty(Enum.GetNames<DeviationKind>().Except(Enum.GetNames<AlertKind>()));

    private static IConfiguration Settings(params string[] given) =>
        new ConfigurationBuilder().AddCommandLine(given).Build();
}
