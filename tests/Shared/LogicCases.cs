namespace QorTrial.Testing;

/// <summary>Expressions with the values that the server and the page's script must both give.</summary>
internal static class LogicCases
{
    public const string Now = "2024-03-15T10:30:20";

    /// <summary>What each reference reads. Any other, such as <c>[blank]</c>, is blank.</summary>
    public static readonly Dictionary<string, string> Values = new()
    {
        ["[zero]"] = "0",
        ["[two]"] = "2",
        ["[comma]"] = "1,54",
        ["[code]"] = "01",
        ["[word]"] = "Nausea",
        ["[box(-1)]"] = "1",
        ["[box(1.5)]"] = "0",
        ["[base][two][last-instance]"] = "7",
        ["[date]"] = "2024-03-05",
        ["[month]"] = "2024-03",
        ["[year]"] = "2024",
        ["[stamp]"] = "2024-03-05T09:30",
        ["[long]"] = new string('a', 40_000),
    };

    public static IEnumerable<(string Expression, string Expected)> All =>
        Table
            .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split('→', StringSplitOptions.TrimEntries))
            .Select(parts => (parts[0], parts[1]));

    // The values of roots, powers and logarithms are those of Python's math module.
    private const string Table = """
        0.1 + 0.2 → 0.3
        0.1 + 0.2 = 0.3 → 1
        1 + 2 * 3 - 4 / 8 → 6.5
        10 - 3 - 2 → 5
        .5 + 1. + 1.50 → 3
        2 ^ 3 ^ 2 → 512
        -2 ^ 2 → -4
        (-2) ^ 3 → -8
        2 ^ -2 → 0.25
        2 * -+-3 → 6
        0 ^ 0 → 1
        0 ^ -1 →
        (-8) ^ 0.5 →
        70 ^ 0.425 → 6.0836842697281
        1 / 3 → 0.33333333333333
        2 / 3 * 10 ^ 20 → 66666666666667000000
        1 / 3 * 3 = 1 → 1
        1 / 3 * 3 - 1 → 0
        rounddown(1 / 3 * 3) → 1
        0 * -1 → 0
        1 / 0 →
        10 ^ 29 →
        79228162514264337593543950335 + 1 →
        [comma] * 2 → 3.08
        [code] → 01
        [code] + 1 → 2
        [word] + 1 →
        [base][two][last-instance] + [two:value] → 9

        [blank] + 1 →
        [blank] * 0 →
        -[blank] →
        [blank] ^ 0 →
        [blank] = '' → 1
        [blank] = 0 → 0
        [blank] = '0' → 0
        [zero] = '' → 0
        [blank] <> 0 → 1
        [blank] != [blank] → 0
        [blank] < 1 or [blank] <= 1 or [blank] > -1 or [blank] >= [blank] → 0
        ![blank] → 1
        [blank] and 1 → 0
        if([blank], 'a', 'b') → b
        isblankormissingcode([blank]) → 1
        isblankormissingcode([zero]) → 0

        '1' = 1 → 1
        [two] == "2.0" → 1
        '10' > '9' → 1
        [word] = 'nausea' → 0
        [word] > 5 or [word] <= 5 → 0
        'a' < 'b' → 1
        [word] = ‘Nausea’ AND [word] = “Nausea” → 1
        1 or 0 and 0 → 1
        (1 || 0) && 0 → 0
        5 Or 0 → 1
        1=1and[two]=2 → 1
        !(1 = 2) → 1
        TRUE + true + false → 2
        [box(-1)] and ![box(1.5)] → 1
        1 + 1 # and 0 → 2
        '#//' // a comment → #//
        IF([two] > 1, if([two] > 2, 'many', 'two'), 'few') → two

        sum(1, [blank], '2', [word]) → 3
        sum([blank], '') →
        mean(1, [blank], 2) → 1.5
        mean([blank]) →
        min(3, [blank], 2) → 2
        max(-3, [blank], -2) → -2
        median(10, 1, [blank], 9) → 9
        median(4, 1, 3, 2) → 2.5
        stdev(2, 4, 4, 4, 5, 5, 7, 9, [blank]) → 2.1380899352994
        stdev(2, [blank]) →
        round(31.25, 1) → 31.3
        round(1.005, 2) → 1.01
        round(-2.5) → -3
        round(-0.4) → 0
        round(1250, -2) → 1300
        round([blank], 1) →
        round(1.5, [blank]) →
        rounddown(1.99, 1) → 1.9
        rounddown(-1.1) → -2
        roundup(1.01) → 2
        roundup(-1.9) → -1
        abs(-1.5) → 1.5
        abs([blank]) →
        sqrt(16) = 4 → 1
        sqrt(2) → 1.4142135623731
        sqrt(0) → 0
        sqrt(-1) →
        exponential(1) → 2.718281828459
        exponential(-3) → 0.049787068367864
        exponential(100) →
        log(10) → 2.302585092994
        log(10, 'e') → 2.302585092994
        log(1) → 0
        rounddown(log(1000, 10)) → 3
        log(0) →
        log(5, 1) →
        log(5, [blank]) →
        mod(7.5, 2) → 1.5
        mod(-7, 2) → -1
        mod(7, 0) →
        isnumber([comma]) → 1
        isnumber([word]) or isnumber([blank]) or isnumber([date]) → 0
        isinteger('-2.0') → 1
        isinteger(2.5) or isinteger([blank]) → 0

        datediff([date], '2024-02-28', 'd') → 6
        datediff([date], '2024-02-28', 'd', true) → -6
        datediff([date], '2024-02-28', 'd', 'mdy') → 6
        datediff([date], '2024-02-28', 'd', 'dmy', 'true') → -6
        datediff([date], '2024-02-28', 'd', 'ymd', false) → 6
        datediff('2023-03-05', [date], 'y') → 1.0020739645578
        datediff('2024-02-05', [date], 'M') → 0.9526938239159
        datediff([date], [stamp], 'h') → 9.5
        datediff([stamp], '2024-03-05 09:31:05', 's') → 65
        datediff('09:30', '08:00', 'm', true) → -90
        datediff('09:30', [stamp], 'm') →
        datediff([date], 'today', 'd') → 10
        datediff('today', 'now', 's') → 37820
        datediff([date], [blank], 'd') →
        datediff([month], [date], 'y') →
        datediff('2023-02-29', [date], 'd') →
        datediff([date], [date], [word]) →
        dateadd([date], -5, 'd') → 2024-02-29
        dateadd([date], 1, 'y') → 2025-03-05
        dateadd([date], 36, 'h') → 2024-03-06
        dateadd('1960-01-01', -1, 's') → 1959-12-31
        dateadd([stamp], 15, 'h') → 2024-03-06T00:30
        dateadd('2024-03-05 09:30:10', 1, 'm') → 2024-03-05T09:31:10
        dateadd('today', 1, 'd') → 2024-03-16
        dateadd([month], 1, 'd') →
        dateadd([date], [blank], 'd') →
        dateadd([date], 10 ^ 20, 'd') →
        age_at_date('2000-03-05', [date]) → 24
        age_at_date('2000-03-06', [date]) → 23
        age_at_date('2000-02-29', '2023-02-28') → 22
        age_at_date('2000-02-29', '2023-03-01') → 23
        age_at_date('2000-01-01', '2024-07-02', true) → 24.5
        age_at_date('today', [date]) →
        age_at_date([year], [date]) →
        concat_ws('/', day([stamp]), month([stamp]), year([stamp])) → 5/3/2024
        concat_ws('/', day([month]), month([month]), year([month])) → 3/2024
        concat_ws('/', day([year]), month([year]), year([year])) → 2024
        year('09:30') →
        [date] < '2024-11-01' → 1
        [month] <= [date] and [month] >= [date] and [year] <= [date] and [year] >= [date] → 1
        [month] < [date] or [month] > [date] or [year] < [month] or [month] = [date] → 0
        [date] <= [stamp] and [date] >= [stamp] and !([date] < [stamp]) → 1
        [month] < '2024-04-01' and [year] > '2023-12' → 1
        [stamp] = '2024-03-05 09:30:00' → 1
        '09:30' < '09:30:01' → 1
        [date] < 'today' and [year] <= 'today' and [stamp] < 'now' and '2024-03-15' = 'today' → 1

        contains([word], 'AUS') → 1
        contains([blank], 'a') or contains([word], [blank]) → 0
        not_contain([word], 'x') → 1
        not_contain([word], 'n') → 0
        starts_with([word], 'nau') and !starts_with([word], 'sea') → 1
        ends_with([word], 'SEA') and !ends_with([word], 'nau') → 1
        find('U', [word]) → 3
        find('x', [word]) → 0
        left([word], 3) → Nau
        left([word], [blank]) →
        right([word], 3) → sea
        right([word], 30) → Nausea
        mid([word], 2, 3) → aus
        mid([word], 0, 3) →
        length([blank]) → 0
        length('a😀') → 2
        left('😀a', 1) → 😀
        concat('<', trim('  a b '), '>') → <a b>
        upper('Straße é') → STRAßE É
        lower('ΟΔΟΣ É') → οδοσ é
        replace_text('a-A-a', 'a', '$&') → $&-A-$&
        replace_text([word], '', 'x') → Nausea
        concat([word], [blank], 2 / 3) → Nausea0.66666666666667
        concat([blank]) →
        concat_ws(', ', 'a', [blank], 'b') → a, b
        length(concat([long], 'a')) → 40001
        concat([long], [long]) →
        replace_text([long], 'a', [long]) →
        """;
}
