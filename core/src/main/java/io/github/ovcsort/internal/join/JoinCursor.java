package io.github.ovcsort.internal.join;

import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.held.Holder;
import io.github.ovcsort.internal.held.Times;
import io.github.ovcsort.internal.pages.Pages;
import io.github.ovcsort.internal.sorter.Sorter;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes the results of a join from the sorted records of a {@link JoinFormat}. One thread at a time uses it. */
public final class JoinCursor<L, R, J> {
    private final JoinFormat<L, R> format;
    private final JoinRule rule;
    private final Pairing<L, R, J> pairing;
    private final Sorter<Pages> sort;
    private final JoinRecords records;
    private final RightGroup rights;

    /** In an as-of join the group is only the latest right element. */
    private final boolean isAsOf;

    private final @Nullable Duration maxAge;

    private boolean keyHasRight;
    private boolean keyHasLeft;

    /** The left element that is being paired with the group. */
    private @Nullable Object left;

    private @Nullable J result;
    private boolean finished;

    public JoinCursor(
            JoinFormat<L, R> format, Pairing<L, R, J> pairing, Sorter<Pages> sort, SortConfig config, Holder holder) {
        JoinSpec.AsOf<L, R> asOf = format.spec.asOf();
        this.format = format;
        this.rule = format.spec.rule();
        this.pairing = pairing;
        this.sort = sort;
        this.records = new JoinRecords(format, sort::poll);
        this.rights = new RightGroup(format, config, holder);
        this.isAsOf = asOf != null;
        this.maxAge = asOf == null ? null : asOf.maxAge();
    }

    /** Takes one step toward the next result. Returns false if it must wait for the sort or the disk, or has finished. */
    public boolean step() {
        if (left != null) {
            return pairLeft(left);
        }
        if (!records.load()) {
            return sort.isDrained() && endInput();
        }
        if (records.startsKey() && keyHasRight) {
            return endKey();
        }
        int flags = JoinFormat.flagsOf(records.record());
        boolean canMatch = (flags & JoinFormat.NO_MATCH) == 0;
        if ((flags & JoinFormat.RIGHT) == 0) {
            takeLeft(canMatch && keyHasRight);
        } else if (!canMatch) {
            emit(null, format.decode(records.record()));
        } else if (!holdRight()) {
            return false;
        }
        records.skip();
        return true;
    }

    private boolean holdRight() {
        if (rule.pairs() && !((!isAsOf || rights.clear()) && rights.add(records.record()))) {
            return false;
        }
        keyHasRight = true;
        return true;
    }

    private void takeLeft(boolean matches) {
        keyHasLeft |= matches;
        if (matches && rule.pairs()) {
            left = format.decode(records.record());
        } else if (matches ? rule.matchedLeft() : rule.unmatchedLeft()) {
            emit(format.decode(records.record()), null);
        }
    }

    private boolean pairLeft(Object current) {
        Object right = rights.next();
        if (right == null) {
            return false;
        }
        emit(current, maxAge == null || isWithin(maxAge, current, right) ? right : null);
        left = rights.isBetweenPasses() ? null : current;
        return true;
    }

    private boolean isWithin(Duration age, Object current, Object right) {
        Instant now = Objects.requireNonNull(format.timeOf(JoinKeys.LEFT, current));
        Instant then = Objects.requireNonNull(format.timeOf(JoinKeys.RIGHT, right));
        return Times.isPast(then, now, age.negated());
    }

    /** Emits the group if it has had no match and the rule wants it, and then clears it. */
    private boolean endKey() {
        if (rule.unmatchedRight() && !keyHasLeft) {
            Object right = rights.next();
            if (right != null) {
                emit(null, right);
                keyHasLeft = rights.isBetweenPasses();
            }
            return right != null;
        }
        if (!rights.clear()) {
            return false;
        }
        keyHasRight = false;
        keyHasLeft = false;
        return true;
    }

    private boolean endInput() {
        finished = !keyHasRight;
        return !finished && endKey();
    }

    @SuppressWarnings("unchecked") // Each came from that side.
    private void emit(@Nullable Object leftElement, @Nullable Object rightElement) {
        result = pairing.of((L) leftElement, (R) rightElement);
    }

    /** Whether there is a result to take, which comes before another step. */
    public boolean hasResult() {
        return result != null;
    }

    public J take() {
        J taken = Objects.requireNonNull(result);
        result = null;
        return taken;
    }

    /** Whether every result has been taken. */
    public boolean isFinished() {
        return finished;
    }

    /** The heap that it holds besides the sort's result, with the values that are held by reference. */
    public long heapBytes() {
        return rights.heapBytes() + format.codec.referenceBytes();
    }

    public long bytesWritten() {
        return rights.bytesWritten();
    }

    /** Lets go of everything, unless it returns false. The holder will then be woken. */
    public boolean close() {
        records.close();
        left = null;
        result = null;
        return rights.clear();
    }
}
