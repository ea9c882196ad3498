package io.github.ovcsort.kafka.internal.schema;

import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.internal.value.UndecodableException;
import io.github.ovcsort.kafka.internal.value.ValueType;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.util.List;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;

/** Values in Avro's binary encoding. */
final class AvroSchema implements ValueSchema {
    private final String label;
    private final AvroReaders.Reader reader;
    private final boolean lacksLength;

    /**
     * @param texts the schemas that it refers to, each before those that use it, and last its own
     * @param framed whether Confluent's serializer wrote the values, which gives a value of the type bytes no length
     */
    AvroSchema(String source, List<byte[]> texts, boolean framed) throws IOException {
        Schema.Parser parser = new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
        for (byte[] text : texts.subList(0, texts.size() - 1)) {
            parser.parse(new ByteArrayInputStream(text));
        }
        Schema schema = parser.parse(new ByteArrayInputStream(texts.get(texts.size() - 1)));
        this.label = source + " (" + Texts.escape(schema.getFullName()) + ")";
        this.reader = new AvroReaders().of(schema);
        this.lacksLength = framed && schema.getType() == Schema.Type.BYTES;
    }

    @Override
    public String label() {
        return label;
    }

    @Override
    public ValueType type() {
        return reader.type();
    }

    @Override
    public DecodedValue decode(byte[] bytes, int from, int to) {
        try {
            AvroInput in = lacksLength ? AvroInput.withLength(bytes, from, to) : new AvroInput(bytes, from, to);
            Object value = reader.read().from(in);
            if (!in.decoder.isEnd()) {
                throw new IOException("bytes are left over after its last field");
            }
            return new DecodedValue.Typed(this, value);
        } catch (IOException | RuntimeException e) {
            boolean cutShort = e instanceof EOFException || e instanceof IndexOutOfBoundsException;
            throw new UndecodableException("the value is not Avro of " + label + ": "
                    + (cutShort ? "it ends too early" : Texts.escape(String.valueOf(e.getMessage()))) + ".");
        }
    }
}
