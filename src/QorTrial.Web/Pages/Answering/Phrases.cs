using NodaTime;

namespace QorTrial.Web.Pages.Answering;

/// <summary>
/// The own words of the participant's pages. The Korean and the Indonesian are model-made translations.
/// </summary>
public sealed record Phrases
{
    private static readonly string[] IndonesianMonths =
    [
        "Januari",
        "Februari",
        "Maret",
        "April",
        "Mei",
        "Juni",
        "Juli",
        "Agustus",
        "September",
        "Oktober",
        "November",
        "Desember",
    ];

    public static IReadOnlyList<Phrases> All { get; } =
    [
        new()
        {
            Language = "en",
            Name = "English",
            Questionnaire = "Questionnaire",
            FormOf = (number, count) => $"Questionnaire {number} of {count}",
            PageOf = (number, count) => $"Page {number} of {count}",
            Welcome =
                "There are no right or wrong answers. Take your time: "
                + "you can stop, and go on later with the same link.",
            Sent = "Thank you. Your answers were sent. Here is the next questionnaire.",
            Next = "Next",
            Back = "Back",
            Clear = "Clear answer",
            Number = (least, most) => $"Enter a number from {least} to {most}.",
            Choose = "Choose one of these answers.",
            Check = "Please check the marked answer.",
            LastStep = "Last step",
            Ready = "Ready to send",
            AllAnswered = "You have answered every question. After sending, you cannot change your answers here.",
            Blanks = count => count == 1 ? "1 question has no answer" : $"{count} questions have no answer",
            BlanksAdvice =
                "Every answer helps the study. If you would rather not answer, you may leave a question blank.",
            NoAnswers = "Answer at least one question to send this questionnaire.",
            AnswerBlanks = "Go back and answer",
            Send = "Send my answers",
            SendWithBlanks = "Send with blanks",
            Skip = "Go to another questionnaire",
            NotSent = "Your answers are saved, but could not be sent. Please tell your study team.",
            Thanks = "Thank you",
            Finished = "There is nothing more to answer now. You can close this page.",
            NotYet = "It is not time yet",
            OpensAt = time => $"Keep this link, and open it again from {time}.",
            Stopped = "This link is not active",
            StoppedAdvice = "If you still have a questionnaire to fill in, ask your study team for a new link.",
            Trouble = "Something went wrong",
            TroubleAdvice = "Your earlier answers are kept. Wait a minute, and try again.",
            Retry = "Try again",
            Help = site => $"Need help? Ask your study team ({site}).",
            Synthetic = "Demonstration with synthetic data. Do not enter real answers.",
            NoWording =
                "This demo has no wording for the questionnaire, so it shows each question’s topic and answer codes.",
            Scan = "Point your phone’s camera at this code to open your questionnaire.",
            Keep = time => $"It is for you alone, and works until {time}.",
            Time = time => $"{Kit.Words.Date(time.Date)}, {Kit.Words.Clock(time.TimeOfDay)}",
        },
        new()
        {
            Language = "ko",
            Name = "Korean",
            Questionnaire = "설문",
            FormOf = (number, count) => $"설문 {number} / {count}",
            PageOf = (number, count) => $"{count}쪽 중 {number}쪽",
            Welcome =
                "정답이나 오답은 없습니다. 천천히 답해 주세요. 중간에 멈추었다가 같은 링크로 이어서 하실 수 있습니다.",
            Sent = "감사합니다. 답변이 제출되었습니다. 다음 설문입니다.",
            Next = "다음",
            Back = "이전",
            Clear = "선택 지우기",
            Number = (least, most) => $"{least}부터 {most}까지의 숫자를 입력해 주세요.",
            Choose = "보기 중에서 하나를 선택해 주세요.",
            Check = "표시된 답변을 확인해 주세요.",
            LastStep = "마지막 단계",
            Ready = "제출할 준비가 되었습니다",
            AllAnswered = "모든 문항에 답하셨습니다. 제출한 뒤에는 여기서 답변을 고칠 수 없습니다.",
            Blanks = count => $"답하지 않은 문항이 {count}개 있습니다",
            BlanksAdvice = "모든 답변이 연구에 도움이 됩니다. 답하고 싶지 않은 문항은 비워 두셔도 됩니다.",
            NoAnswers = "설문을 제출하려면 한 문항 이상 답해 주세요.",
            AnswerBlanks = "돌아가서 답하기",
            Send = "답변 제출하기",
            SendWithBlanks = "비워 둔 채로 제출하기",
            Skip = "다른 설문으로 이동",
            NotSent = "답변은 저장되었지만 제출하지 못했습니다. 연구팀에 알려 주세요.",
            Thanks = "감사합니다",
            Finished = "지금은 더 답하실 설문이 없습니다. 이 페이지를 닫으셔도 됩니다.",
            NotYet = "아직 작성 기간이 아닙니다",
            OpensAt = time => $"이 링크를 보관하셨다가 {time} 이후에 다시 열어 주세요.",
            Stopped = "사용할 수 없는 링크입니다",
            StoppedAdvice = "작성하실 설문이 남아 있다면 연구팀에 새 링크를 요청해 주세요.",
            Trouble = "문제가 발생했습니다",
            TroubleAdvice = "앞서 입력하신 답변은 보관되어 있습니다. 1분 뒤에 다시 시도해 주세요.",
            Retry = "다시 시도",
            Help = site => $"도움이 필요하시면 연구팀({site})에 문의해 주세요.",
            Synthetic = "가상 데이터를 사용하는 시연입니다. 실제 답변을 입력하지 마세요.",
            NoWording = "이 시연에는 설문 문구가 없어 각 문항의 주제와 응답 코드만 표시됩니다.",
            Scan = "휴대전화 카메라로 이 코드를 비추면 설문이 열립니다.",
            Keep = time => $"본인만 사용해 주세요. {time}까지 사용할 수 있습니다.",
            Time = time => $"{time.Year}년 {time.Month}월 {time.Day}일 {Kit.Words.Clock(time.TimeOfDay)}",
        },
        new()
        {
            Language = "id",
            Name = "Indonesian",
            Questionnaire = "Kuesioner",
            FormOf = (number, count) => $"Kuesioner {number} dari {count}",
            PageOf = (number, count) => $"Halaman {number} dari {count}",
            Welcome =
                "Tidak ada jawaban yang benar atau salah. Tidak perlu terburu-buru: "
                + "Anda dapat berhenti, lalu melanjutkan dengan tautan yang sama.",
            Sent = "Terima kasih. Jawaban Anda sudah terkirim. Berikut kuesioner selanjutnya.",
            Next = "Lanjut",
            Back = "Kembali",
            Clear = "Hapus jawaban",
            Number = (least, most) => $"Masukkan angka dari {least} sampai {most}.",
            Choose = "Pilih salah satu jawaban ini.",
            Check = "Mohon periksa jawaban yang ditandai.",
            LastStep = "Langkah terakhir",
            Ready = "Siap dikirim",
            AllAnswered = "Anda telah menjawab semua pertanyaan. Setelah dikirim, jawaban tidak dapat diubah di sini.",
            Blanks = count => $"{count} pertanyaan belum dijawab",
            BlanksAdvice =
                "Setiap jawaban membantu penelitian ini. Jika tidak ingin menjawab, Anda boleh mengosongkannya.",
            NoAnswers = "Jawab setidaknya satu pertanyaan untuk mengirim kuesioner ini.",
            AnswerBlanks = "Kembali dan jawab",
            Send = "Kirim jawaban saya",
            SendWithBlanks = "Kirim tanpa melengkapi",
            Skip = "Buka kuesioner lain",
            NotSent = "Jawaban Anda tersimpan, tetapi tidak dapat dikirim. Mohon beri tahu tim peneliti Anda.",
            Thanks = "Terima kasih",
            Finished = "Tidak ada lagi yang perlu dijawab saat ini. Anda boleh menutup halaman ini.",
            NotYet = "Belum waktunya",
            OpensAt = time => $"Simpan tautan ini, dan buka lagi mulai {time}.",
            Stopped = "Tautan ini tidak aktif",
            StoppedAdvice = "Jika masih ada kuesioner yang perlu diisi, mintalah tautan baru kepada tim peneliti Anda.",
            Trouble = "Terjadi gangguan",
            TroubleAdvice = "Jawaban Anda sebelumnya tetap tersimpan. Tunggu satu menit, lalu coba lagi.",
            Retry = "Coba lagi",
            Help = site => $"Perlu bantuan? Hubungi tim peneliti Anda ({site}).",
            Synthetic = "Demonstrasi dengan data sintetis. Jangan masukkan jawaban yang sebenarnya.",
            NoWording =
                "Demo ini tidak memuat teks kuesioner, sehingga hanya topik pertanyaan dan kode "
                + "jawaban yang ditampilkan.",
            Scan = "Arahkan kamera ponsel Anda ke kode ini untuk membuka kuesioner.",
            Keep = time => $"Kode ini hanya untuk Anda, dan berlaku sampai {time}.",
            Time = time =>
                $"{time.Day} {IndonesianMonths[time.Month - 1]} {time.Year} pukul {time.Hour:00}.{time.Minute:00}",
        },
    ];

    public required string Language { get; init; }
    public required string Name { get; init; }
    public required string Questionnaire { get; init; }
    public required Func<int, int, string> FormOf { get; init; }
    public required Func<int, int, string> PageOf { get; init; }
    public required string Welcome { get; init; }
    public required string Sent { get; init; }
    public required string Next { get; init; }
    public required string Back { get; init; }
    public required string Clear { get; init; }
    public required Func<string, string, string> Number { get; init; }
    public required string Choose { get; init; }
    public required string Check { get; init; }
    public required string LastStep { get; init; }
    public required string Ready { get; init; }
    public required string AllAnswered { get; init; }
    public required Func<int, string> Blanks { get; init; }
    public required string BlanksAdvice { get; init; }
    public required string NoAnswers { get; init; }
    public required string AnswerBlanks { get; init; }
    public required string Send { get; init; }
    public required string SendWithBlanks { get; init; }
    public required string Skip { get; init; }
    public required string NotSent { get; init; }
    public required string Thanks { get; init; }
    public required string Finished { get; init; }
    public required string NotYet { get; init; }
    public required Func<string, string> OpensAt { get; init; }
    public required string Stopped { get; init; }
    public required string StoppedAdvice { get; init; }
    public required string Trouble { get; init; }
    public required string TroubleAdvice { get; init; }
    public required string Retry { get; init; }
    public required Func<string, string> Help { get; init; }
    public required string Synthetic { get; init; }
    public required string NoWording { get; init; }
    public required string Scan { get; init; }
    public required Func<string, string> Keep { get; init; }
    public required Func<LocalDateTime, string> Time { get; init; }

    /// <summary>A language as staff read it, or its tag if the pages do not speak it.</summary>
    public static string NameOf(string language) =>
        All.FirstOrDefault(phrases => phrases.Language == language)?.Name ?? language;

    /// <summary>English for a language that has none.</summary>
    public static Phrases In(string language) =>
        All.FirstOrDefault(phrases => phrases.Language == language.Split('-')[0]) ?? All[0];
}
