/** Paper 003, by Chang, Hong and Ting: the client's Bloom filter, and reports that leave most timestamps out. */
@NullMarked
package dev.freshet.sim.elision;

import org.jspecify.annotations.NullMarked;
