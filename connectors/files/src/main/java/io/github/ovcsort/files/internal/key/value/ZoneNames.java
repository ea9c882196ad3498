package io.github.ovcsort.files.internal.key.value;

import io.github.ovcsort.files.internal.io.OptionName;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The offsets that abbreviations such as EDT stand for. The JDK reads one as a region instead, which loses the
 * difference between EDT and EST, and which region that is depends on its version.
 */
final class ZoneNames {
    /** If a name has several meanings, a {@code --zone} among the {@code regions} chooses this one. */
    private record Meaning(ZoneOffset offset, List<String> regions) {
        boolean isChosenBy(ZoneId zone) {
            return zone.normalized().equals(offset)
                    || regions.stream().anyMatch(id -> ZoneId.of(id).getRules().equals(zone.getRules()));
        }
    }

    private static final String NORTH_AMERICA = "America/Chicago America/New_York America/Denver America/Los_Angeles"
            + " America/Phoenix America/Halifax America/Toronto America/Winnipeg America/Vancouver"
            + " America/Mexico_City America/Puerto_Rico";

    private static final String TABLE = """
            WET +00, WEST +01, CET +01, CEST +02, MET +01, MEST +02, EET +02, EEST +03, MSK +03, IDT +03,
            WAT +01, CAT +02, SAST +02, EAT +03, PKT +05, WIB +07, WITA +08, WIT +09, HKT +08, SGT +08, JST +09, KST +09,
            AWST +08, ACST +09:30, ACDT +10:30, AEST +10, AEDT +11, NZST +12, NZDT +13, BRT -03, BRST -02,
            NST -03:30, NDT -02:30, ADT -03, EST -05, EDT -04, MST -07, MDT -06, PDT -07,
            AKST -09, AKDT -08, HST -10, HDT -09, HAST -10, HADT -09,
            AST -04 *, AST +03 Asia/Riyadh Asia/Baghdad Asia/Qatar,
            CST -06 *, CST +08 Asia/Shanghai Asia/Taipei Asia/Macau, CST -05 America/Havana,
            CDT -05 *, CDT -04 America/Havana,
            PST -08 *, PST +08 Asia/Manila,
            BST +01 Europe/London, BST +06 Asia/Dhaka, BST +11 Pacific/Bougainville,
            IST +05:30 Asia/Kolkata Asia/Colombo, IST +01 Europe/Dublin, IST +02 Asia/Jerusalem,
            GST +04 Asia/Dubai, GST -02 Atlantic/South_Georgia,
            AMT -04 America/Manaus, AMT +04 Asia/Yerevan,
            SST -11 Pacific/Pago_Pago, SST +08 Asia/Singapore""";

    private static final Pattern WORD = Pattern.compile("(?<![\\p{L}/_])[A-Za-z]{3,4}(?![\\p{L}/_])");
    private static final Map<String, List<Meaning>> MEANINGS = new HashMap<>();

    static {
        for (String entry : TABLE.replace("*", NORTH_AMERICA).split(",\\s", -1)) {
            List<String> words = List.of(entry.split(" ", -1));
            MEANINGS.computeIfAbsent(words.get(0), name -> new ArrayList<>())
                    .add(new Meaning(ZoneOffset.of(words.get(1)), words.subList(2, words.size())));
        }
    }

    private ZoneNames() {}

    /** The first known abbreviation in {@code text}, or null. */
    static @Nullable MatchResult find(String text) {
        for (Matcher word = WORD.matcher(text); word.find(); ) {
            if (!meanings(word).isEmpty()) {
                return word;
            }
        }
        return null;
    }

    /** Returns null if the name has several meanings, and {@code zone} chooses none of them. */
    static @Nullable ZoneOffset offsetOf(MatchResult name, @Nullable ZoneId zone) {
        List<Meaning> meanings = meanings(name);
        for (Meaning meaning : meanings) {
            if (meanings.size() == 1 || (zone != null && meaning.isChosenBy(zone))) {
                return meaning.offset();
            }
        }
        return null;
    }

    /** The zones that would settle a name with several meanings. */
    static String choices(MatchResult name) {
        return meanings(name).stream()
                .map(meaning -> zone(meaning.regions().get(0).toString()) + " for " + meaning.offset())
                .collect(Collectors.joining(", or "));
    }

    private static String zone(String id) {
        return OptionName.ZONE.with(id, "ZoneId.of(" + OptionName.literal(id) + ")");
    }

    private static List<Meaning> meanings(MatchResult name) {
        return MEANINGS.getOrDefault(name.group().toUpperCase(Locale.ROOT), List.of());
    }
}
