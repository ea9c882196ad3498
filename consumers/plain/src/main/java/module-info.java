module shop {
    requires io.github.ovcsort.reactor;

    opens shop to
            io.github.ovcsort;
}
