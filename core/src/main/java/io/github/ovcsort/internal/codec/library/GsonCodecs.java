package io.github.ovcsort.internal.codec.library;

import static io.github.ovcsort.internal.codec.value.SimpleCodec.immutable;
import static io.github.ovcsort.internal.codec.value.SimpleCodec.via;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import io.github.ovcsort.internal.codec.jdk.MapCodecs;
import io.github.ovcsort.internal.codec.value.Scalars;
import io.github.ovcsort.internal.codec.value.ValueCodec;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gson's trees, and the maps that it parses objects into. Its internal classes can be made only through its API. */
final class GsonCodecs implements CodecProvider {
    private static final Gson GSON = new Gson();

    @Override
    public @Nullable ValueCodec codecFor(Class<?> type) {
        return switch (type.getName().replaceFirst("com\\.google\\.gson\\.", "")) {
            case "JsonObject" -> via(GsonCodecs::membersOf, GsonCodecs::objectOf);
            case "JsonArray" -> via(GsonCodecs::itemsOf, GsonCodecs::arrayOf);
            case "JsonPrimitive" -> via(GsonCodecs::valueOf, GsonCodecs::primitiveOf);
            case "JsonNull" -> immutable((value, out) -> {}, in -> JsonNull.INSTANCE);
            case "internal.LazilyParsedNumber" ->
                Scalars.TEXT.<Number>as(Number::toString, text -> new JsonPrimitive(text).getAsNumber());
            case "internal.LinkedTreeMap" -> MapCodecs.view(GsonCodecs::treeMapOf);
            default -> null;
        };
    }

    private static Map<String, JsonElement> membersOf(JsonObject object) {
        Map<String, JsonElement> members = new LinkedHashMap<>();
        object.entrySet().forEach(member -> members.put(member.getKey(), member.getValue()));
        return members;
    }

    private static JsonObject objectOf(Map<String, JsonElement> members) {
        JsonObject object = new JsonObject();
        members.forEach(object::add);
        return object;
    }

    private static List<JsonElement> itemsOf(JsonArray array) {
        List<JsonElement> items = new ArrayList<>(array.size());
        array.forEach(items::add);
        return items;
    }

    private static JsonArray arrayOf(List<JsonElement> items) {
        JsonArray array = new JsonArray();
        items.forEach(array::add);
        return array;
    }

    private static Object valueOf(JsonPrimitive json) {
        return json.isBoolean()
                ? (Object) json.getAsBoolean()
                : json.isNumber() ? json.getAsNumber() : json.getAsString();
    }

    private static JsonPrimitive primitiveOf(Object value) {
        return value instanceof Boolean truth
                ? new JsonPrimitive(truth)
                : value instanceof Number number ? new JsonPrimitive(number) : new JsonPrimitive((String) value);
    }

    @SuppressWarnings("unchecked") // It is empty.
    private static Object treeMapOf(Map<Object, Object> entries) {
        Map<Object, Object> map = (Map<Object, Object>) GSON.fromJson(new JsonObject(), Object.class);
        map.putAll(entries);
        return map;
    }
}
