package io.github.ovcsort.spark;

import io.github.ovcsort.error.SortException;
import io.github.ovcsort.error.UnsupportedTypeException;
import io.github.ovcsort.internal.codec.value.Vocabulary;
import io.github.ovcsort.internal.element.ElementFormat;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.ObjectStreamException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.lang3.ClassUtils;

/**
 * The classes that one source's records refer to, which its task learns as it encodes them.
 *
 * @param keyTypes the class of the values of each key column that had any
 */
record SourceTypes(Map<Integer, Class<?>> keyTypes, Vocabulary vocabulary) {
    /** What a format has met so far, in a key of so many columns. */
    static SourceTypes of(ElementFormat<?> format, int columns) {
        Map<Integer, Class<?>> keyTypes = new TreeMap<>();
        for (int column = 0; column < columns; column++) {
            Class<?> type = format.keys().columnType(column);
            if (type != null) {
                keyTypes.put(column, type);
            }
        }
        return new SourceTypes(keyTypes, format.codec().vocabulary());
    }

    /** Equal types have equal bytes. Classes go by their names, which are shorter than their descriptors. */
    byte[] toBytes() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeInt(keyTypes.size());
            for (Map.Entry<Integer, Class<?>> column : keyTypes.entrySet()) {
                out.writeInt(column.getKey());
                out.writeUTF(column.getValue().getName());
            }
            out.writeInt(vocabulary.classes().size());
            for (Class<?> type : vocabulary.classes()) {
                out.writeUTF(type.getName());
            }
            out.writeInt(vocabulary.shared().size());
            for (Object value : vocabulary.shared()) {
                writeShared(value, out);
            }
            out.writeInt(vocabulary.heapPerByte());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static void writeShared(Object value, ObjectOutputStream out) throws IOException {
        try {
            out.writeObject(value);
        } catch (ObjectStreamException e) {
            throw new UnsupportedTypeException(
                    value instanceof Comparator
                            ? "An element holds a sorted collection whose comparator, a "
                                    + value.getClass().getTypeName() + ", cannot be serialized for another executor."
                                    + " Make it Serializable, or pass a codec for the class that holds the collection."
                            : "An element holds a dynamic Protobuf message or an extension, whose descriptor cannot be"
                                    + " serialized for another executor. Pass a codec that parses it:"
                                    + " .codec(Codec.of(Message::toByteArray, bytes -> ...)).",
                    e);
        }
    }

    static SourceTypes fromBytes(byte[] bytes) {
        try (TaskObjectInput in = new TaskObjectInput(bytes)) {
            Map<Integer, Class<?>> keyTypes = new TreeMap<>();
            for (int left = in.readInt(); left > 0; left--) {
                keyTypes.put(in.readInt(), load(in.readUTF()));
            }
            List<Class<?>> classes = new ArrayList<>();
            for (int left = in.readInt(); left > 0; left--) {
                classes.add(load(in.readUTF()));
            }
            List<Object> shared = new ArrayList<>();
            for (int left = in.readInt(); left > 0; left--) {
                shared.add(in.readObject());
            }
            return new SourceTypes(keyTypes, new Vocabulary(classes, shared, in.readInt()));
        } catch (ClassNotFoundException | IOException e) {
            throw new SortException(
                    "This executor cannot load what another one encoded: " + e + ". Give all of them the same jars,"
                            + " or pass a codec for a class that is made at run time.",
                    e);
        }
    }

    /** Only the task's context class loader sees the application's jars. The name may be a primitive's. */
    private static Class<?> load(String name) throws ClassNotFoundException {
        return ClassUtils.getClass(Thread.currentThread().getContextClassLoader(), name, false);
    }

    private static final class TaskObjectInput extends ObjectInputStream {
        TaskObjectInput(byte[] bytes) throws IOException {
            super(new ByteArrayInputStream(bytes));
        }

        @Override
        protected Class<?> resolveClass(ObjectStreamClass type) throws ClassNotFoundException {
            return load(type.getName());
        }
    }
}
