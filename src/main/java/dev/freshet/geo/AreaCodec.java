package dev.freshet.geo;

import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import dev.freshet.report.BadReportException;
import dev.freshet.report.Coding;
import dev.freshet.report.Report;
import dev.freshet.report.ReportCodec;
import dev.freshet.report.Stamp;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32;

/** Version 1 of the binary formats of ranges, fragments and plans, which docs/areas.md specifies. */
public final class AreaCodec {
    public static final int VERSION = 1;

    /** No message is longer. */
    public static final int MAX_BYTES = 4 << 20;

    static final int MAX_PATCH_BYTES = 0xffff;

    private static final int MAGIC = 'A';
    private static final int RANGE = 0;
    private static final int FRAGMENT = 1;
    private static final int PLAN = 2;
    private static final int HEAD_BYTES = 3;
    private static final List<Layout.Method> METHODS =
            List.of(Layout.Method.FASM, Layout.Method.MBSM, Layout.Method.MASM);

    private interface Body<T> {
        T read(ByteBuffer in) throws BadReportException;
    }

    private AreaCodec() {}

    /** The coding is that of the pages without a place. */
    public static byte[] encode(AreaReport report, Coding coding) {
        ByteArrayDataOutput out = begin(RANGE);
        write(out, report.area());
        out.writeInt(report.patches().size());
        for (AreaReport.Patch patch : report.patches()) {
            write(out, patch.cell());
            out.writeInt((int) Math.min(Integer.MAX_VALUE, report.rest().to() - patch.last()));
            out.writeByte(patch.filter().hashes());
            out.writeShort(patch.filter().length());
            out.write(patch.filter().toBytes());
        }
        out.write(ReportCodec.encode(report.rest(), coding));
        return sealed(out);
    }

    public static AreaReport decodeRange(byte[] bytes) throws BadReportException {
        record Unstamped(Area cell, long lead, Filter filter) {}
        return decode(bytes, RANGE, in -> {
            Area area = readArea(in);
            int count = in.getInt();
            require(count >= 0 && count <= Report.MAX_ENTRIES, "the range has too many filters");
            List<Unstamped> read = new ArrayList<>();
            for (int i = 0; i < count; i++) {
                Area cell = readArea(in);
                long lead = Integer.toUnsignedLong(in.getInt());
                int hashes = in.get();
                byte[] filter = take(in, Short.toUnsignedInt(in.getShort()));
                read.add(new Unstamped(cell, lead, new Filter(filter, 0, filter.length, hashes)));
            }
            Report rest = ReportCodec.decode(take(in, in.remaining()));
            List<AreaReport.Patch> patches = new ArrayList<>();
            for (Unstamped patch : read) {
                require(patch.lead() < rest.to() - rest.from(), "a filter's counter lies outside the report");
                patches.add(new AreaReport.Patch(patch.cell(), rest.to() - patch.lead(), patch.filter()));
            }
            return new AreaReport(area, patches, rest);
        });
    }

    public static byte[] encode(Fragment fragment) {
        ByteArrayDataOutput out = begin(FRAGMENT);
        out.writeInt(fragment.plan());
        out.writeLong(fragment.to().epoch());
        out.writeLong(fragment.from());
        out.writeLong(fragment.to().counter());
        out.writeInt(fragment.firstSlot());
        out.write(fragment.filters());
        return sealed(out);
    }

    public static Fragment decodeFragment(byte[] bytes) throws BadReportException {
        return decode(bytes, FRAGMENT, in -> {
            int plan = in.getInt();
            long epoch = in.getLong();
            long from = in.getLong();
            long to = in.getLong();
            int firstSlot = in.getInt();
            require(from >= 0 && from <= to && firstSlot >= 0, "the fragment's header contradicts itself");
            require(in.remaining() <= Fragment.MAX_FILTER_BYTES, "the fragment is too long");
            return new Fragment(plan, from, new Stamp(epoch, to), firstSlot, take(in, in.remaining()));
        });
    }

    public static byte[] encode(Plan plan) {
        return sealed(unsealed(plan.grid(), plan.layout(), plan.filters()));
    }

    public static Plan decodePlan(byte[] bytes) throws BadReportException {
        return decode(bytes, PLAN, in -> {
            int order = in.get();
            int method = in.get();
            require(method >= 0 && method < METHODS.size(), "the plan's schedule is unknown");
            Layout layout = new Layout(METHODS.get(method), order, in.get());
            Plan.Filters filters = new Plan.Filters(in.getShort(), in.get(), in.get() != 0);
            int[] meridians = new int[Grid.linesEachWay(order)];
            int[] parallels = new int[meridians.length];
            Arrays.setAll(meridians, unused -> in.getInt());
            Arrays.setAll(parallels, unused -> in.getInt());
            require(!in.hasRemaining(), "bytes follow the plan");
            return new Plan(new Grid(order, meridians, parallels), layout, filters);
        });
    }

    static int planId(Grid grid, Layout layout, Plan.Filters filters) {
        byte[] bytes = unsealed(grid, layout, filters).toByteArray();
        return checksum(bytes, bytes.length);
    }

    private static ByteArrayDataOutput unsealed(Grid grid, Layout layout, Plan.Filters filters) {
        ByteArrayDataOutput out = begin(PLAN);
        out.writeByte(grid.order());
        out.writeByte(METHODS.indexOf(layout.method()));
        out.writeByte(layout.depth());
        out.writeShort(filters.bits());
        out.writeByte(filters.hashes());
        out.writeBoolean(filters.variable());
        grid.lines().forEach(out::writeInt);
        return out;
    }

    private static ByteArrayDataOutput begin(int kind) {
        ByteArrayDataOutput out = ByteStreams.newDataOutput();
        out.writeByte(MAGIC);
        out.writeByte(VERSION);
        out.writeByte(kind);
        return out;
    }

    private static byte[] sealed(ByteArrayDataOutput out) {
        byte[] body = out.toByteArray();
        out.writeInt(checksum(body, body.length));
        return out.toByteArray();
    }

    private static <T> T decode(byte[] bytes, int kind, Body<T> body) throws BadReportException {
        int length = bytes.length - Integer.BYTES;
        require(length >= HEAD_BYTES && bytes.length <= MAX_BYTES, "no area report has that length");
        require(bytes[0] == MAGIC, "this is not an area report");
        require(bytes[1] == VERSION, "the area report's version is unknown");
        require(bytes[2] == kind, "the area report is of another kind");
        require(
                ByteBuffer.wrap(bytes).getInt(length) == checksum(bytes, length),
                "the area report's checksum is wrong");
        try {
            return body.read(ByteBuffer.wrap(bytes, HEAD_BYTES, length - HEAD_BYTES));
        } catch (BufferUnderflowException e) {
            throw new BadReportException("the area report is cut short");
        } catch (IllegalArgumentException e) {
            throw new BadReportException("the area report holds a value out of range: " + e.getMessage());
        }
    }

    private static void write(ByteArrayDataOutput out, Area area) {
        IntStream.of(area.south(), area.west(), area.north(), area.east()).forEach(out::writeInt);
    }

    private static Area readArea(ByteBuffer in) {
        return new Area(in.getInt(), in.getInt(), in.getInt(), in.getInt());
    }

    private static byte[] take(ByteBuffer in, int length) {
        byte[] bytes = new byte[length];
        in.get(bytes);
        return bytes;
    }

    private static int checksum(byte[] bytes, int length) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }

    private static void require(boolean holds, String fault) throws BadReportException {
        if (!holds) {
            throw new BadReportException(fault);
        }
    }
}
