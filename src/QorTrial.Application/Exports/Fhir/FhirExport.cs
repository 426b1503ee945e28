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

        var questionnaires = source
            .Instruments.SelectMany(versions => versions)
            .ToDictionary(
                instrument => (instrument.Id, instrument.Digest),
                instrument => new FhirQuestionnaire(instrument, source)
            );
        foreach (var questionnaire in questionnaires.Values)
        {
            await WriteLineAsync(questionnaire.ToQuestionnaire());
        }

        await foreach (var exported in source.ParticipantsAsync())
        {
            foreach (var form in exported.Forms.Where(form => form.Occurrence == 0))
            {
                if (form.Submission is { } given)
                {
                    await WriteLineAsync(
                        questionnaires[(given.Instrument, exported.InstrumentOf(given).Digest)]
                            .ResponseOf(exported, given)
                    );
                }
            }
        }
    }
}
