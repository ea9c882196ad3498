package io.github.ovcsort.bench.harness;

/** A contender failed or gave a wrong result. The other contenders carry on. */
public final class TrialFailure extends RuntimeException {
    private static final long serialVersionUID = 1;

    public TrialFailure(String reason) {
        super(reason);
    }
}
