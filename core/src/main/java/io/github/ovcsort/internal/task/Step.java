package io.github.ovcsort.internal.task;

/** What a stage answers when it is asked for work: a {@link Job}, the memory that it lacks, or {@link #IDLE}. */
public interface Step {
    /** There is nothing to do until a job finishes, or the source, the reader or the pool moves. */
    Step IDLE = new Step() {};
}
