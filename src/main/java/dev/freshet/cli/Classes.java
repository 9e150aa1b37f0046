package dev.freshet.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.util.ClassUtils;

/** Lists the classes of one of Freshet's packages. */
final class Classes {
    private Classes() {}

    /** The top-level classes beside {@code neighbour} whose names end with {@code suffix}, sorted by name. */
    static List<Class<?>> beside(Class<?> neighbour, String suffix) {
        String pattern = "classpath*:" + ClassUtils.classPackageAsResourcePath(neighbour) + "/*" + suffix + ".class";
        try {
            return Arrays.stream(
                            new PathMatchingResourcePatternResolver(neighbour.getClassLoader()).getResources(pattern))
                    .map(file -> Objects.requireNonNull(file.getFilename()).replace(".class", ""))
                    .filter(name -> !name.contains("$") && !name.contains("-"))
                    .distinct()
                    .sorted()
                    .<Class<?>>map(name -> ClassUtils.resolveClassName(
                            neighbour.getPackageName() + "." + name, neighbour.getClassLoader()))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
