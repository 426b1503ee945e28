using QorTrial.Tests.Http;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Exports;

[Collection<SharedServer>]
public sealed class FormFileTests(TrialServer server)
{
    private const string Heading = "participant,site,visit,occurrence,completedAt,completedOn,status,protocolVersion";

    [Fact]
    public async Task Each_form_and_log_has_a_file_with_its_values_as_they_are_stored()
    {
        var files = await (await FormStudy.OnAsync(server)).FormFiles("?site=seoul");

        Assert.Equal(
            [
                "codebook.csv",
                "codebook_2.csv",
                $"{FormStudy.LongLog}.csv",
                "participants.csv",
                "read.R",
                "unused.csv",
                "vitals.csv",
            ],
            files.Keys.Order(StringComparer.Ordinal)
        );
        Assert.Equal(
            $"{Heading},weight,height,bmi,smokes,pulse,grade,signs___n,signs___1.5,signs___1-5,seen,remark,height_missing,seen_missing\n"
                + "007,seoul,baseline,,2026-02-01,2026-02-01,onTime,1,80,200,20,1,,-1,1,0,1,2026-02-01T09:30,"
                + "\"'=1+1, \"\"a\\\"\"\r\n통증 😀\r\",,\n"
                + "007,seoul,extra,1,2026-02-01,2026-02-01,received,1,240,,60,0,,01,0,0,0,,,device,not-done\n"
                + "007,seoul,extra,2,2026-02-01,2026-02-01,received,1,-1.5,,-0.4,,,NA,,,,,NA,,\n",
            files["vitals.csv"]
        );
        Assert.Matches(
            $"^{Heading},drug,started\n007,seoul,,2,.*,Aspirin,2024\n007,seoul,,3,.*,Statin,2024-03-05\n$",
            files[$"{FormStudy.LongLog}.csv"]
        );
        Assert.Equal($"{Heading},when,kind,at\n", files["unused.csv"]);
        Assert.Equal(
            "participant,site,screenedOn,enrolledOn,status,age,sex,aids____1,aids___g,wakes,wakes_missing\n"
                + "007,seoul,2026-02-01,2026-02-01,completed,54,1,1,0,,not-asked\n",
            files["participants.csv"]
        );
    }

    [Fact]
    public async Task An_item_keeps_its_id_against_every_column_but_the_participants() =>
        Assert.StartsWith(
            "participant,site,form_visit,occurrence,completedAt,completedOn,status,protocolVersion,participant_3,participant_2,visit,visit_missing\n",
            (await (await FormStudy.OnAsync(server)).FormFiles())["codebook.csv"]
        );

    [Fact]
    public async Task Items_that_an_amendment_added_relabelled_or_retired_all_come_out()
    {
        var study = await FormStudy.OnAsync(server);
        var (now, before) = (await study.FormFiles(), await study.FormFiles("?asOf=interim"));

        Assert.Contains("onTime,1,70,,,,61,1.50,", now["vitals.csv"]);
        Assert.Contains(
            "vitals.csv,height,integer,Standing height,,height,,1 2,Until version 1: Height,cm,",
            now["codebook_2.csv"]
        );
        Assert.Contains("vitals.csv,smokes,boolean,smokes,,smokes,yes,1 2,", now["codebook_2.csv"]);
        Assert.Contains("vitals.csv,pulse,integer,pulse,,pulse,,2,", now["codebook_2.csv"]);
        Assert.Contains("onTime,1,80,100,80,1,-1,", before["vitals.csv"]);
    }

    [Theory]
    [InlineData("C", "")]
    [InlineData("C.UTF-8", "?excel=true")]
    public async Task The_R_script_gives_back_every_value_with_its_label(string locale, string query)
    {
        await RScript.CheckAsync(
            await (await FormStudy.OnAsync(server)).Export($"forms.zip{query}"),
            locale,
            $$"""
            v <- forms$vitals[order(forms$vitals$participant), ]
            same(v$participant, c("007", "007", "007", "P2"))
            same(v$weight, c(80, 240, -1.5, 70))
            same(v$height, c(200L, NA, NA, NA))
            same(v$smokes, c(TRUE, FALSE, NA, NA))
            same(v$signs___n, c(TRUE, FALSE, NA, NA))
            same(v$grade, c("Same (-1)", "Same (01)", "NA", "=\uc2ec\ud568\\"))
            same(attr(forms$vitals$grade, "codes"), c("-1", "01", "NA", "1.50"))
            same(sort(read_forms(factors = FALSE)$vitals$grade, method = "radix"), c("-1", "01", "1.50", "NA"))
            same(v$remark, c("=1+1, \"a\\\"\r\n\U{d1b5}\U{c99d} \U{1f600}\r", NA, "NA", paste0(strrep("0123456789\U{1f600}\r\n", 4681), "!")))
            same(format(v$seen[1], "%F %T"), "2026-02-01 09:30:00")
            same(attr(forms$vitals$weight, "label"), "\uccb4\uc911 \\ \"kg\"\nnow")
            same(attr(forms$vitals$weight, "units"), "kg")
            same(attr(forms$vitals, "label"), "Vital \"signs\"")
            same(unlist(forms$codebook[c("participant_3", "participant_2", "visit_missing")]), c("'@a", "'b", "\u3000-c"))
            same(forms$codebook$visit - as.Date("2026-01-01"), 1)
            same(forms[["{{FormStudy.LongLog}}"]]$started, c("2024", "2024-03-05"))
            same(dim(forms$unused), c(0L, 11L))
            same(sort(as.character(forms$participants$sex)), "Female")
            same(v$height_missing, c(NA, "The device failed", NA, NA))
            """
        );
    }
}
