package dev.freshet.sim.power;

import dev.freshet.core.SetupException;
import dev.freshet.sim.Model;
import dev.freshet.sim.Trial;
import dev.freshet.sim.Values;
import dev.freshet.sim.cell.CellSetup;
import java.util.stream.Stream;

/**
 * One cell, whose devices all follow one policy. They warm up on the mains.
 *
 * @param drains whether they then run until their batteries are flat, and not for a set time
 */
record PowerCell(Delivery delivery, Marking marking, boolean drains) implements Model {
    @Override
    public Cost cost(Values values) {
        if (values.get(Setup.LEAST_BYTES) > values.get(Setup.MOST_BYTES)) {
            throw new SetupException("Set --002.least-bytes to no more than --002.most-bytes.");
        }
        double clients = values.get(Setup.CLIENTS);
        double cache = values.get(Setup.CACHE);
        double interval = values.get(CellSetup.INTERVAL);
        double irsHeard = values.get(Setup.BATTERY) * 1e6 / values.get(Setup.RECEIVE_PACKET);
        double seconds = values.get(Setup.WARM_UP) + (drains ? irsHeard * interval : values.get(Setup.DURATION));
        double updates = seconds / values.get(Setup.UPDATE_GAP);
        double eachSecond = (300 * cache + 50 * values.get(CellSetup.PER_INTERVAL)) / interval
                + 10_000 / values.get(Setup.THINK)
                + 50 * cache / values.get(Setup.CYCLE);
        return new Cost(
                (seconds * clients * eachSecond + updates * (500 + 50 * clients)) / 1e9,
                clients * (80_000 + 900 * cache) + 300 * values.get(Setup.PAGES) + 16 * updates);
    }

    @Override
    public void run(Values values, Trial trial) {
        Station station = new Station(values, trial, delivery);
        int clients = values.whole(Setup.CLIENTS);
        Readings readings = new Readings(trial, clients);
        Stream.generate(() -> new Device(station, marking, readings))
                .limit(clients)
                .forEach(station.devices::add);
        station.start();
        station.devices.forEach(Device::start);
        trial.loop().runFor(values.get(Setup.WARM_UP));

        station.answers.reset();
        readings.endWarmUp();
        double joules = drains ? values.get(Setup.BATTERY) : Double.POSITIVE_INFINITY;
        station.devices.forEach(device -> device.battery().refill(joules));
        trial.loop().runFor(drains ? Double.MAX_VALUE : values.get(Setup.DURATION));

        readings.record(
                station.devices.stream()
                        .mapToDouble(device -> device.battery().spentJoules())
                        .sum(),
                station.answers.hitPercent());
    }
}
