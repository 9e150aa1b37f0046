package dev.freshet.cluster;

import com.google.common.base.Strings;
import com.google.common.collect.Maps;
import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import dev.freshet.cache.Purge;
import dev.freshet.change.WalEntry;
import dev.freshet.row.Cell;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import dev.freshet.row.Row;
import dev.freshet.url.Eurl;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The topic's format: a version, a kind, and that kind's fields in order. Numbers are big-endian, and
 * text is UTF-8 after its length.
 */
final class PostCodec {
    static final byte VERSION = 1;

    /** The entries of one record together. About half of what a broker takes by default. */
    static final int MAX_BYTES = 512 << 10;

    /** A row that is too large for a record loses the values longer than this, which are then unknown. */
    static final int KEPT_VALUE_CHARS = 256;

    private PostCodec() {}

    /** Cuts entries into runs that each fit one record. An entry that fits none is widened until it does. */
    static List<List<WalEntry>> fit(List<WalEntry> entries) {
        List<List<WalEntry>> runs = new ArrayList<>();
        int room = 0;
        for (WalEntry entry : entries) {
            WalEntry fitting = entry;
            int size = size(fitting);
            if (size > MAX_BYTES) {
                fitting = widened(entry);
                size = size(fitting);
            }
            if (size > room) {
                runs.add(new ArrayList<>());
                room = MAX_BYTES;
            }
            runs.get(runs.size() - 1).add(fitting);
            room -= size;
        }
        return runs;
    }

    static byte[] encode(Post post) {
        ByteArrayDataOutput out = ByteStreams.newDataOutput();
        out.writeByte(VERSION);
        if (post instanceof Post.Changes changes) {
            out.writeByte('C');
            out.writeLong(changes.stream());
            out.writeLong(changes.number());
            out.writeInt(changes.entries().size());
            changes.entries().forEach(entry -> write(out, entry));
        } else if (post instanceof Post.Reset reset) {
            out.writeByte('R');
            out.writeLong(reset.nonce());
        } else if (post instanceof Post.Purged purged) {
            out.writeByte('P');
            out.writeLong(purged.id());
            write(out, purged.purge().kind().name());
            write(out, Strings.nullToEmpty(purged.purge().host()));
            write(out, purged.purge().name());
        } else if (post instanceof Post.Drops drops) {
            out.writeByte('D');
            out.writeLong(drops.epoch());
            out.writeLong(drops.node());
            out.writeLong(drops.number());
            out.writeLong(drops.fences());
            out.writeBoolean(drops.all());
            out.writeInt(drops.pages().size());
            drops.pages().forEach(page -> out.writeLong(page.bits()));
        }
        return out.toByteArray();
    }

    /** Empty for anything but one whole record of this version. */
    static Optional<Post> decode(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        try {
            if (in.get() != VERSION) {
                return Optional.empty();
            }
            Post post = switch (in.get()) {
                case 'C' -> new Post.Changes(in.getLong(), in.getLong(), list(in, PostCodec::entry));
                case 'R' -> new Post.Reset(in.getLong());
                case 'P' ->
                    new Post.Purged(
                            in.getLong(),
                            new Purge(Purge.Kind.valueOf(text(in)), Strings.emptyToNull(text(in)), text(in)));
                case 'D' ->
                    new Post.Drops(
                            in.getLong(),
                            in.getLong(),
                            in.getLong(),
                            in.getLong(),
                            in.get() != 0,
                            list(in, from -> new Eurl(from.getLong())));
                default -> throw new IllegalArgumentException("no such kind of record");
            };
            return in.hasRemaining() ? Optional.empty() : Optional.of(post);
        } catch (BufferUnderflowException
                | IllegalArgumentException
                | DateTimeException
                | ArithmeticException unreadable) {
            return Optional.empty();
        }
    }

    private static WalEntry widened(WalEntry entry) {
        if (entry instanceof WalEntry.Ddl ddl) {
            return new WalEntry.Ddl(ddl.commit(), null);
        }
        if (entry instanceof WalEntry.Changed changed && changed.change() instanceof Change.OfRow row) {
            WalEntry lighter = new WalEntry.Changed(new Change.OfRow(
                    row.commit(), row.table(), shortValues(row.before()), shortValues(row.after()), row.unchanged()));
            return size(lighter) <= MAX_BYTES
                    ? lighter
                    : new WalEntry.Changed(new Change.OfTable(row.commit(), row.table()));
        }
        throw new IllegalArgumentException("only rows and DDL can be too large for a record");
    }

    private static @Nullable Row shortValues(@Nullable Row row) {
        return row == null
                ? null
                : new Row(Map.copyOf(Maps.filterValues(
                        row.cells(),
                        cell -> !(cell instanceof Cell.Text text) || text.text().length() <= KEPT_VALUE_CHARS)));
    }

    private static int size(WalEntry entry) {
        ByteArrayDataOutput out = ByteStreams.newDataOutput();
        write(out, entry);
        return out.toByteArray().length;
    }

    private static void write(ByteArrayDataOutput out, WalEntry entry) {
        if (entry instanceof WalEntry.Fence fence) {
            begin(out, 'F', fence.commit());
            write(out, fence.nonce());
        } else if (entry instanceof WalEntry.Ddl ddl) {
            String message = ddl.message();
            begin(out, message == null ? 'E' : 'S', ddl.commit());
            if (message != null) {
                write(out, message);
            }
        } else if (entry instanceof WalEntry.Changed changed) {
            write(out, changed.change());
        }
    }

    private static void write(ByteArrayDataOutput out, Change change) {
        if (change instanceof Change.OfRow row) {
            begin(out, 'R', row.commit());
            write(out, row.table());
            write(out, row.before());
            write(out, row.after());
            out.writeInt(row.unchanged().size());
            row.unchanged().forEach(column -> write(out, column));
        } else if (change instanceof Change.OfTable table) {
            begin(out, 'T', table.commit());
            write(out, table.table());
        } else {
            begin(out, 'E', change.commit()); // everything
        }
    }

    private static void begin(ByteArrayDataOutput out, char kind, Change.Commit commit) {
        out.writeByte(kind);
        out.writeLong(commit.xid());
        Instant time = commit.time();
        out.writeLong(time.getEpochSecond());
        out.writeInt(time.getNano());
    }

    private static void write(ByteArrayDataOutput out, @Nullable Row row) {
        out.writeBoolean(row != null);
        if (row != null) {
            out.writeInt(row.cells().size());
            row.cells().forEach((column, cell) -> {
                write(out, column);
                if (cell instanceof Cell.Text text) {
                    out.writeByte('t');
                    write(out, text.text());
                } else {
                    out.writeByte(cell.equals(Cell.NULL) ? 'n' : 'u');
                }
            });
        }
    }

    private static void write(ByteArrayDataOutput out, QualifiedName name) {
        write(out, name.schema());
        write(out, name.name());
    }

    private static void write(ByteArrayDataOutput out, String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private static WalEntry entry(ByteBuffer in) {
        byte kind = in.get();
        var commit = new Change.Commit(in.getLong(), Instant.ofEpochSecond(in.getLong(), in.getInt()));
        return switch (kind) {
            case 'F' -> new WalEntry.Fence(commit, text(in));
            case 'S' -> new WalEntry.Ddl(commit, text(in));
            case 'E' -> new WalEntry.Ddl(commit, null);
            case 'T' -> new WalEntry.Changed(new Change.OfTable(commit, name(in)));
            case 'R' ->
                new WalEntry.Changed(
                        new Change.OfRow(commit, name(in), row(in), row(in), Set.copyOf(list(in, PostCodec::text))));
            default -> throw new IllegalArgumentException("no such kind of entry");
        };
    }

    private static @Nullable Row row(ByteBuffer in) {
        if (in.get() == 0) {
            return null;
        }
        Map<String, Cell> cells = new LinkedHashMap<>();
        for (int left = count(in); left > 0; left--) {
            cells.put(
                    text(in),
                    switch (in.get()) {
                        case 't' -> new Cell.Text(text(in));
                        case 'n' -> Cell.NULL;
                        case 'u' -> Cell.UNKNOWN;
                        default -> throw new IllegalArgumentException("no such kind of value");
                    });
        }
        return new Row(cells);
    }

    private static QualifiedName name(ByteBuffer in) {
        return new QualifiedName(text(in), text(in));
    }

    private static String text(ByteBuffer in) {
        byte[] bytes = new byte[count(in)];
        in.get(bytes);
        return new String(bytes, StandardCharsets.UTF_8);
    }

    private static <T> List<T> list(ByteBuffer in, Function<ByteBuffer, T> element) {
        List<T> elements = new ArrayList<>();
        for (int left = count(in); left > 0; left--) {
            elements.add(element.apply(in));
        }
        return elements;
    }

    private static int count(ByteBuffer in) {
        int count = in.getInt();
        if (count < 0 || count > in.remaining()) {
            throw new IllegalArgumentException("a count reaches past the record's end");
        }
        return count;
    }
}
