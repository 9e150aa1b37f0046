package dev.freshet.demo.shop;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What is wrong with a form, as a sentence for each field. */
final class Problems {
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cntrl}&&[^\\t\\n]]");

    private final Map<String, String> byField = new HashMap<>();

    /** A field as typed, without outer space, and with line ends of one character as the browser counted them. */
    static String tidy(@Nullable String typed) {
        return typed == null ? "" : typed.replace("\r\n", "\n").strip();
    }

    Problems text(String field, String value, int limit) {
        if (value.isEmpty()) {
            byField.put(field, "Please fill this in.");
        } else if (value.length() > limit) {
            byField.put(field, "Please use at most " + limit + " characters.");
        } else if (CONTROL.matcher(value).find()) {
            byField.put(field, "Please leave out control characters.");
        }
        return this;
    }

    Problems shape(String field, String value, String regex, String advice) {
        return unless(value.matches(regex), field, advice);
    }

    Problems unless(boolean isRight, String field, String advice) {
        if (!isRight) {
            byField.put(field, advice);
        }
        return this;
    }

    Map<String, String> byField() {
        return Map.copyOf(byField);
    }
}
