/**
 * Reads, writes and sorts files of lines, CSV and JSON Lines.
 *
 * <p><b>Reading.</b> Each subscription opens the file anew, and emits in the file's order, on {@code boundedElastic}.
 * It binds one element ahead of demand, and holds no thread without demand. That element goes to the discard hook after
 * a cancel. The file is closed before the last signal, and promptly after a cancel. Gzip and zstd are known by their
 * contents.
 *
 * <p><b>Decoding and encoding.</b> These run on the threads of the source and the subscriber. {@code decode} requests one buffer
 * at a time, copies it, and leaves its position alone. Its elements and errors are those of {@code read}, wherever the buffers
 * are cut. CSV starts once 32 KiB have come, since those settle its delimiter. {@code encode} emits whole rows as soon as there
 * is demand, and otherwise gathers buffers of about 32 KiB, of which it holds three. It does not compress.
 *
 * <p><b>Writing.</b> Nothing happens until the result is subscribed to. Elements are encoded in order, on the source's
 * thread, and stored on {@code boundedElastic}; a slow disk slows the source. One that cannot be encoded, or that
 * arrives after a cancel, goes to the discard hook. The count arrives once the file is synced and has replaced the
 * target. After an error or a cancel the target is as it was, unless it is a pipe or a device. A name that ends in
 * {@code .gz} or {@code .zst} is compressed. zstd needs {@code com.github.luben:zstd-jni}. Blocks are compressed apart:
 * 256 KiB for gzip, which stays one member, and 1 MiB for zstd, each a frame. A sort takes at most one thread for that for
 * each 16 MiB of its budget.
 *
 * <p><b>Replacing a file.</b> A temporary file that a kill has left is told from one in use by its file lock. A process
 * searches a directory of over 1,000 files for them only once. Java cannot read an ACL, so GNU's {@code /bin/cp} copies it.
 * Without that, or if the group cannot be kept, the group and others lose their rights, with a notice.
 *
 * <p><b>Errors.</b> Trouble with a file or its contents is a {@link io.github.ovcsort.files.error.FileException},
 * signalled after the elements before it. An error from a source arrives as it is. If the scheduler is disposed
 * while work is queued on it, the error is a {@link java.util.concurrent.RejectedExecutionException}.
 *
 * <p><b>Threads.</b> Work that has waited 100 ms for {@code boundedElastic} moves to the library's own threads, so a
 * caller may block on it from that scheduler.
 */
@NullMarked
package io.github.ovcsort.files;

import org.jspecify.annotations.NullMarked;
