using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using QorTrial.Tests.LocalPostgres;

namespace QorTrial.Tests.Support;

/// <summary>A private certificate authority, which no system trusts.</summary>
internal sealed class Authority : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly X509Certificate2 root;

    public Authority()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN=Authority {Guid.NewGuid():N}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(true, false, 0, critical: true));
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        root = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-10), DateTimeOffset.UtcNow.AddDays(10));
        System.IO.File.WriteAllText(File, root.ExportCertificatePem());
    }

    /// <summary>Its own certificate, in PEM.</summary>
    public string File => scratch["authority.pem"];

    /// <param name="list">The URL of the revocation list, if the certificate is to name one.</param>
    public X509Certificate2 Issue(string name = "127.0.0.1", string list = null, bool expired = false)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Server", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        if (IPAddress.TryParse(name, out var address))
        {
            names.AddIpAddress(address);
        }
        else
        {
            names.AddDnsName(name);
        }

        request.CertificateExtensions.Add(names.Build());
        if (list is not null)
        {
            request.CertificateExtensions.Add(
                CertificateRevocationListBuilder.BuildCrlDistributionPointExtension([list])
            );
        }

        var now = DateTimeOffset.UtcNow;
        using var issued = request.Create(
            root,
            now.AddDays(-2),
            now.AddDays(expired ? -1 : 1),
            [1, .. RandomNumberGenerator.GetBytes(8)]
        );
        return issued.CopyWithPrivateKey(key);
    }

    public byte[] RevocationList(params X509Certificate2[] revoked)
    {
        var list = new CertificateRevocationListBuilder();
        Array.ForEach(revoked, certificate => list.AddEntry(certificate));
        var now = DateTimeOffset.UtcNow;
        return list.Build(root, 1, now.AddDays(1), HashAlgorithmName.SHA256, thisUpdate: now.AddHours(-1));
    }

    public void Dispose()
    {
        root.Dispose();
        scratch.Dispose();
    }
}
