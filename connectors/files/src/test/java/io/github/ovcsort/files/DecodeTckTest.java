package io.github.ovcsort.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.reactivestreams.Publisher;

public class DecodeTckTest extends FeedVerification<Object> {
    @Override
    public Publisher<Object> createPublisher(long count) {
        return Csv.decode(upTo(count).map(id -> id + "\n").startWith("id\n").map(UTF_8::encode), Object.class);
    }

    @Override
    public Publisher<Object> createFailedPublisher() {
        return Csv.decode(failed(), Object.class);
    }
}
