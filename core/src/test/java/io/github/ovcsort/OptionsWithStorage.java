package io.github.ovcsort;

import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.facade.Facades;
import io.github.ovcsort.internal.spill.SpillSettings;
import io.github.ovcsort.internal.spill.Storage;

/** Puts a test's storage into options, which the public API has no call for. */
public final class OptionsWithStorage {
    private OptionsWithStorage() {}

    public static SortOptions of(SortOptions options, Storage storage) {
        SortConfig settings = Facades.unwrap(options);
        SpillSettings old = settings.spill();
        return new SortOptions(settings.withSpill(new SpillSettings(
                old.directories(), old.maxBytes(), old.quota(), old.compressed(), old.encrypted(), storage)));
    }
}
