package io.github.ovcsort.kafka.internal.schema;

import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import io.github.ovcsort.kafka.internal.value.KeyPath;
import io.github.ovcsort.kafka.internal.value.KeyView;
import io.github.ovcsort.kafka.internal.value.KeyView.End;
import io.github.ovcsort.kafka.internal.value.KeyView.Step;
import io.github.ovcsort.kafka.internal.value.ValueType.Field;
import io.github.ovcsort.kafka.internal.value.ValueType.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The keys of an export whose values have schemas. A value's keys are made from its own version alone, since later ones
 * are not known yet. So the versions are compared at the end, and if they read a key differently, the export stops.
 */
public final class SchemaKeys {
    private static final String EXPORT_APART =
            "Export them apart, with " + ExportOption.FROM + " and " + ExportOption.TO;

    private final List<KeyPath> keys;
    private final Map<ValueSchema, KeyView> views = new ConcurrentHashMap<>();

    public SchemaKeys(List<KeyPath> keys) {
        this.keys = keys;
    }

    /** Writes the JSON that the value's keys are to be read from. Any thread may call it. */
    public void write(DecodedValue value, ByteSink sink) {
        value.writeKeys(viewOf(value.schema()), sink);
    }

    private KeyView viewOf(ValueSchema schema) {
        return views.computeIfAbsent(schema, each -> new KeyView(each.type(), keys));
    }

    /**
     * Fails if two versions read some key differently.
     *
     * @param withDefaults whether the output gives a value the default of a field that its version lacks
     */
    public void requireOneOrder(List<ValueSchema> inUse, boolean withDefaults) {
        for (ValueSchema one : inUse) {
            for (ValueSchema other : inUse) {
                String both =
                        "The values of " + one.label() + " and " + other.label() + " cannot be put in one order: ";
                for (End end : viewOf(one).ends) {
                    viewOf(other).ends.forEach(otherEnd -> compare(end, otherEnd, both));
                }
                for (Step step : viewOf(one).steps) {
                    viewOf(other).steps.forEach(otherStep -> compare(step, otherStep, withDefaults, both));
                }
            }
        }
    }

    private static void compare(End one, End other, String both) {
        Kind kind = one.type().kind;
        Kind otherKind = other.type().kind;
        if (one.key().equals(other.key())
                && one.key().untyped()
                && KeyView.RECAST.contains(kind)
                && otherKind != kind
                && otherKind != Kind.NULL) {
            throw new TopicException(both + Texts.quote(one.key().column()) + " has the type "
                    + one.type().name()
                    + " in the first, and " + Texts.escape(other.type().name()) + " in the second. " + EXPORT_APART
                    + ", or give the key a type.");
        }
    }

    private static void compare(Step found, Step lacking, boolean withDefaults, String both) {
        Field field = found.field();
        if (field == null
                || lacking.field() != null
                || !found.key().equals(lacking.key())
                || found.depth() != lacking.depth()
                || Collections.disjoint(found.record().names, lacking.record().names)) {
            return;
        }
        List<String> identities = new ArrayList<>(field.aliases());
        identities.add(field.name());
        for (Field former : lacking.record().fields) {
            for (String alias : identities) {
                if (former.name().equals(alias) || former.aliases().contains(alias)) {
                    throw new TopicException(both + "the first calls " + Texts.quote(field.name())
                            + " what the second calls " + Texts.quote(former.name()) + ". Both know it by "
                            + Texts.quote(alias) + ", so pass " + OptionName.KEY.withText(renamed(found, alias)) + ".");
                }
            }
        }
        if (withDefaults && field.fallback().get() != null) {
            throw new TopicException(both + "the second lacks " + Texts.quote(field.name())
                    + ", so its rows would be sorted as null and written with the default. " + EXPORT_APART
                    + ", or to JSON Lines.");
        }
    }

    private static String renamed(Step step, String name) {
        if (!step.key().isPointer()) {
            return name;
        }
        List<String> tokens = new ArrayList<>(List.of(step.key().column().split("/", -1)));
        tokens.set(step.depth() + 1, name);
        return String.join("/", tokens);
    }
}
