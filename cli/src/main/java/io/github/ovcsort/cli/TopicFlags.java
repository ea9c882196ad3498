package io.github.ovcsort.cli;

import io.github.ovcsort.cli.Flags.Flag;
import io.github.ovcsort.files.Lines;
import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.io.IoErrors;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.ExportManifest;
import io.github.ovcsort.kafka.TopicSnapshot;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import reactor.core.publisher.Mono;

/** The cluster, the topic and the part of it to read. */
final class TopicFlags {
    private static final int LARGEST_CONFIG = Sizes.MIB;
    /** With fewer digits, a number is likelier to be seconds or a date than milliseconds before 1973. */
    private static final String EPOCH_MILLIS = "0|\\d{12,14}";

    private final Flag<String> servers;
    private final Flag<String> topic;
    private final Flag<Path> config;
    private final Flag<List<String>> partitions;
    private final Flag<String> from;
    private final Flag<String> to;
    private final Flag<Path> after;
    private final Flag<String> timeout;

    TopicFlags(Flags flags) {
        servers = flags.value(String.class, "HOST:PORT", "A broker, or several with commas.", "--bootstrap-server");
        topic = flags.value(String.class, "NAME", "The topic.", "--topic");
        config = flags.value(Path.class, "FILE", "A client's properties, as for TLS and SASL.", "--command-config");
        timeout =
                flags.value(String.class, "DURATION", "The longest wait for the brokers. 60s by default.", "--timeout");
        partitions = flags.values(String.class, "N", "Only this partition. Repeat it, or use commas.", "--partition");
        from = flags.value(String.class, "TIME", "Only records from this time on.", "--from");
        to = flags.value(String.class, "TIME", "Only records before this time.", "--to");
        after = flags.value(Path.class, "MANIFEST", "Only records that have come since that export.", "--after");
    }

    /** {@code zone} is that of times without an offset. */
    TopicSnapshot toSnapshot(ZoneId zone) {
        Path file = config.get();
        Map<String, String> settings = file == null ? new HashMap<>() : load(file);
        String addresses = servers.or(settings.getOrDefault("bootstrap.servers", ""));
        String name = topic.get();
        if (name == null || addresses.isBlank()) {
            throw new IllegalArgumentException("export needs --bootstrap-server HOST:PORT and --topic NAME.");
        }
        settings.put("bootstrap.servers", addresses);
        TopicSnapshot snapshot = TopicSnapshot.of(settings, name);
        snapshot = partitions.get() == null ? snapshot : snapshot.partitions(numbers(partitions.or(List.of())));
        snapshot = from.get() == null ? snapshot : snapshot.from(timeOf("--from", from.or(""), zone));
        snapshot = to.get() == null ? snapshot : snapshot.to(timeOf("--to", to.or(""), zone));
        Path earlier = after.get();
        snapshot = earlier == null ? snapshot : snapshot.after(ExportManifest.read(earlier));
        return timeout.get() == null ? snapshot : snapshot.timeout(durationOf(timeout.or("")));
    }

    /** No message quotes the file, which holds passwords. */
    private static Map<String, String> load(Path file) {
        String name = Texts.escape(file.toString());
        Properties properties = new Properties();
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(LARGEST_CONFIG);
            if (in.read() >= 0) {
                throw new FileException(name + " is over " + Sizes.format(LARGEST_CONFIG)
                        + ". Give --command-config a file of properties.");
            }
            properties.load(new StringReader(textOf(bytes, name)));
        } catch (IOException e) {
            throw IoErrors.reading(name, e);
        } catch (IllegalArgumentException e) {
            throw new FileException(
                    name + " has a backslash and a \"u\" that start no escape. Write each backslash twice.");
        }
        Map<String, String> settings = new HashMap<>();
        properties.stringPropertyNames().forEach(key -> settings.put(key, properties.getProperty(key)));
        return settings;
    }

    private static int[] numbers(List<String> lists) {
        String all = String.join(",", lists).replace(" ", "");
        try {
            return Stream.of(all.split(",", -1)).mapToInt(Integer::parseInt).toArray();
        } catch (NumberFormatException e) {
            throw Flags.badValue("--partition", all, "Give numbers such as 0,3.");
        }
    }

    static Instant timeOf(String flag, String given, ZoneId zone) {
        String text = given.strip().replaceFirst("^(\\S{10}) ", "$1T");
        try {
            if (text.matches(EPOCH_MILLIS)) {
                return Instant.ofEpochMilli(Long.parseLong(text));
            }
            if (!text.contains(":")) {
                return LocalDate.parse(text).atStartOfDay(zone).toInstant();
            }
            TemporalAccessor time =
                    DateTimeFormatter.ISO_DATE_TIME.parseBest(text, ZonedDateTime::from, LocalDateTime::from);
            return time instanceof LocalDateTime local ? local.atZone(zone).toInstant() : Instant.from(time);
        } catch (DateTimeException e) {
            throw Flags.badValue(
                    flag, given, "Give 2026-03-01, 2026-03-01T09:30Z, or epoch milliseconds (not seconds).");
        }
    }

    private static Duration durationOf(String given) {
        Matcher amount = Pattern.compile("(\\d{1,9}) ?(ms|s|m|h)").matcher(given.strip());
        if (!amount.matches()) {
            throw Flags.badValue("--timeout", given, "Give a number and a unit, such as 500ms, 30s, 5m or 1h.");
        }
        long count = Long.parseLong(amount.group(1));
        return switch (amount.group(2)) {
            case "ms" -> Duration.ofMillis(count);
            case "s" -> Duration.ofSeconds(count);
            case "m" -> Duration.ofMinutes(count);
            default -> Duration.ofHours(count);
        };
    }

    /** The reader's own error would quote a line, which may hold a password. */
    private static String textOf(byte[] bytes, String name) {
        try {
            return String.join(
                    "\n", Lines.decode(Mono.just(ByteBuffer.wrap(bytes))).toIterable());
        } catch (FileException e) {
            throw new FileException(name + " is not UTF-8. Save it as that, or write each other letter as \\uXXXX.");
        }
    }
}
