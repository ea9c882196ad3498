package io.github.ovcsort.kafka.internal.schema;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * A schema as a registry gives it.
 *
 * @param type {@code AVRO}, {@code PROTOBUF} or {@code JSON}
 * @param schema for Protobuf, the text of a .proto file or a compiled one in Base64
 * @param scramblingRule the name of a rule under which producers encrypt or otherwise re-encode their values
 */
record RegistryEntry(
        String type,
        String schema,
        List<Reference> references,
        @Nullable String scramblingRule) {
    /** A subject outside the default context is {@code :.CONTEXT:NAME}. */
    private static final String CONTEXT_PREFIX = ":.";

    /** A schema that another refers to by {@code name}. */
    record Reference(String name, String subject, int version) {}

    /** Throws a {@code JacksonException} if the answer is something else. */
    static RegistryEntry of(JsonNode json) {
        List<Reference> references = json.path("references")
                .valueStream()
                .map(each -> new Reference(
                        each.required("name").asString(),
                        each.required("subject").asString(),
                        each.required("version").intValue()))
                .toList();
        String type = json.hasNonNull("schemaType") ? json.path("schemaType").asString() : "AVRO";
        return new RegistryEntry(
                        type, json.required("schema").asString(), references, scramblingRuleOf(json.path("ruleSet")))
                .inContextOf(json.path("subject").asString(""));
    }

    private static @Nullable String scramblingRuleOf(JsonNode rules) {
        Stream<JsonNode> onFields = rules.path("domainRules")
                .valueStream()
                .filter(rule -> rule.path("type").asString("").startsWith("ENCRYPT"));
        return Stream.concat(onFields, rules.path("encodingRules").valueStream())
                .filter(rule -> !rule.path("disabled").asBoolean(false))
                .map(rule -> rule.path("name").asString(""))
                .findFirst()
                .orElse(null);
    }

    /** A reference that names no context means the context of the schema that has it. */
    RegistryEntry inContextOf(String subject) {
        if (!subject.startsWith(CONTEXT_PREFIX)) {
            return this;
        }
        String context = subject.substring(0, subject.indexOf(':', 1) + 1);
        List<Reference> qualified = references.stream()
                .map(each -> each.subject.startsWith(CONTEXT_PREFIX)
                        ? each
                        : new Reference(each.name, context + each.subject, each.version))
                .toList();
        return new RegistryEntry(type, schema, qualified, scramblingRule);
    }

    RegistryEntry withSchema(String other) {
        return new RegistryEntry(type, other, references, scramblingRule);
    }
}
