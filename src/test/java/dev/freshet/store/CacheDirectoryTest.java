package dev.freshet.store;

import static dev.freshet.testing.Pages.page;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.freshet.core.SetupException;
import dev.freshet.testing.Pages;
import dev.freshet.url.PageUrl;
import dev.freshet.url.Resource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CacheDirectoryTest {
    @TempDir
    Path data;

    private CacheDirectory directory;

    @BeforeEach
    void open() {
        directory = new CacheDirectory(data.resolve("pages"));
    }

    @AfterEach
    void close() {
        directory.close();
    }

    @Test
    void aNewFolderWithARelativeNameIsSoundAtOnce() {
        Path relative = Path.of("target", "directory-" + UUID.randomUUID(), "pages");
        try (var fresh = new CacheDirectory(relative)) {
            assertThat(fresh.sound()).isTrue();
        }
    }

    @Test
    void aPageIsAFileUnderItsTypeBNameUntilItIsRemoved() throws IOException {
        Page page = page("/maths/calculate.php?v1=2&v2=3", "", "5");
        directory.add(page);
        assertThat(files()).containsExactly("pages/shop.test/maths/calculate.php!v1=2&v2=3.html");
        assertThat(data.resolve(files().get(0))).hasContent("5");

        directory.remove(page);
        directory.caughtUp().join();
        assertThat(data.resolve("pages/shop.test")).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSuccessorHasNoNameWhileTheOldFileIsThere(boolean all) {
        var writer = Executors.newSingleThreadScheduledExecutor();
        var resume = new CompletableFuture<Void>();
        try (var held = new CacheDirectory(data.resolve("held"), writer)) {
            Page old = page("/a", "", "old");
            Page successor = page("/a", "", "new");
            held.add(old);
            held.caughtUp().join();
            writer.execute(resume::join);

            if (all) {
                held.removeAll();
            } else {
                held.remove(old);
            }
            held.add(successor);
            assertThat(held.nameOf(successor)).isEmpty();

            resume.complete(null);
            held.caughtUp().join();
            assertThat(data.resolve("held").resolve(held.nameOf(successor).orElseThrow()))
                    .hasContent("new");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/../../a", "/a/./b", "//etc/a", "/a\\..\\b", "/a\0", "*", "/é"})
    void aUrlThatIsNoSafeFileNameGetsNoFile(String target) throws IOException {
        directory.add(page(target, "", "x"));
        assertThat(files()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"..", ".work", "a/..", ""})
    void norDoesSuchAHost(String host) {
        assertThat(StaticName.of(new Resource("http", host, new PageUrl("/a")))).isEmpty();
    }

    @Test
    void variantsAndNamesThatDifferOnlyByCaseGetNoFile() throws IOException {
        directory.add(page("/a", "", "small"));
        directory.add(page("/A", "", "capital"));
        directory.add(page("/b", "fr", "French"));
        assertThat(files()).containsExactly("pages/shop.test/a!.html");
    }

    @Test
    void aPageRemovedWhileItIsWrittenNeverAppears() throws IOException {
        var reached = new CompletableFuture<Void>();
        var removed = new CompletableFuture<Void>();
        Page page = new Page(
                Pages.resource("/a"),
                "",
                new Content() {
                    @Override
                    public int weight() {
                        return 0;
                    }

                    @Override
                    public byte[] staticBody() {
                        reached.complete(null);
                        removed.join();
                        return new byte[1];
                    }
                },
                0,
                null);
        directory.add(page);
        reached.join();
        directory.remove(page);
        removed.complete(null);

        assertThat(files()).isEmpty();
    }

    @Test
    void filesLeftByACrashAreGoneAtTheNextStart() throws IOException {
        Files.writeString(
                Files.createDirectories(data.resolve("crashed/shop.test")).resolve("a!.html"), "stale");
        try (var next = new CacheDirectory(data.resolve("crashed"))) {
            assertThat(data.resolve("crashed/shop.test")).doesNotExist();
            assertThat(next.sound()).isTrue();
        }
    }

    @Test
    void aFolderThatCannotBeWrittenIsUnsoundUntilItCan() throws IOException {
        Path obstacle = Files.writeString(data.resolve("blocked"), "a file where the folder should be");
        try (var blocked = new CacheDirectory(obstacle)) {
            blocked.add(page("/a", "", "x"));
            assertThat(blocked.sound()).isFalse();

            Files.delete(obstacle);
            await().until(blocked::sound);
        }
    }

    @Test
    void somebodyElsesFolderIsNotEmptied() throws IOException {
        Path theirs = Files.writeString(
                Files.createDirectories(data.resolve("site/blog")).resolve("index.html"), "mine");

        assertThatThrownBy(() -> new CacheDirectory(data.resolve("site")))
                .isInstanceOf(SetupException.class)
                .hasMessageContaining("--data-dir");
        assertThat(theirs).hasContent("mine");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aFullDiskCostsNewFilesAndOldOnesStillGo() throws IOException {
        Page old = page("/old", "", "x");
        directory.add(old);
        assertThat(files()).hasSize(1);
        Path full = Files.createSymbolicLink(data.resolve("pages/.work/draft"), Path.of("/dev/full"));

        directory.add(page("/refused", "", "x"));
        directory.remove(old);
        assertThat(files()).isEmpty();
        assertThat(directory.sound()).isTrue();

        Files.delete(full);
        directory.add(page("/later", "", "x"));
        assertThat(files()).containsExactly("pages/shop.test/later!.html");
    }

    private List<String> files() throws IOException {
        directory.caughtUp().join();
        try (Stream<Path> all = Files.walk(data)) {
            return all.filter(Files::isRegularFile)
                    .map(file -> data.relativize(file).toString())
                    .toList();
        }
    }
}
