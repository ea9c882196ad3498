package io.github.ovcsort.cli;

import io.github.ovcsort.files.internal.io.IoErrors;
import io.github.ovcsort.internal.bytes.Texts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The names under {@code --files0-from}, as {@code find -print0} writes them. */
final class FileList {
    private FileList() {}

    static List<Path> read(Path list, Console console) {
        boolean piped = list.equals(InputFlags.STANDARD);
        String name = piped ? "standard input" : Texts.escape(list.toString());
        String text;
        try {
            byte[] bytes = piped ? console.input().readAllBytes() : Files.readAllBytes(list);
            text = new String(bytes, System.getProperty("native.encoding"));
        } catch (IOException e) {
            throw IoErrors.reading(name, e);
        }
        List<Path> paths = new ArrayList<>();
        for (String file : text.replaceFirst("\0\\z", "").split("\0", -1)) {
            String problem = text.isEmpty()
                    ? "missing: the list is empty."
                    : file.isEmpty()
                            ? "empty. End each name with one zero byte."
                            : piped && file.equals("-")
                                    ? "\"-\", and standard input has been read. Save the list to a file."
                                    : file.contains("\uFFFD")
                                            ? Texts.quote(file)
                                                    + ", with letters that the locale's encoding lacks. Set LC_ALL=C.UTF-8."
                                            : "";
            if (!problem.isEmpty()) {
                throw new IllegalArgumentException("Name " + (paths.size() + 1) + " in " + name + " is " + problem);
            }
            paths.add(Path.of(file));
        }
        return paths;
    }
}
