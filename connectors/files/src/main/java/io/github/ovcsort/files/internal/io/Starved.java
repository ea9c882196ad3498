package io.github.ovcsort.files.internal.io;

/**
 * Thrown by a stream that has no bytes yet and must not wait for any. Whatever reads from a stream in this module loses
 * nothing by it: the same call, made again once there are more bytes, goes on from where it was.
 */
public final class Starved extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Starved() {
        super(null, null, false, false);
    }
}
