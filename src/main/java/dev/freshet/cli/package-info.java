/** The commands. Each is one class here, named {@code *Command}, that extends {@link dev.freshet.cli.Subcommand}. */
@NullMarked
package dev.freshet.cli;

import org.jspecify.annotations.NullMarked;
