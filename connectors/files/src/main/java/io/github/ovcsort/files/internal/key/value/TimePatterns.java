package io.github.ovcsort.files.internal.key.value;

import io.github.ovcsort.files.internal.io.OptionName;
import java.util.List;

/** Works out the pattern to advise for a time that is not ISO 8601. */
public final class TimePatterns {
    private static final String MONTH = "(?i)\\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)";

    private TimePatterns() {}

    /** The option that would read {@code text}, or both if its day and month could change places. */
    public static String adviceFor(String text) {
        String shape = text.replaceFirst(MONTH + "[a-z]+", "MMMM")
                .replaceFirst(MONTH, "MMM")
                .replaceFirst("(?i)^(mon|tue|wed|thu|fri|sat|sun)\\b", "EEE")
                .replaceFirst("(?i)\\d?\\d:\\d\\d(.*?)[ap]m$", "h:mm$1a")
                .replaceFirst("\\d?\\d:\\d\\d", "H:mm")
                .replaceFirst(":\\d\\d", ":ss")
                .replaceFirst("\\d{4}", "yyyy");
        List<String> orders = shape.contains("MMM")
                ? List.of("d yy")
                : shape.startsWith("y") ? List.of("M d") : List.of("d M yy", "M d yy");
        List<String> advice = orders.stream()
                .map(order -> fill(shape, order))
                .distinct()
                .filter(pattern -> fits(pattern, text))
                .map(OptionName.TIME_FORMAT::withText)
                .toList();
        return switch (advice.size()) {
            case 0 -> OptionName.TIME_FORMAT.with("PATTERN");
            case 1 -> advice.get(0);
            default -> advice.get(0) + " if the day comes first, or " + advice.get(1) + " if the month does";
        };
    }

    private static String fill(String shape, String fields) {
        for (String field : fields.split(" ", -1)) {
            shape = shape.replaceFirst("\\d+", field);
        }
        return shape;
    }

    private static boolean fits(String pattern, String text) {
        try {
            return TimeFormat.of(pattern).parse(text, null) != null;
        } catch (IllegalArgumentException noPattern) {
            return false;
        }
    }
}
