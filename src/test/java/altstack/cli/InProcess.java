package altstack.cli;

import altstack.support.Shell;
import java.io.PrintWriter;
import java.io.StringWriter;

/// Opens the package's entry point to tests elsewhere.
public final class InProcess {
    private InProcess() {}

    public static Shell.Result run(String... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(new Terminal(new PrintWriter(out), new PrintWriter(err), false), args);
        return new Shell.Result(status, out.toString(), err.toString());
    }
}
