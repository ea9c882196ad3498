package io.github.ovcsort.kafka.internal.value;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The type of a decoded value. Any value may be null. A record's type may contain itself, so types are equal by identity. */
public final class ValueType {
    /** Each kind names the class of its values. */
    public enum Kind {
        /** Always null. */
        NULL,
        BOOLEAN,
        /** An {@code Integer}. */
        INT,
        LONG,
        FLOAT,
        /** A {@code Double}, or a {@code BigDecimal} if JSON has spelt it out. */
        DOUBLE,
        /** A {@code BigDecimal}. The type's precision and scale are what a column should have for it. */
        DECIMAL,
        /** A {@code String}. */
        TEXT,
        /** A {@code byte[]}. */
        BYTES,
        /** A {@code String} of JSON. */
        JSON,
        /** A {@code LocalDate}. */
        DATE,
        /** A {@code LocalTime} of whole microseconds. */
        TIME,
        /** An {@code Instant}. The scale is the number of a second's digits that it may have: 3, 6 or 9. */
        TIMESTAMP,
        /** A time without a zone, as the {@code Instant} that it would be in UTC. */
        LOCAL_TIMESTAMP,
        /** A {@code Duration}. */
        DURATION,
        /** An {@code Object[]} with a value for each field. */
        RECORD,
        /** The same, with only one that is not null. */
        UNION,
        /** A {@code List} of the type of the only field. */
        LIST,
        /** A {@code Map} from the type of the first field to that of the second. */
        MAP
    }

    /**
     * A part of a type.
     *
     * @param aliases what else tells it in other versions of its schema: a former name, or Protobuf's number
     * @param fallback gives its value for records that were written by a version without it
     */
    public record Field(String name, List<String> aliases, ValueType type, Supplier<@Nullable Object> fallback) {
        public Field(String name, ValueType type) {
            this(name, List.of(), type, () -> null);
        }
    }

    /** The deepest nesting of a value. */
    public static final int DEEPEST = 200;

    /** The most digits of a decimal, before its point and after it. */
    public static final int MOST_DIGITS = 1000;

    public final Kind kind;
    public final int precision;
    public final int scale;

    /** Its name, and for a record then those that it had before. */
    public final List<String> names;

    /** Those of a record are added once it exists, before the type is shared. */
    public final List<Field> fields = new ArrayList<>();

    private ValueType(Kind kind, int precision, int scale, List<String> names) {
        this.kind = kind;
        this.precision = precision;
        this.scale = scale;
        this.names = names;
    }

    public static ValueType of(Kind kind) {
        return of(kind, 0, 0);
    }

    public static ValueType of(Kind kind, int precision, int scale) {
        return new ValueType(kind, precision, scale, List.of(kind.name().toLowerCase(Locale.ROOT)));
    }

    public static ValueType record(List<String> names) {
        return new ValueType(Kind.RECORD, 0, 0, names);
    }

    public static ValueType list(ValueType element) {
        return of(Kind.LIST).with("element", element);
    }

    public static ValueType map(ValueType key, ValueType value) {
        return of(Kind.MAP).with("key", key).with("value", value);
    }

    /** For a decimal that brings its own scale. A few bytes could otherwise ask for billions of zeros. */
    public static BigDecimal decimal(BigInteger unscaled, int scale) {
        if (scale > MOST_DIGITS || scale < -MOST_DIGITS || unscaled.bitLength() > 4 * MOST_DIGITS) {
            throw new ArithmeticException("a decimal in it has over " + MOST_DIGITS + " digits");
        }
        return new BigDecimal(unscaled, scale);
    }

    /** The index of the branch that a union's value has. */
    public static int branchOf(@Nullable Object[] branches) {
        int branch = 0;
        while (branch < branches.length - 1 && branches[branch] == null) {
            branch++;
        }
        return branch;
    }

    /** Adds a field, and returns this type. */
    public ValueType with(String name, ValueType type) {
        fields.add(new Field(name, type));
        return this;
    }

    public ValueType typeOf(int field) {
        return fields.get(field).type();
    }

    public String name() {
        return names.get(0);
    }
}
