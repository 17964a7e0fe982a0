/// The `altstack` command and its subcommands.
@NullMarked
package altstack.cli;

import org.jspecify.annotations.NullMarked;
