using Hl7.Fhir.Serialization;
using QorTrial.Application.Exports.Source;

namespace QorTrial.Application.Exports.Fhir;

/// <summary>One resource a line: the questionnaires, and then a response for each current form.</summary>
internal static class FhirExport
{
    public static async Task WriteAsync(ExportSource source, ExportOutput output)
    {
        var serializer = new FhirJsonSerializer();
        ValueTask WriteLineAsync(Hl7.Fhir.Model.Resource resource)
        {
            output.Write(serializer.SerializeToBytes(resource));
            output.Write("\n"u8);
            return output.SendIfFullAsync();
        }

        Dictionary<(string Form, int Version), FhirQuestionnaire> questionnaires = [];
        foreach (var form in source.Forms.Values)
        {
            foreach (var definition in form.Definitions)
            {
                var questionnaire = new FhirQuestionnaire(form, definition, source);
                await WriteLineAsync(questionnaire.ToQuestionnaire());
                foreach (var version in definition.Versions)
                {
                    questionnaires[(form.Id, version)] = questionnaire;
                }
            }
        }

        await foreach (var exported in source.ParticipantsAsync())
        {
            foreach (var form in exported.Forms)
            {
                if (form.Submission is { } given)
                {
                    await WriteLineAsync(
                        questionnaires[(given.Instrument, exported.VersionOf(given))].ResponseOf(exported, given)
                    );
                }
            }
        }
    }
}
