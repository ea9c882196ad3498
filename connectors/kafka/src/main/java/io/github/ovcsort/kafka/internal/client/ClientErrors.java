package io.github.ovcsort.kafka.internal.client;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.github.ovcsort.files.internal.io.IoErrors;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidTopicException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Words the failures of Kafka's clients, and keeps secrets out of them. */
public final class ClientErrors {
    private static final int LONGEST_CHAIN = 20;
    private static final String ADD_JAR = "Add its jar to the class path (the launcher takes OVC_SORT_CLASSPATH).";

    private final TopicAddress address;
    private final String topic;
    private final String servers;

    public ClientErrors(TopicAddress address) {
        this.address = address;
        this.topic = "topic " + Texts.quote(address.name());
        this.servers = Texts.escape(address.config().servers());
    }

    public TopicException unknownTopic() {
        return new TopicException("There is no " + topic + " at " + servers + ". Check its name and the cluster.");
    }

    public TopicException unknownPartition(int partition, int count) {
        return new TopicException(
                "There is no partition " + partition + " in " + topic + ". Choose from 0 to " + (count - 1) + ".");
    }

    public TopicException noOffsets(int partition) {
        return new TopicException("The brokers at " + servers + " gave no offsets for partition " + partition + " of "
                + topic + ", so the snapshot would not be whole. Check that it has a leader, and start again.");
    }

    public TopicException replaced() {
        return new TopicException("The " + topic + " was deleted while it was being read, so the snapshot is not whole."
                + " If it has been created anew, start again.");
    }

    public TopicException otherThanCheckpoint(String id, String savedId) {
        return new TopicException("The " + topic + " at " + servers + " has the id " + id + ", and the checkpoint has "
                + savedId + ": it has been created anew, or this is another cluster." + startAfresh());
    }

    public TopicException deletedSinceCheckpoint(int partition, long offset) {
        return new TopicException(address.place(partition, offset) + ": the checkpoint goes on here, but the records"
                + " have been deleted, by retention or by request." + startAfresh());
    }

    public TopicException cutBackSinceCheckpoint(int partition, long end) {
        return new TopicException(address.place(partition, end) + ": the checkpoint reads up to here, but the log has"
                + " since been cut back to an earlier offset." + startAfresh());
    }

    public TopicException outrun(int partition, long offset, long behind) {
        return new TopicException(address.place(partition, offset) + ": reading is " + Sizes.count(behind)
                + " offsets behind the producers, and has not gained on them for " + timeout()
                + ". Compaction can move a key past any fixed end, so the snapshot must reach the end of the log."
                + " Read fewer partitions at a time (" + ExportOption.PARTITIONS + "), or when less is being written.");
    }

    public TopicException stalled(int partition, long offset) {
        return new TopicException(address.place(partition, offset) + ": nothing came for " + timeout()
                + ". Check that the partition's broker is up and the topic still exists, or raise the timeout.");
    }

    /** A client without TLS takes a broker's TLS alert for the length of an answer, of over 300 MB. */
    public TopicException hugeAnswer(OutOfMemoryError failure) {
        return new TopicException("The first answer from " + servers + " did not fit in the heap, as happens when the"
                + " port expects TLS or is not Kafka's. Check the port and " + security() + ". (" + failure + ")");
    }

    /** Null unless the failure comes of a class or of native code that could not be loaded. */
    public @Nullable TopicException missingCode(Throwable failure) {
        for (Throwable cause : chainOf(failure)) {
            if (cause instanceof Error && !(cause instanceof VirtualMachineError)) {
                String origin = cause + Arrays.toString(cause.getStackTrace());
                String library =
                        origin.contains("xerial.snappy") ? "Snappy" : origin.contains("luben.zstd") ? "zstd" : null;
                if (library != null && !(cause.getCause() instanceof ClassNotFoundException)) {
                    return new TopicException(
                            "Cannot unpack the records of " + topic + ": " + IoErrors.nativeCode(library) + ".",
                            failure);
                }
            }
            if (cause instanceof NoClassDefFoundError && cause.getCause() instanceof ClassNotFoundException missing) {
                return new TopicException("Kafka's client needs the class " + Texts.escape(messageOf(missing))
                        + " to read " + topic + ". " + ADD_JAR);
            }
        }
        return null;
    }

    private static List<Throwable> chainOf(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(LONGEST_CHAIN)
                .toList();
    }

    public TopicException explain(KafkaException failure) {
        TopicException missing = missingCode(failure);
        if (missing != null) {
            return missing;
        }
        List<Throwable> chain = chainOf(failure);
        String said = chain.stream().map(ClientErrors::messageOf).distinct().collect(joining(": "));
        if (address.config().has("sasl.jaas.config") && chain.stream().anyMatch(ClientErrors::isAboutJaas)) {
            // The parser quotes the token that it stopped at, which can be any part of a password.
            return new TopicException(
                    "sasl.jaas.config is malformed, or names a login module that is missing. Write it as"
                            + " MODULE required username=\"NAME\" password=\"PASSWORD\"; on one line, with quotes inside a value escaped."
                            + " For a module of your own: " + ADD_JAR);
        }
        String safe = address.config().hideSecrets(said);
        return new TopicException(
                describe(failure, Texts.escape(safe).replaceFirst("\\.$", "")), safe.equals(said) ? failure : null);
    }

    private String describe(KafkaException failure, String said) {
        if (failure instanceof OffsetOutOfRangeException lost) {
            var first = Collections.min(
                    lost.offsetOutOfRangePartitions().entrySet(),
                    Comparator.comparingInt(each -> each.getKey().partition()));
            return address.place(first.getKey().partition(), first.getValue())
                    + (failure instanceof LogTruncationException
                            ? ": the log was cut back, after a change of leader, while it was being read. Start again."
                            : ": the records were deleted, by retention or by request, before they could be read."
                                    + " Start again, with a later start (" + ExportOption.FROM
                                    + ") or a longer retention.");
        }
        if (failure instanceof TimeoutException) {
            return "No broker at " + servers + " answered about " + topic + " within " + timeout()
                    + ". Check the address, the brokers' advertised listeners and " + security()
                    + ", or raise the timeout.";
        }
        if (failure instanceof AuthenticationException) {
            return "Cannot log in at " + servers + ": " + said + ". Check " + security() + ".";
        }
        if (failure instanceof AuthorizationException) {
            return "This user may not read " + topic + ". Grant it Read on the topic, or log in as another.";
        }
        if (failure instanceof InvalidTopicException) {
            return "No topic can be named " + Texts.quote(address.name())
                    + ". A name has up to 249 ASCII letters, digits, '.', '_' and '-'.";
        }
        return "Cannot read " + topic + " at " + servers + ": " + said + "."
                + (said.contains("could not be found") ? " " + ADD_JAR : "");
    }

    private static boolean isAboutJaas(Throwable failure) {
        String message = messageOf(failure);
        return message.contains("JAAS") || message.contains("LoginModule");
    }

    private static String messageOf(Throwable failure) {
        return requireNonNullElse(failure.getMessage(), failure.getClass().getSimpleName());
    }

    private String timeout() {
        long millis = address.timeout().toMillis();
        return millis % 1000 == 0 ? millis / 1000 + " s" : millis + " ms";
    }

    private static String security() {
        return "the client's TLS and SASL settings (" + ExportOption.CLIENT_CONFIG + ")";
    }

    private static String startAfresh() {
        return " To start afresh, delete ovc-sort.checkpoint in the directory of " + OptionName.RESUME + ".";
    }
}
