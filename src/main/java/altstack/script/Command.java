package altstack.script;

import altstack.recording.Action;
import altstack.recording.Region;
import altstack.recording.Signal;
import altstack.recording.SignalSet;
import altstack.recording.StackFlags;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/// One line of a script. Its [#text()] parses back to an equal command.
public sealed interface Command {
    String text();

    /// A command that acts on the process, such as `raise`, and so cannot run once the process has ended.
    /// The other commands are text for the reader, and checks.
    sealed interface Deed extends Command {
        /// Whether it can run while the thread is in a `read` or a `spin`, because the thread itself does not do it.
        default boolean suitsBusyThread() {
            return this instanceof Send
                    || this instanceof Timer
                    || this instanceof UseThread
                    || this instanceof Alloc
                    || this instanceof Free
                    || this == Plain.FEED;
        }
    }

    record Alloc(String region, Size size, Region.Kind kind) implements Deed {
        @Override
        public String text() {
            String how = kind == Region.Kind.GUARDED ? "" : " " + kind.name().toLowerCase(Locale.ROOT);
            return "alloc " + region + " " + size + how;
        }
    }

    record Free(String region) implements Deed {
        @Override
        public String text() {
            return "free " + region;
        }
    }

    /// @param size null for the whole region
    record SetStack(String region, @Nullable Size size, StackFlags flags) implements Deed {
        @Override
        public String text() {
            return "sigaltstack " + region + (size == null ? "" : " size=" + size)
                    + (flags.bits() == 0 ? "" : " flags=" + flags);
        }
    }

    record SetAction(Action action) implements Deed {
        @Override
        public String text() {
            List<String> words =
                    new ArrayList<>(List.of("sigaction", action.signal().name()));
            if (!action.catches()) {
                words.add(action.ignores() ? "ignore" : "default");
            }
            words.addAll(action.flags().names());
            if (!action.mask().isEmpty()) {
                words.add("mask=" + action.mask().names(","));
            }
            return String.join(" ", words);
        }
    }

    record Mask(boolean block, SignalSet signals) implements Deed {
        @Override
        public String text() {
            return (block ? "block " : "unblock ") + signals.names(" ");
        }
    }

    record Raise(Signal signal) implements Deed {
        @Override
        public String text() {
            return "raise " + signal;
        }
    }

    /// Another process sends the signal to the current thread.
    ///
    /// @param value what the signal carries, as `sigqueue` would send it, or null for nothing
    record Send(Signal signal, @Nullable Integer value) implements Deed {
        @Override
        public String text() {
            return "send " + signal + (value == null ? "" : " value=" + value);
        }
    }

    /// A timer of the kernel's sends the signal to the current thread.
    record Timer(Signal signal) implements Deed {
        @Override
        public String text() {
            return "timer " + signal;
        }
    }

    record Call(Size size) implements Deed {
        @Override
        public String text() {
            return "call " + size;
        }
    }

    record UseThread(String name, boolean virtual) implements Deed {
        public static final String MAIN = "main";

        @Override
        public String text() {
            return "thread " + name + (virtual ? " virtual" : "");
        }
    }

    /// The commands that act on the process and take no argument.
    enum Plain implements Deed {
        DISABLE("sigaltstack disable"),
        RESTORE("sigaltstack restore"),
        QUERY("query"),
        OVERFLOW("overflow"),
        FAULT("fault"),
        RETURN("return"),
        LONGJMP("longjmp"),
        FORK("fork"),
        EXEC("exec"),
        YIELD("yield"),
        READ("read"),
        SPIN("spin"),
        FEED("feed"),
        LOCK("lock");

        private final String text;

        Plain(String text) {
            this.text = text;
        }

        @Override
        public String text() {
            return text;
        }
    }

    /// Text for the reader: `title`, `say`, `ask` or `takeaway`.
    record Prose(Kind kind, String words) implements Command {
        public enum Kind {
            TITLE,
            SAY,
            ASK,
            TAKEAWAY
        }

        @Override
        public String text() {
            return kind.name().toLowerCase(Locale.ROOT) + " " + escape(words);
        }
    }

    /// A `choice`: an answer to the `ask` above it. It is right if its condition holds after the next
    /// command that acts on the process.
    record Answer(Condition condition, String words) implements Command {
        @Override
        public String text() {
            return "choice " + condition + ": " + escape(words);
        }
    }

    record Expect(Condition condition) implements Command {
        @Override
        public String text() {
            return "expect " + condition;
        }
    }

    private static String escape(String words) {
        return words.replace("#", "\\#");
    }
}
