package io.github.ovcsort.bench.scaling;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.facade.Facades;
import io.github.ovcsort.internal.spill.SpillFile;
import io.github.ovcsort.internal.spill.SpillSettings;
import io.github.ovcsort.internal.spill.Storage;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.nio.file.Path;

/** The real disk, with a latency before each read and write. Any number of calls may wait at once. */
record SlowStorage(Sleeper sleeper) implements Storage {
    /** The public API has no call that sets the storage. */
    static SortOptions in(SortOptions options, Sleeper sleeper) throws ReflectiveOperationException {
        SortConfig settings = Facades.unwrap(options);
        SpillSettings old = settings.spill();
        Constructor<SortOptions> constructor = SortOptions.class.getDeclaredConstructor(SortConfig.class);
        constructor.setAccessible(true);
        return constructor.newInstance(settings.withSpill(new SpillSettings(
                old.directories(), old.maxBytes(), old.compressed(), old.encrypted(), new SlowStorage(sleeper))));
    }

    @Override
    public SpillFile create(Path directory) throws IOException {
        SpillFile file = Storage.DISK.create(directory);
        return new SpillFile() {
            @Override
            public int read(long position, byte[] target, int from, int length) throws IOException {
                sleeper.call();
                return file.read(position, target, from, length);
            }

            @Override
            public void write(long position, byte[] source, int from, int length) throws IOException {
                sleeper.call();
                file.write(position, source, from, length);
            }

            @Override
            public void close() throws IOException {
                file.close();
            }
        };
    }
}
