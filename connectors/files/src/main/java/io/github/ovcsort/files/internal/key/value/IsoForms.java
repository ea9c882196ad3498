package io.github.ovcsort.files.internal.key.value;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The rarer forms of ISO 8601: without dashes and colons, by day of the year or by week, and a month or an hour alone. */
final class IsoForms {
    /** Seven digits alone are more likely a number than a day of the year. */
    private static final Pattern FORM = Pattern.compile("(?!\\d{7}$)(?<year>\\d{4})"
            + "(?:(?<dash>-?)(?<month>\\d\\d)\\k<dash>(?<day>\\d\\d)|-(?<wholeMonth>\\d\\d)$|-?(?<ordinal>\\d{3})"
            + "|-?W(?<week>\\d\\d)(?:-?(?<weekday>\\d)|$))"
            + "(?:[Tt ](?<hour>\\d\\d)(?::?(?<minute>\\d\\d)(?::?(?<second>\\d\\d(?:[.,]\\d+)?))?)?"
            + "(?<offset> ?[-+ZzU].*)?)?");

    private IsoForms() {}

    /**
     * Spells {@code text} as in {@code 2026-03-01T09:30:00Z}, or returns an empty string if it has no such form.
     *
     * @throws java.time.DateTimeException if the year has no such day or week
     */
    static String toUsual(String text) {
        Matcher form = FORM.matcher(text);
        if (!form.matches()) {
            return "";
        }
        return date(form) + "T" + part(form, "hour", "00") + ":" + part(form, "minute", "00") + ":"
                + part(form, "second", "00") + part(form, "offset", "");
    }

    private static String date(Matcher form) {
        String year = form.group("year");
        if (form.group("ordinal") != null) {
            return LocalDate.parse(year + "-" + form.group("ordinal"), DateTimeFormatter.ISO_ORDINAL_DATE)
                    .toString();
        }
        if (form.group("week") != null) {
            String day = year + "-W" + form.group("week") + "-" + part(form, "weekday", "1");
            return LocalDate.parse(day, DateTimeFormatter.ISO_WEEK_DATE).toString();
        }
        return year + "-" + part(form, "month", form.group("wholeMonth")) + "-" + part(form, "day", "01");
    }

    private static String part(Matcher form, String group, String otherwise) {
        return requireNonNullElse(form.group(group), otherwise);
    }
}
