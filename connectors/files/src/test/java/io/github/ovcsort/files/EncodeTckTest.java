package io.github.ovcsort.files;

import java.nio.ByteBuffer;
import org.reactivestreams.Publisher;

public class EncodeTckTest extends FeedVerification<ByteBuffer> {
    private static final String FILLS_A_BUFFER = "x".repeat(32 * 1024);

    @Override
    public Publisher<ByteBuffer> createPublisher(long count) {
        return Lines.encode(upTo(count).map(id -> FILLS_A_BUFFER));
    }

    @Override
    public Publisher<ByteBuffer> createFailedPublisher() {
        return Lines.encode(failed());
    }
}
