package io.github.ovcsort.internal.codec.library;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.ExtensionRegistry;
import com.google.protobuf.ExtensionRegistryLite;
import com.google.protobuf.GeneratedMessageLite;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import io.github.ovcsort.internal.codec.value.Access;
import io.github.ovcsort.internal.codec.value.Heap;
import io.github.ovcsort.internal.codec.value.Refusal;
import io.github.ovcsort.internal.codec.value.SimpleCodec;
import io.github.ovcsort.internal.codec.value.ValueCodec;
import io.github.ovcsort.internal.codec.value.ValueReader;
import io.github.ovcsort.internal.codec.value.ValueWriter;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Protobuf's messages, in its own encoding. That encoding can lose something, such as a lone surrogate, so each message
 * is parsed and compared as it arrives.
 *
 * <pre>
 * message = descriptor? extensions? bytes      the descriptor of a dynamic message, and the extensions that are set
 * </pre>
 */
final class ProtobufCodecs implements CodecProvider {
    @Override
    public @Nullable ValueCodec codecFor(Class<?> type) {
        if (ByteString.class.isAssignableFrom(type)) {
            return SimpleCodec.<ByteString>immutable(
                            (bytes, out) -> out.writeBytes(bytes.toByteArray()),
                            in -> ByteString.copyFrom(in.readBytes()))
                    .plus(Heap.ARRAY);
        } else if (type.getName().equals("com.google.protobuf.DynamicMessage")) {
            return new MessageCodec(null);
        } else if (!MessageLite.class.isAssignableFrom(type)) {
            return null;
        }
        try {
            Object empty =
                    Access.open(type.getMethod("getDefaultInstance"), type).invoke(null);
            return new MessageCodec(((MessageLite) empty).getParserForType());
        } catch (ReflectiveOperationException e) {
            throw new Refusal(type, "is a Protobuf message that is neither generated nor a DynamicMessage", e);
        }
    }

    /** The parser is that of a generated class, or null for dynamic messages. */
    private record MessageCodec(@Nullable Parser<?> generated) implements ValueCodec {
        @Override
        public void write(Object value, ValueWriter out) {
            MessageLite message = (MessageLite) value;
            out.sink().reserve(message.getSerializedSize()); // One that is too large fails before it is copied.
            if (generated == null) {
                Reflective.writeDescriptor(message, out);
            }
            byte[] bytes = message.toByteArray();
            boolean plain = comesBack(message, bytes, ExtensionRegistryLite.getEmptyRegistry(), out);
            out.writeBoolean(plain);
            if (!plain
                    && (isLite(message) || !comesBack(message, bytes, Reflective.writeExtensions(message, out), out))) {
                throw new Refusal(
                        value.getClass(),
                        "is not equal to what Protobuf parses from its bytes, as when a string has a lone surrogate");
            }
            out.writeBytes(bytes);
        }

        private static boolean isLite(MessageLite message) {
            return message instanceof GeneratedMessageLite<?, ?>;
        }

        /** Also counts the copy's heap, which the bytes do not tell: two of them can be a message of a hundred fields. */
        private static boolean comesBack(
                MessageLite message, byte[] bytes, ExtensionRegistryLite extensions, ValueWriter out) {
            try {
                Object copy = parse(message.getParserForType(), bytes, extensions);
                boolean equal = message.equals(copy);
                out.addHeap(equal ? Math.max(2L * bytes.length, Heap.of(copy, Long.MAX_VALUE)) : 0);
                return equal;
            } catch (InvalidProtocolBufferException e) {
                throw new Refusal(message.getClass(), "cannot be parsed from its bytes: " + Refusal.describe(e), e);
            }
        }

        @Override
        public Object read(ValueReader in) {
            Parser<?> parser = generated != null ? generated : Reflective.readDescriptor(in);
            ExtensionRegistryLite extensions =
                    in.readBoolean() ? ExtensionRegistryLite.getEmptyRegistry() : Reflective.readExtensions(in);
            try {
                return parse(parser, in.readBytes(), extensions);
            } catch (InvalidProtocolBufferException e) {
                throw new IllegalStateException("These bytes were parsed when they were written.", e);
            }
        }

        /** A required field may be missing, as it was in the original. */
        private static Object parse(Parser<?> parser, byte[] bytes, ExtensionRegistryLite extensions)
                throws InvalidProtocolBufferException {
            CodedInputStream input = CodedInputStream.newInstance(bytes);
            input.setRecursionLimit(ValueWriter.MAX_DEPTH);
            return parser.parsePartialFrom(input, extensions);
        }

        @Override
        public boolean isMutable() {
            return false;
        }
    }

    /** All that needs descriptors, which Protobuf's lite runtime lacks. */
    private static final class Reflective {
        /** An extension, and its empty value if that is a message. */
        private record Extension(
                FieldDescriptor field, @Nullable Message empty) {}

        static void writeDescriptor(MessageLite message, ValueWriter out) {
            out.writeSchema(((Message) message).getDescriptorForType(), message.getClass());
        }

        static Parser<?> readDescriptor(ValueReader in) {
            return DynamicMessage.getDefaultInstance((Descriptor) in.readShared())
                    .getParserForType();
        }

        /** Writes the extensions that are set anywhere in a message. Without them, they are parsed as unknown fields. */
        static ExtensionRegistryLite writeExtensions(MessageLite message, ValueWriter out) {
            Set<Extension> extensions = new LinkedHashSet<>();
            gather(message, extensions);
            ExtensionRegistry registry = ExtensionRegistry.newInstance();
            out.writeCount(extensions.size());
            for (Extension extension : extensions) {
                out.writeSchema(extension, message.getClass());
                add(extension, registry);
            }
            return registry;
        }

        static ExtensionRegistryLite readExtensions(ValueReader in) {
            ExtensionRegistry registry = ExtensionRegistry.newInstance();
            for (int left = in.readCount(); left > 0; left--) {
                add((Extension) in.readShared(), registry);
            }
            return registry;
        }

        private static void gather(Object value, Set<Extension> found) {
            if (value instanceof List<?> repeated) {
                repeated.forEach(item -> gather(item, found));
            } else if (value instanceof Message message) {
                message.getAllFields().forEach((field, content) -> {
                    if (field.isExtension()) {
                        Object first = content instanceof List<?> repeated ? repeated.get(0) : content;
                        found.add(new Extension(
                                field, first instanceof Message inner ? inner.getDefaultInstanceForType() : null));
                    }
                    gather(content, found);
                });
            }
        }

        private static void add(Extension extension, ExtensionRegistry registry) {
            if (extension.empty == null) {
                registry.add(extension.field);
            } else {
                registry.add(extension.field, extension.empty);
            }
        }
    }
}
