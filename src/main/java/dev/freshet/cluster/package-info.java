/** Joins several nodes through one Kafka topic, which carries the change feed and the reports. */
@NullMarked
package dev.freshet.cluster;

import org.jspecify.annotations.NullMarked;
