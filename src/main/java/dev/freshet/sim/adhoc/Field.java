package dev.freshet.sim.adhoc;

import dev.freshet.sim.Dice;
import dev.freshet.sim.Values;
import java.util.Arrays;
import java.util.stream.Stream;

/** Nodes that walk from one random point to the next, without pausing. */
final class Field {
    private final double width;
    private final double height;
    private final double speed;
    private final double range;
    private final Walker[] walkers;
    private double asOfSeconds;

    Field(Values values, Dice dice) {
        width = values.get(NeighbourExperiment.WIDTH);
        height = values.get(NeighbourExperiment.HEIGHT);
        speed = values.get(NeighbourExperiment.SPEED);
        range = values.get(NeighbourExperiment.RANGE);
        walkers = Stream.generate(() -> new Walker(dice.fork()))
                .limit(values.whole(NeighbourExperiment.NODES))
                .toArray(Walker[]::new);
    }

    /** Who hears whom at a moment, which is no earlier than the last one asked about. */
    Links linksAt(double seconds) {
        for (Walker walker : walkers) {
            walker.walk(speed * (seconds - asOfSeconds));
        }
        asOfSeconds = seconds;
        int[][] neighbours = new int[walkers.length][];
        int[] found = new int[walkers.length];
        for (int node = 0; node < walkers.length; node++) {
            int count = 0;
            for (int other = 0; other < walkers.length; other++) {
                double east = walkers[node].x - walkers[other].x;
                double north = walkers[node].y - walkers[other].y;
                if (other != node && east * east + north * north <= range * range) {
                    found[count++] = other;
                }
            }
            neighbours[node] = Arrays.copyOf(found, count);
        }
        return new Links(neighbours);
    }

    private final class Walker {
        private final Dice dice;
        private double x;
        private double y;
        private double goalX;
        private double goalY;

        Walker(Dice dice) {
            this.dice = dice;
            chooseGoal();
            arrive();
        }

        void walk(double metres) {
            double left = metres;
            while (left > toGoal()) {
                left -= toGoal();
                arrive();
            }
            double share = left == 0 ? 0 : left / toGoal();
            x += share * (goalX - x);
            y += share * (goalY - y);
        }

        private double toGoal() {
            return Math.sqrt((goalX - x) * (goalX - x) + (goalY - y) * (goalY - y));
        }

        private void arrive() {
            x = goalX;
            y = goalY;
            chooseGoal();
        }

        private void chooseGoal() {
            goalX = dice.nextDouble(width);
            goalY = dice.nextDouble(height);
        }
    }
}
