package dev.freshet.cli;

import com.google.common.base.Throwables;
import dev.freshet.core.SetupException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.origin.OriginLookup;
import org.springframework.boot.origin.TextResourceOrigin;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.io.ByteArrayResource;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;

/** Reads a YAML file of settings, however an editor has saved it. */
final class ConfigFile {
    private static final int MAX_BYTES = 2 * 1024 * 1024;
    private static final String BYTE_ORDER_MARK = Character.toString(0xFEFF);

    private ConfigFile() {}

    /** The file's settings in order. The {@code freshet:} at the top may be left out. */
    static List<Setting> read(Path file) {
        var yaml = new ByteArrayResource(decode(file, bytes(file)).getBytes(StandardCharsets.UTF_8));
        List<Setting> settings = new ArrayList<>();
        try {
            for (PropertySource<?> document : new YamlPropertySourceLoader().load(file.toString(), yaml)) {
                for (String key : ((EnumerablePropertySource<?>) document).getPropertyNames()) {
                    String name = key.equals("freshet") || key.startsWith(Schema.PREFIX) ? key : Schema.PREFIX + key;
                    String place = OriginLookup.getOrigin(document, key) instanceof TextResourceOrigin origin
                                    && origin.getLocation() != null
                            ? file + ", line " + (origin.getLocation().getLine() + 1)
                            : file.toString();
                    settings.add(new Setting(name, Objects.toString(document.getProperty(key), ""), place));
                }
            }
        } catch (MarkedYAMLException e) {
            String line = e.getProblemMark() == null
                    ? ""
                    : ", line " + (e.getProblemMark().getLine() + 1);
            throw new SetupException(
                    file + line + ": this is not valid YAML (" + e.getProblem()
                            + "); indent with spaces, give each key once, and quote a value that starts with * or holds a colon.",
                    e);
        } catch (YAMLException | IOException | IllegalStateException e) {
            throw new SetupException(
                    file + ": this is not valid YAML ("
                            + Throwables.getRootCause(e).getMessage() + "); give --config a YAML text file.",
                    e);
        }
        return settings;
    }

    private static byte[] bytes(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new SetupException(file + " is larger than 2 MB; give --config a YAML file of settings.");
            }
            return bytes;
        } catch (NoSuchFileException e) {
            throw new SetupException("There is no file " + file + "; give --config the path of a YAML file.", e);
        } catch (IOException e) {
            throw new SetupException(file + " cannot be read; give --config a file that this user may read.", e);
        }
    }

    private static String decode(Path file, byte[] bytes) {
        try {
            String text =
                    charset(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
            // Joining files leaves marks at the start of later lines too.
            return text.replace(BYTE_ORDER_MARK, "");
        } catch (CharacterCodingException e) {
            throw new SetupException(file + " is neither UTF-8 nor UTF-16; save it as UTF-8.", e);
        }
    }

    /** By the byte-order mark or, without one, by where the zero bytes of the first character are (YAML 1.2, 5.2). */
    private static Charset charset(byte[] bytes) {
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
        if (start.matches("0000feff|000000..")) {
            return Charset.forName("UTF-32BE");
        } else if (start.matches("fffe0000|..000000")) {
            return Charset.forName("UTF-32LE");
        } else if (start.matches("feff.*|00...*")) {
            return StandardCharsets.UTF_16BE;
        } else if (start.matches("fffe.*|..00.*")) {
            return StandardCharsets.UTF_16LE;
        }
        return StandardCharsets.UTF_8;
    }
}
