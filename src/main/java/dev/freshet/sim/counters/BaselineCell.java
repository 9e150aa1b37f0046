package dev.freshet.sim.counters;

import dev.freshet.sim.cell.CellSetup;
import dev.freshet.sim.cell.Downlink;
import java.util.List;
import java.util.stream.Stream;

/** A cell under TS or BS. */
final class BaselineCell {
    private final Cell cell;
    private final Baseline scheme;
    private final List<Client> clients;

    private final class Client extends Reader {
        private long lastStamp;

        Client() {
            super(BaselineCell.this.cell);
        }

        @Override
        void use(int page) {
            shelf.use(page);
        }

        @Override
        void preload(int page) {
            shelf.fill(page, cell.trial.oracle().version(page), scheme.stamp());
        }

        @Override
        void asked(boolean afterAbsence) {}

        @Override
        void request(int page) {
            cell.uplink();
            cell.downlink.send(Downlink.Lane.ORDINARY, () -> {
                int version = cell.trial.oracle().version(page);
                long stamp = scheme.stamp();
                return new Downlink.Packet(cell.pageBytes, () -> {
                    use(page);
                    shelf.fill(page, version, stamp);
                    answer(version, false);
                });
            });
        }

        void hear(Baseline.Heard report, long issuedNanos) {
            if (hears(issuedNanos)) {
                report.apply(lastStamp, shelf);
                lastStamp = report.stamp();
                if (awaits(issuedNanos)) {
                    lookUp();
                }
            }
        }
    }

    BaselineCell(Cell cell, Baseline scheme) {
        this.cell = cell;
        this.scheme = scheme;
        this.clients = Stream.generate(Client::new)
                .limit(cell.values.whole(Setup.CLIENTS))
                .toList();
    }

    /** Runs with the whole IR sent so many times in each interval. */
    void run(int copies) {
        cell.downlink.broadcast(cell.values.get(CellSetup.INTERVAL) / copies, 1, kind -> {
            long issuedNanos = cell.loop.nanos();
            byte[] bytes = scheme.encode();
            Baseline.Heard report = scheme.decode(bytes);
            return new Downlink.Packet(bytes.length, () -> clients.forEach(client -> client.hear(report, issuedNanos)));
        });
        cell.run(clients, scheme::changed);
    }
}
