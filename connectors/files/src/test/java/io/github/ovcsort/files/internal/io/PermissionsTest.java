package io.github.ovcsort.files.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
@Timeout(60)
class PermissionsTest {
    private final List<String> notices = new ArrayList<>();

    @TempDir
    Path directory;

    @Test
    void withoutCpNobodyGainsWhatAnAclDenied() throws Exception {
        Permissions withoutCp = new Permissions(directory.resolve("no-cp").toString());
        Path old = file("old", "rw-r--r--");
        assertThat(new ProcessBuilder("setfacl", "-m", "u:nobody:-", old.toString())
                        .start()
                        .waitFor())
                .isZero();
        Path created = file("new", "rw-------");

        withoutCp.copy(old, created, notices::add);

        assertThat(Files.getPosixFilePermissions(created)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
        assertThat(notices).singleElement().asString().contains("old", "rw------- in place of rw-r--r--", "no-cp");
    }

    @Test
    void aSlowCpHoldsUpNoOtherWrite() throws Exception {
        Path cp = Files.writeString(
                file("cp", "rwx------"),
                "#!/bin/sh\n: > \"$0.running\"\nwhile [ -e \"$0.running\" ]; do sleep 0.05; done\n");
        Path running = directory.resolve("cp.running");
        Path old = file("old", "rw-r-----");
        Path created = file("new", "rw-------");
        FutureTask<Path> slow = new FutureTask<>(() -> {
            new Permissions(cp.toString()).copy(old, created, notices::add);
            return created;
        });
        new Thread(slow).start();
        while (!Files.exists(running)) {
            Thread.sleep(5);
        }

        try {
            CompletableFuture.runAsync(() -> Output.to(old, notice -> {}).close())
                    .get(30, TimeUnit.SECONDS);
            assertThat(slow.isDone()).isFalse();
        } finally {
            Files.delete(running);
        }
        assertThat(Files.getPosixFilePermissions(slow.get())).isEqualTo(Files.getPosixFilePermissions(old));
    }

    private Path file(String name, String mode) throws IOException {
        return Files.setPosixFilePermissions(
                Files.createFile(directory.resolve(name)), PosixFilePermissions.fromString(mode));
    }
}
