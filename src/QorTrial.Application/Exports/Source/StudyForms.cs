using QorTrial.Domain.Studies;

namespace QorTrial.Application.Exports.Source;

/// <summary>A study's fields, questionnaires, forms and logs, each over all protocol versions.</summary>
internal sealed class StudyForms(Study study)
{
    private readonly Dictionary<string, ExportedForm> known = [];

    public Study Study => study;

    public ExportedForm Fields => field ??= new(study, protocol => protocol.FieldForm);

    public ExportedForm this[string id] =>
        known.TryGetValue(id, out var form)
            ? form
            : known[id] = new(study, protocol => protocol.Instruments.GetValueOrDefault(id));
}
