package io.github.ovcsort.files.internal.key;

import static java.util.Objects.requireNonNull;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.key.ColumnEncoder.Role;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey.ValueType;
import io.github.ovcsort.files.internal.key.syntax.KeyPlan;
import io.github.ovcsort.files.internal.key.value.KeyRules;
import io.github.ovcsort.files.internal.scan.Findings;
import io.github.ovcsort.files.internal.scan.Findings.Fact;
import io.github.ovcsort.files.internal.scan.JsonScanner;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.files.internal.scan.TextDecoder;
import io.github.ovcsort.internal.bytes.OptionException;
import io.github.ovcsort.internal.bytes.Texts;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The keys of one sort, over all its inputs. It remembers what it has seen, and belongs to one thread at a time. */
public final class Keys {
    private final ColumnEncoder[] encoders;
    private final KeyPlan plan;
    private final Consumer<String> notices;
    private final JsonKeys.Fields fields;
    private final Fact<Long> neverSeen;

    /** {@code findings} is where it remembers. */
    public Keys(List<ColumnKey> keys, KeyRules rules, Consumer<String> notices, Findings findings) {
        this(KeyPlan.of(keys), rules, notices, findings);
    }

    public Keys(KeyPlan plan, KeyRules rules, Consumer<String> notices, Findings findings) {
        List<ColumnKey> keys = plan.keys();
        if (keys.size() > JsonScanner.MOST_PATHS) {
            throw new OptionException("There are " + keys.size() + " keys, and the limit is " + JsonScanner.MOST_PATHS
                    + ". With no key at all, the whole row is compared.");
        }
        this.plan = plan;
        this.notices = notices;
        this.neverSeen = findings.fact(-1L);
        this.fields = new JsonKeys.Fields(findings);
        this.encoders = new ColumnEncoder[keys.size()];
        for (int i = 0; i < encoders.length; i++) {
            Role role = i >= plan.compared() ? Role.MEASURE : plan.matching() ? Role.MATCH : Role.ORDER;
            encoders[i] =
                    new ColumnEncoder(keys.get(i), role, rules, plan.ordering().locale(), notices, findings);
        }
    }

    public Consumer<String> notices() {
        return notices;
    }

    public KeyPlan plan() {
        return plan;
    }

    /** One for each key of the plan. */
    public ColumnEncoder[] encoders() {
        return encoders;
    }

    /** A bit for each key that no plain line has had so far. */
    public Fact<Long> neverSeen() {
        return neverSeen;
    }

    /** Keys for JSON values from anywhere: {@code values} gives the current one, and the decoder knows its place. */
    public RowKeys ofJson(Supplier<Span> values, TextDecoder decoder) {
        return new JsonKeys(values, decoder, encoders, plan, fields);
    }

    /** To be called after the last of some plain lines. A field that none of them has is most likely a mistake. */
    public void checkFields(String input) {
        for (int i = 0; i < encoders.length; i++) {
            ColumnKey key = encoders[i].key;
            if ((neverSeen.get() & (1L << i)) == 0
                    || requireNonNull(key.field()).isWholeLine()) {
                continue;
            }
            String remedy = " The input is read as lines: check " + OptionName.FIELD_SEPARATOR + ", or pass "
                    + OptionName.FORMAT_WITH_NAMES + ".";
            if (key.type() == ValueType.LETTERS) {
                notices.accept(input + ": the key " + Texts.quote(key.column()) + " is empty in every line." + remedy);
            } else if (!plan.ordering().hasSeparator()) {
                throw new FileException(
                        input + ": there is no column " + encoders[i].column() + " in any line." + remedy);
            }
        }
    }

    /** Fails if a field of JSON has one type here and another in the rows that these are to match, since none would. */
    public void requireSameKinds(String input, Keys other, String otherInput) {
        for (int i = 0; i < encoders.length; i++) {
            encoders[i].requireSameKind(input, other.encoders[i], otherInput);
        }
    }

    /** To be called after the last row. Gives the notices that are due, and fails if no JSON row had some field. */
    public void finish() {
        fields.requireAll(encoders);
        for (ColumnEncoder encoder : encoders) {
            encoder.finish();
        }
    }
}
