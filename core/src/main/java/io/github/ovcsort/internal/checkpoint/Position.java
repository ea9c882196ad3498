package io.github.ovcsort.internal.checkpoint;

/**
 * How far a front end had read its source at a checkpoint.
 *
 * @param done how much of the {@code total} had been read, in any unit
 * @param state all that the front end needs to read on from there
 */
@SuppressWarnings("ArrayRecordComponent") // Positions are never compared.
public record Position(long done, long total, byte[] state) {}
