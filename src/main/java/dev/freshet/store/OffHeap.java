package dev.freshet.store;

import dev.freshet.core.Threads;
import java.lang.ref.Cleaner;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Copies of hot bodies outside the heap, which a socket takes without a further copy. One counts from
 * when it is made until the collector has freed it, so a dropped page's copy is never left out.
 */
public final class OffHeap {
    private static final Cleaner CLEANER = Cleaner.create(Threads.named("off-heap"));

    private final long maxBytes;
    private final Runnable changed;
    private final IntFunction<ByteBuffer> allocator;
    private final AtomicLong bytes = new AtomicLong();

    /** Falls when the JVM's own cap is met, since the JVM then waits half a second before each refusal. */
    private volatile long room;

    OffHeap(long maxBytes, Runnable changed) {
        this(maxBytes, changed, ByteBuffer::allocateDirect);
    }

    OffHeap(long maxBytes, Runnable changed, IntFunction<ByteBuffer> allocator) {
        this.maxBytes = maxBytes;
        this.room = maxBytes;
        this.changed = changed;
        this.allocator = allocator;
    }

    /** Null if there is no room. Read only from duplicates of the result. */
    public @Nullable ByteBuffer copyOf(byte[] body) {
        int length = body.length;
        if (bytes.addAndGet(length) > room) {
            bytes.addAndGet(-length);
            return null;
        }
        ByteBuffer copy;
        try {
            copy = allocator.apply(length);
        } catch (OutOfMemoryError directMemoryIsCapped) {
            room = bytes.addAndGet(-length) / 2;
            return null;
        }
        CLEANER.register(copy, () -> {
            bytes.addAndGet(-length);
            changed.run();
        });
        changed.run();
        return copy.put(body).flip();
    }

    long bytes() {
        return Math.min(maxBytes, bytes.get());
    }
}
