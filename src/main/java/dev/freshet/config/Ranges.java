package dev.freshet.config;

import java.time.Duration;
import org.springframework.util.unit.DataSize;

/** Checks for the constructors of settings. The binder adds the file and the section to the message. */
final class Ranges {
    private Ranges() {}

    static void positive(String key, Duration value) {
        if (value.compareTo(Duration.ofMillis(1)) < 0) {
            throw new IllegalArgumentException(key + " must be above zero, such as 30s");
        }
    }

    static void between(String key, int value, int least, int most) {
        if (value < least || value > most) {
            throw new IllegalArgumentException(key + " must be between " + least + " and " + most);
        }
    }

    static void headerSize(String key, DataSize value) {
        if (value.toKilobytes() < 1 || value.toKilobytes() > 1024) {
            throw new IllegalArgumentException(key + " must be between 1KB and 1MB");
        }
    }
}
