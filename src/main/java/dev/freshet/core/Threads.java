package dev.freshet.core;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.util.concurrent.ThreadFactory;

/** Names Freshet's threads, and keeps them from holding up an application's exit. */
public final class Threads {
    private Threads() {}

    public static ThreadFactory named(String job) {
        return new ThreadFactoryBuilder()
                .setNameFormat("freshet-" + job + "-%d")
                .setDaemon(true)
                .build();
    }
}
