using NodaTime;
using OtpNet;

namespace QorTrial.Application.Access;

/// <summary>RFC 6238 codes as every authenticator app makes them: six digits, SHA-1, 30 seconds.</summary>
internal static class TotpCodes
{
    public static string NewSecret() => Base32Encoding.ToString(KeyGeneration.GenerateRandomKey(20));

    public static string UriOf(string secret, string email) =>
        $"otpauth://totp/QorTrial:{Uri.EscapeDataString(email)}?secret={secret}&issuer=QorTrial";

    /// <summary>
    /// The time step that the code belongs to, allowing one either way for a phone's clock. Null for a wrong code.
    /// </summary>
    public static long? StepOf(string secret, string? code, Instant now) =>
        new Totp(Base32Encoding.ToBytes(secret)).VerifyTotp(
            now.ToDateTimeUtc(),
            string.Concat((code ?? "").Where(character => !char.IsWhiteSpace(character))),
            out var step,
            new(previous: 1, future: 1)
        )
            ? step
            : null;
}
