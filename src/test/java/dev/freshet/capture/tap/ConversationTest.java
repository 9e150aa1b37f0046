package dev.freshet.capture.tap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.freshet.capture.Observation;
import dev.freshet.capture.Watched;
import dev.freshet.capture.session.Routines;
import dev.freshet.row.Cell;
import dev.freshet.testing.FakeClock;
import dev.freshet.testing.TestDatabase;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Orders of messages that a real client gives only by chance. Each message is its type and body, and arrives byte by byte. */
class ConversationTest {
    @AutoClose
    static final TestDatabase db = new TestDatabase();

    final Watched watched = new Watched();
    Conversation conversation = start("");

    Conversation start(String fields) {
        var context = new Conversation.Context("u", 1024, new Routines(() -> null), watched, () -> 0);
        ByteBuf startup = Unpooled.buffer().writeShort(3).writeShort(2);
        startup.writeCharSequence("user\0u\0search_path\0first\0" + fields + "\0", StandardCharsets.UTF_8);
        Conversation started = new Conversation(context, startup, "10.0.0.7", Runnable::run, pid -> {});
        feed(started::fromServer, "K" + "k".repeat(36), "ZI");
        return started;
    }

    static void feed(Relay.Reader side, String... messages) {
        for (String message : messages) {
            ByteBuf bytes = Unpooled.buffer().writeByte(message.charAt(0)).writeInt(message.length() + 3);
            bytes.writeCharSequence(message.substring(1), StandardCharsets.ISO_8859_1);
            while (bytes.isReadable()) {
                side.read(bytes.readSlice(1), () -> {});
            }
        }
    }

    @Test
    void whatWasSentAheadOfAFailureIsUnreadable() {
        feed(conversation::fromClient, "Qset search_path = second\0", "Qselect 1\0");
        feed(conversation::fromServer, "EC42501\0\0", "ZI");
        assertThat(watched.drain()).containsExactly("select 1", "pipeline-diverged");

        feed(conversation::fromClient, "Qselect 2\0");
        assertThat(watched.last().query().session().searchPath()).containsExactly("first");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Ps\0select 1\0\0\0", "Qcommit\0"})
    void aPassingFailureCountsThoughNoStatementRan(String message) {
        feed(conversation::fromClient, message, "S");
        feed(conversation::fromServer, "EC55P03\0\0", "ZI");

        assertThat(watched.drain()).containsExactly("statement-failed");
    }

    @Test
    void anAnswerIsHeldOnlyWhereNoLockIsAndUntilTheClientSpeaks() {
        watched.pause = new CompletableFuture<>();
        assertThat(isHeld("begin", "ZT")).isFalse();
        assertThat(isHeld("select 1 from job for update", "ZT")).isFalse();
        assertThat(isHeld("commit", "ZI")).isTrue();
        assertThat(isHeld("select pg_try_advisory_lock(1)", "ZI")).isFalse();
        assertThat(isHeld("select pg_advisory_unlock(1)", "ZI")).isTrue();
        assertThat(relayed).isEqualTo(4);

        watched.pause.complete(null);
        assertThat(relayed).isEqualTo(5);
    }

    @Test
    void noAnswerIsHeldBeforeTheServerIsReadyOrAfterLocksOnManyRows() {
        watched.pause = new CompletableFuture<>();
        feed(conversation::fromClient, "P\0select 1\0\0\0");
        conversation.fromServer(Unpooled.buffer().writeByte('1').writeInt(4), () -> relayed++);
        assertThat(relayed).isEqualTo(++sent);

        assertThat(isHeld("select pg_try_advisory_lock(id) from job", "ZI")).isFalse();
        assertThat(isHeld("select pg_advisory_unlock(1)", "ZI")).isFalse();
    }

    int relayed;
    int sent;

    boolean isHeld(String sql, String ready) {
        feed(conversation::fromClient, "Q" + sql + "\0");
        feed(conversation::fromServer, "CDONE\0");
        conversation.fromServer(
                Unpooled.buffer().writeByte('Z').writeInt(5).writeByte(ready.charAt(1)), () -> relayed++);
        return relayed < ++sent;
    }

    @Test
    void aFailedParseLeavesTheOldStatement() {
        feed(conversation::fromClient, "Ps\0select 1\0\0\0", "Ps\0select 2\0\0\0", "CSs\0", "S");
        feed(conversation::fromServer, "1", "EC42P05\0\0", "ZI");
        feed(conversation::fromClient, "B\0s\0\0\0\0\0\0\0", "E\0\0\0\0\0", "S");
        assertThat(watched.drain()).containsExactly("select 1");
    }

    @Test
    void aSyncDuringCopyGetsNoAnswer() {
        feed(conversation::fromClient, "P\0copy t from stdin\0\0\0", "B\0\0\0\0\0\0\0\0", "E\0\0\0\0\0", "S");
        feed(conversation::fromServer, "1", "2", "G");
        feed(conversation::fromClient, "d1", "c", "S", "Qselect 1\0");
        feed(conversation::fromServer, "CCOPY 1\0", "ZI", "CSELECT 1\0", "ZI");
        assertThat(watched.drain()).containsExactly("copy t from stdin", "select 1");
    }

    @Test
    void anUnreadSetPutsTheSessionInDoubt() {
        feed(conversation::fromClient, "Qset search_path = second" + " ".repeat(2000) + "\0");
        feed(conversation::fromServer, "CSET\0", "ZI");
        feed(conversation::fromClient, "Qselect 1\0");
        assertThat(watched.last().query().session().searchPath()).isNull();
    }

    @Test
    void saysWhyItCannotRead() {
        feed(
                conversation::fromClient,
                "Qbegin; set transaction snapshot '1'; select 1; commit\0",
                "Qfetch c\0",
                "F",
                "Qselect '\377'\0");
        feed(conversation::fromServer, "Sin_hot_standby\0on\0");
        feed(conversation::fromClient, "Qselect 1\0");
        feed(start("replication\0database\0")::fromClient, "Qselect 1\0");
        assertThat(watched.drain())
                .containsExactly(
                        "imported-snapshot",
                        "statement-unknown",
                        "fast-path-call",
                        "statement-encoding",
                        "standby-read",
                        "connection-unreadable");

        feed(conversation::fromClient, "?", "Qselect 1\0");
        assertThat(watched.drain()).containsOnly("connection-unreadable");
    }

    @Test
    void aStatementIsReadAfterItIsSentButCountsFromBefore() {
        FakeClock clock = new FakeClock();
        List<Observation> seen = new ArrayList<>();
        var context = new Conversation.Context("u", 1024, new Routines(() -> null), seen::add, clock);
        ByteBuf startup = Unpooled.buffer().writeShort(3).writeShort(0);
        startup.writeCharSequence("user\0u\0\0", StandardCharsets.UTF_8);
        Conversation timed = new Conversation(context, startup, "10.0.0.7", Runnable::run, pid -> {});
        feed(timed::fromServer, "ZI");
        clock.advance(Duration.ofSeconds(1));
        long sent = clock.nanos();

        ByteBuf query = Unpooled.buffer().writeByte('Q').writeInt(13);
        query.writeCharSequence("select 1\0", StandardCharsets.UTF_8);
        timed.fromClient(query, () -> {
            assertThat(seen).isEmpty();
            clock.advance(Duration.ofSeconds(1));
        });

        assertThat(((Observation.Ran) seen.get(0)).snapshotNanos()).isCloseTo(sent, within(1000L));
    }

    @Test
    void stopsReadingWhileTheOtherSideIsFull() {
        EmbeddedChannel fast = new EmbeddedChannel();
        EmbeddedChannel slow = new EmbeddedChannel(new Relay(fast, (bytes, relay) -> relay.run(), () -> {}));
        assertThat(slow.write(Unpooled.wrappedBuffer(new byte[1 << 20])).isDone())
                .isFalse();
        assertThat(fast.config().isAutoRead()).isFalse();
        slow.flush();
        assertThat(fast.config().isAutoRead()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            bool | t
            int2 | -3
            float4 | 0.1
            numeric | 0.00001200
            numeric | -100000000
            numeric | NaN
            date | 1999-12-31
            time | 23:59:00.25
            timestamp | 1969-07-20 20:17:40.000001
            timestamptz | 2024-03-01 12:00:00.5+02
            timestamptz | -infinity
            _text | {"a,\\"b",NULL,"NULL",é}
            _int8 | {}
            """)
    void binaryValuesReadBackAsTheSame(String type, String text) {
        String value = "'" + text + "'::" + type;
        String send = db.value("select typsend from pg_type where typname = '" + type + "'");
        List<String> sent = db.rows("select '" + type + "'::regtype::oid, encode(" + send + "(" + value + "), 'hex')")
                .get(0);
        Cell read = BinaryValues.read(
                Long.parseLong(sent.get(0)),
                Unpooled.wrappedBuffer(HexFormat.of().parseHex(sent.get(1))),
                "UTF8");
        assertThat(db.value("select '" + ((Cell.Text) read).text() + "'::" + type + " = " + value))
                .isEqualTo("t");
    }
}
