package dev.freshet.edge;

import com.google.common.primitives.Doubles;
import dev.freshet.core.SetupException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.DoubleSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The share of a battery that is left, from a file that holds it in percent. */
final class Battery implements DoubleSupplier {
    private static final Logger log = LoggerFactory.getLogger(Battery.class);
    private static final int MAX_BYTES = 32;

    private final Path file;
    private double charge;

    Battery(Path file) {
        this.file = file;
        try {
            charge = read();
        } catch (IOException e) {
            throw new SetupException(
                    "No charge can be read from " + file
                            + "; set freshet.prefetch.battery to a file that holds a number from 0 to 100.",
                    e);
        }
    }

    /** While the file cannot be read, the last reading stands. */
    @Override
    public synchronized double getAsDouble() {
        try {
            charge = read();
        } catch (IOException e) {
            log.debug("The battery's charge cannot be read", e);
        }
        return charge;
    }

    private double read() throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            Double percent = Doubles.tryParse(new String(in.readNBytes(MAX_BYTES), StandardCharsets.US_ASCII).strip());
            if (percent == null || !(percent >= 0 && percent <= 100)) {
                throw new IOException("not a percentage");
            }
            return percent / 100;
        }
    }
}
