namespace QorTrial.Web.Pages.Answering;

/// <summary>
/// What the participant's pages say about the items of forms, in the languages of <see cref="Phrases"/>. The Korean and
/// the Indonesian are model-made translations.
/// </summary>
internal sealed record FormPhrases
{
    private static readonly Dictionary<string, FormPhrases> All = new()
    {
        ["en"] = new()
        {
            Yes = "Yes",
            No = "No",
            None = "None of these",
            ChooseAny = "Choose all that apply.",
            Exclusive = option => $"“{option}” cannot go with another answer. Choose one or the other.",
            Number = "Enter a number.",
            WholeNumber = "Enter a whole number.",
            Date = "Enter a date.",
            PartialDate = "Enter as much of the date as you know: 2024-03-15, 2024-03 or 2024.",
            Time = "Enter a time of day.",
            DateAndTime = "Enter a date and a time.",
            Between = (least, most) => $"It can be from {least} to {most}.",
            AtLeast = least => $"It can be {least} or more.",
            AtMost = most => $"It can be up to {most}.",
            NotBefore = first => $"It cannot be before {first}.",
            NotAfter = last => $"It cannot be after {last}.",
            Text = length => $"Enter a plain text of up to {length} characters.",
            Email = "Enter an email address, such as name@example.org.",
            Phone = "Enter a telephone number.",
            Pattern = "This is not written as the study expects. Please check it, or leave it blank.",
            Needed = "Needed",
            NeededAdvice =
                "The study needs the marked answers. "
                + "If you cannot give one, send the form anyway: your study team may ask you about it.",
            LookAgain = "Please take another look",
            LookAgainAdvice = "If your answers are right, you can send them as they are.",
            Unusual = value => $"{value} is unusual. Is it right?",
        },
        ["ko"] = new()
        {
            Yes = "예",
            No = "아니요",
            None = "해당 없음",
            ChooseAny = "해당하는 것을 모두 선택해 주세요.",
            Exclusive = option => $"“{option}” 항목은 다른 답과 함께 선택할 수 없습니다.",
            Number = "숫자를 입력해 주세요.",
            WholeNumber = "소수점 없이 숫자를 입력해 주세요.",
            Date = "날짜를 입력해 주세요.",
            PartialDate = "날짜를 아는 만큼 입력해 주세요. 예: 2024-03-15, 2024-03, 2024.",
            Time = "시각을 입력해 주세요.",
            DateAndTime = "날짜와 시각을 입력해 주세요.",
            Between = (least, most) => $"{least}부터 {most}까지 입력할 수 있습니다.",
            AtLeast = least => $"{least} 이상이어야 합니다.",
            AtMost = most => $"{most} 이하여야 합니다.",
            NotBefore = first => $"{first}보다 앞설 수 없습니다.",
            NotAfter = last => $"{last}보다 늦을 수 없습니다.",
            Text = length => $"{length}자 이내의 글로 입력해 주세요.",
            Email = "이메일 주소를 입력해 주세요. 예: name@example.org",
            Phone = "전화번호를 입력해 주세요.",
            Pattern = "연구에서 정한 형식과 다릅니다. 확인하시거나 비워 두세요.",
            Needed = "필수",
            NeededAdvice =
                "표시된 문항은 연구에 꼭 필요합니다. 답하기 어려우면 그대로 제출하셔도 되며, 연구팀이 여쭤볼 수 있습니다.",
            LookAgain = "한 번 더 확인해 주세요",
            LookAgainAdvice = "답변이 맞다면 그대로 제출하셔도 됩니다.",
            Unusual = value => $"{value}: 흔하지 않은 값입니다. 맞습니까?",
        },
        ["id"] = new()
        {
            Yes = "Ya",
            No = "Tidak",
            None = "Tidak satu pun",
            ChooseAny = "Pilih semua yang sesuai.",
            Exclusive = option => $"“{option}” tidak dapat dipilih bersama jawaban lain.",
            Number = "Masukkan angka.",
            WholeNumber = "Masukkan bilangan bulat.",
            Date = "Masukkan tanggal.",
            PartialDate = "Masukkan tanggal sejauh yang Anda ketahui: 2024-03-15, 2024-03, atau 2024.",
            Time = "Masukkan jam.",
            DateAndTime = "Masukkan tanggal dan jam.",
            Between = (least, most) => $"Isian dapat dari {least} sampai {most}.",
            AtLeast = least => $"Paling sedikit {least}.",
            AtMost = most => $"Paling banyak {most}.",
            NotBefore = first => $"Tidak boleh sebelum {first}.",
            NotAfter = last => $"Tidak boleh setelah {last}.",
            Text = length => $"Masukkan teks biasa, paling banyak {length} karakter.",
            Email = "Masukkan alamat email, misalnya nama@example.org.",
            Phone = "Masukkan nomor telepon.",
            Pattern = "Penulisannya tidak sesuai dengan yang diminta. Mohon periksa, atau kosongkan.",
            Needed = "Diperlukan",
            NeededAdvice =
                "Penelitian ini memerlukan jawaban yang ditandai. "
                + "Jika tidak dapat menjawab, kirim saja: tim peneliti mungkin akan menanyakannya.",
            LookAgain = "Mohon periksa sekali lagi",
            LookAgainAdvice = "Jika jawaban Anda sudah benar, Anda dapat mengirimnya apa adanya.",
            Unusual = value => $"{value} tidak lazim. Apakah sudah benar?",
        },
    };

    public required string Yes { get; init; }
    public required string No { get; init; }
    public required string None { get; init; }
    public required string ChooseAny { get; init; }
    public required Func<string, string> Exclusive { get; init; }
    public required string Number { get; init; }
    public required string WholeNumber { get; init; }
    public required string Date { get; init; }
    public required string PartialDate { get; init; }
    public required string Time { get; init; }
    public required string DateAndTime { get; init; }
    public required Func<string, string, string> Between { get; init; }
    public required Func<string, string> AtLeast { get; init; }
    public required Func<string, string> AtMost { get; init; }
    public required Func<string, string> NotBefore { get; init; }
    public required Func<string, string> NotAfter { get; init; }
    public required Func<int, string> Text { get; init; }
    public required string Email { get; init; }
    public required string Phone { get; init; }
    public required string Pattern { get; init; }
    public required string Needed { get; init; }
    public required string NeededAdvice { get; init; }
    public required string LookAgain { get; init; }
    public required string LookAgainAdvice { get; init; }
    public required Func<string, string> Unusual { get; init; }

    public static FormPhrases In(string language) => All[Phrases.In(language).Language];
}
