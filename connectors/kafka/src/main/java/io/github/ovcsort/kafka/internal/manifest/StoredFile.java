package io.github.ovcsort.kafka.internal.manifest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.io.Digest;
import io.github.ovcsort.files.internal.io.IoErrors;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What a manifest says of one file. The path is from the manifest's directory, or empty if it goes unsaid. */
public record StoredFile(String path, long count, long bytes, String sha256) {
    /** The sums of several files, with the hash of what {@code sha256sum} prints for them. */
    public static StoredFile totalOf(List<StoredFile> files) {
        Digest digest = new Digest();
        for (StoredFile file : files) {
            byte[] line = (file.sha256 + "  " + file.path + "\n").getBytes(UTF_8);
            digest.write(line, 0, line.length);
        }
        return new StoredFile(
                "",
                files.stream().mapToLong(StoredFile::count).sum(),
                files.stream().mapToLong(StoredFile::bytes).sum(),
                digest.sha256());
    }

    /** Where this file is in an export to that path. */
    public Path pathAt(Path export) {
        return path.isEmpty() ? export : export.resolveSibling(path);
    }

    /** Whether the file is there, and is this one. */
    public boolean isAt(Path file) {
        if (!Files.isRegularFile(file) || file.toFile().length() != bytes) {
            return false;
        }
        try {
            verify(file);
            return true;
        } catch (FileException other) {
            return false;
        }
    }

    /** Fails unless the file is this one. */
    public void verify(Path export) {
        String name = Texts.escape(export.toString());
        Digest digest = new Digest();
        try {
            Files.copy(export, digest);
        } catch (IOException e) {
            throw IoErrors.reading(name, e);
        }
        String actual = digest.sha256();
        if (digest.bytes() != bytes || !actual.equals(sha256)) {
            throw new FileException(name + " is not the file that the manifest describes: it has "
                    + Sizes.count(digest.bytes()) + " bytes with the SHA-256 " + actual + ", and not "
                    + Sizes.count(bytes)
                    + " with " + Texts.escape(sha256) + ". Copy or export it again.");
        }
    }
}
