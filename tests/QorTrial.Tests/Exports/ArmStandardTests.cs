using System.Xml.Linq;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Exports;

/// <summary>Arms and randomisation in ODM and SDTM.</summary>
[Collection<SharedServer>]
public sealed class ArmStandardTests(TrialServer server)
{
    internal const string Item = "SE.participant/F.randomisation/IG.randomisation/I.";

    [Fact]
    public async Task Odm_has_the_randomisation_its_marking_and_each_unblinding_with_their_reasons()
    {
        var (manager, statistician) = await ArmStudy.OnAsync(server);
        var (full, blinded) = (await OdmFile.OfAsync(statistician), await OdmFile.OfAsync(manager));
        var values = full.Replay();
        IEnumerable<string> ReasonsFor(string item) =>
            blinded
                .All("ItemData")
                .Where(data => (string)data.Attribute("ItemOID") == item)
                .Descendants()
                .Where(part => part.Name.LocalName == "ReasonForChange")
                .Select(reason => reason.Value);

        full.AssertNoDanglingReference();
        blinded.AssertNoDanglingReference();
        Assert.Equal(
            ("placebo", "2", "<65", "true"),
            (
                values[$"R2/{Item}arm"],
                values[$"R2/{Item}randomisationNumber"],
                values[$"R2/{Item}stratum.age"],
                values[$"R2/{Item}randomisedInError"]
            )
        );
        Assert.Equal(("2026-03-01", "2"), (values[$"R4/{Item}unblindedOn"], values[$"R4/{Item}timesUnblinded"]));
        Assert.Equal(["=Wrong record"], ReasonsFor("I.randomisedInError"));
        Assert.Equal(["Anaphylaxis", "Asked again at night"], ReasonsFor("I.timesUnblinded"));
        Assert.Equal(values.Where(value => !value.Key.EndsWith("/I.arm", StringComparison.Ordinal)), blinded.Replay());
    }

    [Fact]
    public async Task Sdtm_gives_the_arms_or_the_reason_why_not()
    {
        var (manager, statistician) = await ArmStudy.OnAsync(server);
        var (full, blinded) = (new SdtmFiles(await statistician.Datasets()), new SdtmFiles(await manager.Datasets()));
        string[] variables = ["SUBJID", "ARMCD", "ARM", "ACTARMCD", "ACTARM", "ARMNRS"];

        full.AssertSound();
        blinded.AssertSound();
        Assert.Equal(
            [
                "LEFT|||||NOT ASSIGNED",
                "R1|verumab|Verumab 10 mg|verumab|Verumab 10 mg|",
                "R2|placebo|Placebo|placebo|Placebo|",
                "R3|verumab|Verumab 10 mg|verumab|Verumab 10 mg|",
                "R4|placebo|Placebo|placebo|Placebo|",
                "WAITS|||||NOT ASSIGNED",
                "YOUNG|||||SCREEN FAILURE",
            ],
            full.Select("dm", variables)
        );
        Assert.Equal(
            ["R1|||||BLINDED", "R2|||||BLINDED", "R3|||||BLINDED", "R4|||||BLINDED"],
            blinded.Select("dm", variables)[1..5]
        );
        Assert.Equal(
            [
                "INFORMED CONSENT OBTAINED|PROTOCOL MILESTONE|2026-02-01|",
                "ENTERED INTO TRIAL|PROTOCOL MILESTONE|2026-02-01|",
                "RANDOMIZED|PROTOCOL MILESTONE|2026-03-01|4",
                "TREATMENT UNBLINDED|OTHER EVENT|2026-03-01|",
            ],
            blinded
                .Select("ds", "USUBJID", "DSDECOD", "DSCAT", "DSSTDTC", "DSREFID")
                .Select(record => record.Split("-R4|"))
                .Where(parts => parts.Length == 2)
                .Select(parts => parts[1])
        );
        Assert.Contains(
            "TREATMENT UNBLINDED|MAJOR|2026-03-01|29",
            blinded.Select("dv", "DVDECOD", "DVCAT", "DVSTDTC", "DVSTDY")
        );
    }

    [Fact]
    public async Task Arms_with_long_ids_and_one_label_stay_apart_within_sdtms_limit()
    {
        const string Id = "a-twenty-letter-name";
        var study = await server.NewStudyAsync(
            RandomisedStudy.Protocol(
                "method: external, blinding: open",
                $"[{{ id: {Id}-high, label: Drug }}, {{ id: {Id}, label: Drug }}]"
            )
        );
        foreach (var (id, arm) in new[] { ("P1", $"{Id}-high"), ("P2", Id) })
        {
            await study.Admit(id);
            await study.Post($"participants/{id}/randomisation", new { arm, date = "2026-02-02" }).Ok();
        }

        Assert.Equal(
            ["a-twenty-letter-na_2|Drug_2", $"{Id}|Drug"],
            new SdtmFiles(await study.Datasets()).Select("dm", "ARMCD", "ARM")
        );
    }

    [Fact]
    public async Task Both_are_valid_against_their_schemas_with_the_arms_and_without()
    {
        var (manager, statistician) = await ArmStudy.OnAsync(server);
        foreach (var caller in new[] { manager, statistician })
        {
            (await OdmFile.OfAsync(caller)).AssertValid();
            new SdtmFiles(await caller.Datasets()).AssertValid();
        }
    }
}
