using System.Buffers.Text;
using System.Text;
using QorTrial.Domain;
using QorTrial.Domain.Definitions;
using QorTrial.Web.Api;

namespace QorTrial.Web.Pages.Management;

/// <summary>Reads the file that a form posts, byte for byte, so that pages and the API read a file alike.</summary>
internal static class Upload
{
    /// <summary>The field in which a preview hands on the protocol that it showed.</summary>
    public const string Previewed = "previewed";

    public static async Task<Outcome<byte[]>> FileAsync(PageCall call, int mostBytes = RequestBody.MaxBytes)
    {
        if (Chosen(call) is not { } file)
        {
            return Refusal.Invalid("file", "Choose a file.");
        }

        if (file.Length > mostBytes)
        {
            return Refusal.TooLarge("file", DefinitionText.TooLarge(mostBytes));
        }

        using var content = new MemoryStream();
        await file.CopyToAsync(content, call.Aborted);
        return content.ToArray();
    }

    /// <summary>The one that was previewed, or else the chosen file, or else the typed text.</summary>
    public static async Task<Outcome<byte[]>> ProtocolAsync(PageCall call)
    {
        if (call.Form.Text(Previewed) is { } previewed)
        {
            return Base64Url.IsValid(previewed)
                ? Base64Url.DecodeFromChars(previewed)
                : Refusal.Invalid("file", "The preview was damaged. Choose the file again.");
        }

        // Not trimmed, so that the lines of its faults are the lines that were typed.
        return Chosen(call) is null && call.Form.Text("text") is not null
            ? Encoding.UTF8.GetBytes(call.Form.All("text")[0].Replace("\r\n", "\n", StringComparison.Ordinal))
            : await FileAsync(call, DefinitionText.MostProtocolBytes);
    }

    public static string HandOn(string source) => Base64Url.EncodeToString(Encoding.UTF8.GetBytes(source));

    private static IFormFile? Chosen(PageCall call) =>
        call.Form.Posted.Files.GetFile("file") is { FileName.Length: > 0 } file ? file : null;
}
