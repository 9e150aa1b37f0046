package dev.freshet.web;

import dev.freshet.http.HttpReason;
import dev.freshet.http.Refusal;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A body that is held back until it is whole, or until it is released to stream through. The origin's
 * thread writes to it and a timer may release it, hence the lock.
 */
final class HeldBody extends ServletOutputStream {
    /** Decides what becomes of the response. */
    interface Owner {
        /** Called at the first byte: why the body should stream through at once, or null to hold it. */
        @Nullable
        Refusal whyNotHold();

        /** Puts the headers in their final form. Returns whether the visitor wants the body. */
        boolean beforeRelease(Refusal why);
    }

    /** Stops an origin that goes on and on with a body that the visitor did not ask for. */
    static final class Unwanted extends IOException {
        private static final long serialVersionUID = 1L;
    }

    private enum State {
        UNTOUCHED,
        HOLDING,
        PASSING,
        DISCARDING,
        FINISHED
    }

    private static final Logger log = LoggerFactory.getLogger(HeldBody.class);
    private static final byte[] EMPTY = new byte[0];

    private final HttpServletResponse visitor;
    private final Buffers buffers;
    private final Owner owner;
    private State state = State.UNTOUCHED;
    private byte[] bytes = EMPTY;
    private int size;
    private long discarded;
    private long declaredLength = -1;
    private @Nullable Future<?> deadline;

    HeldBody(HttpServletResponse visitor, Buffers buffers, Owner owner) {
        this.visitor = visitor;
        this.buffers = buffers;
        this.owner = owner;
    }

    synchronized void declareLength(long length) {
        declaredLength = length;
        if (state == State.PASSING) {
            visitor.setContentLengthLong(length);
        }
    }

    synchronized long declaredLength() {
        return declaredLength;
    }

    synchronized boolean isReleased() {
        return state == State.PASSING || state == State.DISCARDING;
    }

    /** Ends the wait for more. Returns all that was written, or null if the body has been released. */
    synchronized byte @Nullable [] finish() {
        if (isReleased()) {
            return null;
        }
        state = State.FINISHED;
        return size == bytes.length ? bytes : Arrays.copyOf(bytes, size);
    }

    /** Lets what is held, and all that follows, through to the visitor. */
    synchronized void release(Refusal why) throws IOException {
        if (isReleased()) {
            return;
        }
        boolean whole = state == State.FINISHED;
        state = owner.beforeRelease(why) ? State.PASSING : State.DISCARDING;
        if (declaredLength >= 0) {
            visitor.setContentLengthLong(declaredLength);
        } else if (whole && size > 0) {
            visitor.setContentLength(size);
        }
        try {
            if (state == State.DISCARDING) {
                visitor.flushBuffer();
            } else if (size > 0) {
                visitor.getOutputStream().write(bytes, 0, size);
            }
        } finally {
            free();
        }
    }

    synchronized void releaseIfHolding(Refusal why) throws IOException {
        if (state == State.HOLDING) {
            release(why);
        }
    }

    /** Starts over, as for an error page that replaces the response. */
    synchronized void reset() {
        free();
        state = State.UNTOUCHED;
        declaredLength = -1;
    }

    synchronized void clear() {
        size = 0;
    }

    synchronized void free() {
        if (deadline != null) {
            deadline.cancel(false);
            deadline = null;
        }
        buffers.free(bytes.length);
        bytes = EMPTY;
        size = 0;
    }

    @Override
    public void write(int single) throws IOException {
        write(new byte[] {(byte) single}, 0, 1);
    }

    @Override
    public synchronized void write(byte[] more, int offset, int length) throws IOException {
        begin();
        if (state == State.HOLDING) {
            makeRoom((long) size + length);
        }
        switch (state) {
            case HOLDING -> {
                System.arraycopy(more, offset, bytes, size, length);
                size += length;
            }
            case PASSING -> visitor.getOutputStream().write(more, offset, length);
            case DISCARDING -> discard(length);
            case UNTOUCHED, FINISHED -> throw new IOException("The response is complete");
        }
    }

    @Override
    public synchronized void flush() throws IOException {
        begin();
        if (state == State.PASSING) {
            visitor.getOutputStream().flush();
        }
    }

    @Override
    public synchronized void close() throws IOException {
        begin();
        if (state == State.PASSING) {
            visitor.getOutputStream().close();
        }
    }

    @Override
    public boolean isReady() {
        try {
            return !isReleased() || visitor.getOutputStream().isReady();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void setWriteListener(WriteListener listener) {
        try {
            release(HttpReason.ASYNC.refusal());
            visitor.getOutputStream().setWriteListener(listener);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void begin() throws IOException {
        if (state != State.UNTOUCHED) {
            return;
        }
        Refusal why = owner.whyNotHold();
        if (why != null || declaredLength > buffers.maxBody()) {
            release(why != null ? why : HttpReason.TOO_LARGE.refusal());
        } else {
            state = State.HOLDING;
            watch();
        }
    }

    private void makeRoom(long needed) throws IOException {
        if (needed > buffers.maxBody()) {
            release(HttpReason.TOO_LARGE.refusal());
        } else if (needed > bytes.length) {
            long most = declaredLength >= needed ? declaredLength : buffers.maxBody();
            int capacity = (int) Math.max(needed, Math.min(most, 2L * bytes.length));
            if (buffers.reserve(capacity - bytes.length, capacity)) {
                bytes = Arrays.copyOf(bytes, capacity);
            } else {
                release(HttpReason.BUFFERS_FULL.refusal());
            }
        }
    }

    private void discard(int length) throws Unwanted {
        discarded += length;
        if (discarded > buffers.maxBody() || declaredLength > buffers.maxBody()) {
            throw new Unwanted();
        }
    }

    private void watch() {
        int sizeThen = size;
        deadline = buffers.afterMaxHold(() -> overdue(sizeThen));
    }

    private synchronized void overdue(int sizeThen) {
        if (state != State.HOLDING || deadline == null) {
            return;
        }
        if (declaredLength >= 0 && (size > sizeThen || size == declaredLength)) {
            watch();
            return;
        }
        try {
            release(HttpReason.STREAM.refusal());
            visitor.flushBuffer();
        } catch (IOException gone) {
            log.debug("A visitor left; the origin's next write will fail too", gone);
        }
    }
}
