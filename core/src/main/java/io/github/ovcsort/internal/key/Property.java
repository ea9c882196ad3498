package io.github.ovcsort.internal.key;

import io.github.ovcsort.error.UnsupportedTypeException;
import io.github.ovcsort.internal.codec.value.Access;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A path such as {@code customer.name}, through record components and public getters. It never calls a method that the
 * JDK declares, so a client cannot reach {@code getClass}. A null on the way makes the value null.
 */
record Property(
        String name,
        DeclaredType declared,
        List<Method> steps,
        @Nullable Property holder) implements Function<Object, @Nullable Object> {
    private static final int MAX_STEPS = 8;
    private static final int MAX_LISTED = 50;
    private static final int MAX_SEARCHED = 1000;
    private static final Pattern GETTER = Pattern.compile("(get|is)(\\P{Ll})(.*)");

    /** Their getters describe a generated class, and are no fields of it. */
    private static final Set<String> MESSAGE_BASES = Set.of(
            "org.apache.avro.specific.SpecificRecordBase",
            "com.google.protobuf.AbstractMessage",
            "com.google.protobuf.AbstractMessageLite");

    private static final ClassValue<Map<String, Method>> GETTERS = Access.perClass(Property::findGetters);

    private static Property root(Class<?> type) {
        return new Property("", DeclaredType.of(type), List.of(), null);
    }

    /** The sortable property of this name, or null. */
    static @Nullable Property find(Class<?> root, String name) {
        Property property = root(root);
        for (String step : name.split("\\.", MAX_STEPS + 1)) {
            Method getter = property.getters().get(step);
            if (getter == null) {
                return null;
            }
            property = property.then(step, getter);
        }
        if (!property.isSortable()) {
            return null;
        }
        property.steps.forEach(Property::open);
        return property;
    }

    /** The names for a message, shortest paths first. It leaves out the paths that go round in a circle. */
    static List<String> sortableNames(Class<?> root) {
        List<String> names = new ArrayList<>();
        Queue<Property> holders = new ArrayDeque<>(List.of(root(root)));
        for (int searched = 0; !holders.isEmpty() && searched < MAX_SEARCHED; searched++) {
            Property holder = holders.remove();
            holder.getters().forEach((step, getter) -> {
                Property property = holder.then(step, getter);
                if (property.isHidden()) {
                    return;
                }
                if (property.isSortable()) {
                    names.add(property.name);
                } else if (!holder.steps.contains(getter)) {
                    holders.add(property);
                }
            });
            if (names.size() > MAX_LISTED) {
                names.subList(MAX_LISTED, names.size()).clear();
                names.add("and more");
                break;
            }
        }
        return names;
    }

    /** Whether its class, or one on the way to it, keeps it from clients. */
    boolean isHidden() {
        if (holder == null) {
            return false;
        }
        Property outer = holder.holder;
        return holder.isHidden()
                || HiddenProperties.hides(holder.type(), pathFrom(holder))
                || (outer != null && HiddenProperties.hides(outer.type(), pathFrom(outer)));
    }

    private String pathFrom(Property start) {
        return start.name.isEmpty() ? name : name.substring(start.name.length() + 1);
    }

    private Class<?> type() {
        return declared.raw();
    }

    private Map<String, Method> getters() {
        Class<?> type = type();
        return steps.size() == MAX_STEPS || type.isArray() || Access.isJdk(type) ? Map.of() : GETTERS.get(type);
    }

    private Property then(String step, Method getter) {
        List<Method> longer = new ArrayList<>(steps);
        longer.add(getter);
        return new Property(name.isEmpty() ? step : name + "." + step, declared.resultOf(getter), longer, this);
    }

    private boolean isSortable() {
        Class<?> type = type();
        return type.isPrimitive() || type == Number.class || isText() || Comparable.class.isAssignableFrom(type);
    }

    /** Avro's generated classes declare their text as {@code CharSequence}. */
    private boolean isText() {
        return type() == String.class || type() == CharSequence.class;
    }

    /** Only text has a case to ignore. */
    KeyOrder<?> order(boolean ignoreCase) {
        if (type() == Number.class) {
            return KeyOrder.numbers();
        }
        return ignoreCase && isText() ? KeyOrder.IGNORING_CASE : KeyOrder.NATURAL;
    }

    @Override
    public @Nullable Object apply(Object element) {
        Object value = element;
        for (int i = 0; value != null && i < steps.size(); i++) {
            value = Access.call(steps.get(i), value);
        }
        return value != null && isText() ? value.toString() : value;
    }

    private static void open(Method getter) {
        if (!getter.trySetAccessible()) {
            throw new UnsupportedTypeException(getter.getDeclaringClass().getTypeName()
                    + " has its properties in a package that is not open. " + Access.howToOpen(getter) + ".");
        }
    }

    private static Map<String, Method> findGetters(Class<?> type) {
        Map<String, Method> getters = new TreeMap<>();
        for (Method method : type.getMethods()) {
            String property = propertyOf(method);
            if (property != null) {
                // An override with a narrower type stands beside its bridge.
                getters.merge(
                        property, method, (a, b) -> a.getReturnType().isAssignableFrom(b.getReturnType()) ? b : a);
            }
        }
        for (Class<?> ancestor = type; ancestor != null; ancestor = ancestor.getSuperclass()) {
            if (MESSAGE_BASES.contains(ancestor.getName())) {
                Arrays.stream(ancestor.getMethods())
                        .map(Property::propertyOf)
                        .filter(Objects::nonNull)
                        .forEach(getters::remove);
            }
        }
        if (type.isRecord()) {
            for (RecordComponent component : type.getRecordComponents()) {
                getters.put(component.getName(), component.getAccessor());
            }
        }
        return getters;
    }

    /** As in JavaBeans, {@code getCity} gives {@code city}, and {@code getURL} gives {@code URL}. */
    private static @Nullable String propertyOf(Method method) {
        Matcher getter = GETTER.matcher(method.getName());
        Class<?> result = method.getReturnType();
        if (!getter.matches()
                || method.getParameterCount() > 0
                || Modifier.isStatic(method.getModifiers())
                || Access.isJdk(method.getDeclaringClass())
                || result == void.class
                || (getter.group(1).equals("is") && result != boolean.class && result != Boolean.class)) {
            return null;
        }
        String rest = getter.group(3);
        boolean acronym = !rest.isEmpty() && Character.isUpperCase(rest.charAt(0));
        return (acronym ? getter.group(2) : getter.group(2).toLowerCase(Locale.ROOT)) + rest;
    }
}
