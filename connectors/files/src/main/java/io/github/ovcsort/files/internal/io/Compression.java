package io.github.ovcsort.files.internal.io;

import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** How a file's bytes are packed. An output is told by its name, and an input by its first bytes. */
public enum Compression {
    NONE,
    GZIP,
    ZSTD;

    /** Gzip in blocks, for an index. Any gzip reader takes it, but only bgzip writes it. */
    private static final String BGZIP = "bgz";

    private static final Map<String, Compression> SUFFIXES =
            Map.of("gz", GZIP, "gzip", GZIP, BGZIP, GZIP, "zst", ZSTD, "zstd", ZSTD);
    private static final Set<String> OTHER_SUFFIXES =
            Set.of("7z", "bz2", "lz", "lz4", "lzma", "lzo", "rar", "snappy", "tar", "tgz", "xz", "zip");
    private static final Map<String, String> OTHER_STARTS =
            Map.of("\3757zX", "xz", "\4\"M\30", "lz4", "PK\3\4", "zip", "7z\274\257", "7z");

    /** What the name of an output asks for. */
    static Compression forOutput(String name) throws IOException {
        String suffix = suffixOf(name);
        if (suffix.equals(BGZIP) || isOtherPacker(suffix)) {
            throw new IOException("only gzip and zstd can be written, and not ." + suffix
                    + ". End the name in .gz or .zst, or write plain text and pack it afterwards");
        }
        return SUFFIXES.getOrDefault(suffix, NONE);
    }

    /** The suffix that tells what a file holds once it is unpacked: {@code csv} for {@code a.CSV.gz}. */
    public static String innerSuffixOf(String name) {
        String suffix = suffixOf(name);
        return SUFFIXES.containsKey(suffix) ? suffixOf(name.substring(0, name.lastIndexOf('.'))) : suffix;
    }

    /** Whether the suffix is that of a packer whose files can be neither read nor written. */
    public static boolean isOtherPacker(String suffix) {
        return OTHER_SUFFIXES.contains(suffix);
    }

    private static String suffixOf(String name) {
        int dot = name.lastIndexOf('.');
        return dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
    }

    /** The contents of all members or frames, or the bytes themselves if they are not packed. */
    public static Peekable unpack(Peekable bytes) throws IOException {
        String start = bytes.peek(4);
        if (start.startsWith("\37\213\10")) {
            return new Peekable(new Gunzip(bytes));
        }
        // The second is a frame that is to be skipped, with which pzstd starts.
        if (start.equals("(\265/\375") || start.equals("P*M\30")) {
            return new Peekable(ZstdStreams.unpack(bytes));
        }
        String packer =
                start.startsWith("BZh") && bytes.peek(10).endsWith("1AY&SY") ? "bzip2" : OTHER_STARTS.get(start);
        if (packer != null) {
            throw new IOException(
                    "it is packed with " + packer + ", and only gzip and zstd can be read. Unpack it first");
        }
        return bytes;
    }
}
