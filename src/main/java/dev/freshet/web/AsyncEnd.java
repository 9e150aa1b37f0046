package dev.freshet.web;

import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;

/** Runs when an asynchronous request is over, however it ended and however often it was dispatched. */
record AsyncEnd(Runnable action) implements AsyncListener {
    @Override
    public void onComplete(AsyncEvent event) {
        action.run();
    }

    @Override
    public void onStartAsync(AsyncEvent event) {
        event.getAsyncContext().addListener(this);
    }

    @Override
    public void onTimeout(AsyncEvent event) {
        // The container completes the request next.
    }

    @Override
    public void onError(AsyncEvent event) {
        // As after a timeout.
    }
}
