using QorTrial.Application.Exports.Source;

namespace QorTrial.Application.Exports.Sdtm;

/// <summary>IE. A protocol states what must hold, so each of its criteria is one of inclusion.</summary>
internal static class CriteriaNotMet
{
    private static readonly Variable[] Variables =
    [
        new("IESPID", "Sponsor-Defined Identifier"),
        new("IETESTCD", "Inclusion/Exclusion Criterion Short Name"),
        new("IETEST", "Inclusion/Exclusion Criterion"),
        new("IECAT", "Inclusion/Exclusion Category"),
        new("IEORRES", "I/E Criterion Original Result"),
        new("IESTRESC", "I/E Criterion Result in Std Format"),
        new("IEDTC", "Date/Time of Collection", "date"),
        new("IEDY", "Study Day of Collection", "integer"),
    ];

    public static SdtmDomain Of(ExportSource source)
    {
        // Numbered from the oldest version on, so that an amendment changes no code. A criterion whose text changes
        // gets a new one.
        List<(string Id, string Text)> known =
        [
            .. source
                .Study.Versions.SelectMany(protocol => protocol.Eligibility)
                .Select(criterion => (criterion.Id, criterion.Text))
                .Distinct(),
        ];
        return new("IE", "Inclusion/Exclusion Criteria Not Met", Variables, exported =>
            from criterion in source.Study.Version(exported.Participant.ScreeningVersion).Eligibility
            where exported.IsOurs && exported.Participant.FailedCriteria.Contains(criterion.Id)
            let screenedOn = exported.Participant.ScreenedOn
            select new Cell[]
            {
                criterion.Id,
                $"INCL{known.IndexOf((criterion.Id, criterion.Text)) + 1:D2}",
                SdtmDomain.Shorten(criterion.Text, 200),
                "INCLUSION",
                "N",
                "N",
                new(null, null, screenedOn),
                SdtmDomain.StudyDay(exported, screenedOn),
            }
        );
    }
}
