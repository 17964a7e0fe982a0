package altstack.tracer.symbols;

import altstack.recording.Owner;
import java.io.File;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/// The evidence by which a file or a function is known to belong to the C library, a runtime or the system.
final class Owners {
    static final Owner GLIBC = new Owner(Owner.Kind.C_LIBRARY, "glibc");
    static final Owner MUSL = new Owner(Owner.Kind.C_LIBRARY, "musl");
    static final Owner RUST = runtime("Rust's standard library");
    static final Owner UNKNOWN_LIBC = new Owner(Owner.Kind.C_LIBRARY, "the C library");

    private static final Owner VDSO = new Owner(Owner.Kind.C_LIBRARY, "the vDSO");
    private static final Owner GO = runtime("the Go runtime");
    private static final Owner CXX = runtime("the C++ runtime");
    private static final Owner LIBGCC = runtime("libgcc");
    private static final Owner PYTHON = runtime("Python");
    private static final Owner PERL = runtime("Perl");
    private static final Owner RUBY = runtime("Ruby");
    private static final Owner NODE = runtime("Node.js");
    private static final Owner JVM = runtime("the JVM");
    private static final Owner ASAN = runtime("AddressSanitizer");
    private static final Owner TSAN = runtime("ThreadSanitizer");
    private static final Owner MSAN = runtime("MemorySanitizer");
    private static final Owner LSAN = runtime("LeakSanitizer");
    private static final Owner UBSAN = runtime("UndefinedBehaviorSanitizer");

    private record Rule(Pattern pattern, Owner owner) {
        Rule(String pattern, Owner owner) {
            this(Pattern.compile(pattern), owner);
        }
    }

    /// @param name matches the executable's whole file name
    /// @param symbol one that the interpreter defines or imports, and that a namesake of the user's would not
    private record Interpreter(String name, String symbol, Owner owner) {}

    /// A symbol that shows that a runtime is linked in.
    private record Marker(String symbol, Owner owner) {}

    /// Each matches the start of a shared library's file name, wherever that is installed.
    private static final List<Rule> LIBRARIES = List.of(
            new Rule("ld-musl-|libc\\.musl-|libc\\.so$", MUSL),
            new Rule("ld-linux|(libc|libm|libpthread|librt|libdl|ld)(\\.so\\.\\d|-2\\.\\d+\\.so)", GLIBC),
            new Rule("lib(stdc\\+\\+|c\\+\\+|c\\+\\+abi)\\.so", CXX),
            new Rule("libgcc_s[.-]", LIBGCC),
            new Rule("libpython\\d", PYTHON),
            new Rule("libperl\\.so", PERL),
            new Rule("libruby[-.\\d]", RUBY),
            new Rule("libnode\\.so", NODE),
            new Rule("lib(jvm|java|jli|jsig)\\.so", JVM),
            new Rule("libstd-\\p{XDigit}+\\.so", RUST),
            new Rule("libgo\\.so\\.\\d", GO),
            new Rule("lib(clang_rt\\.)?asan[.-]", ASAN),
            new Rule("lib(clang_rt\\.)?tsan[.-]", TSAN),
            new Rule("lib(clang_rt\\.)?lsan[.-]", LSAN),
            new Rule("lib(clang_rt\\.)?ubsan[._-]", UBSAN));

    /// Each matches a part of the path of an extension module that comes with its interpreter.
    private static final List<Rule> BUNDLED_MODULES = List.of(
            new Rule("/python\\d[^/]*/lib-dynload/", PYTHON),
            new Rule("/(perl-base|perl/5[.\\d]+|lib(64)?/perl5|lib/(perl5/)?5[.\\d]+/[^/]+)/auto/", PERL),
            new Rule("/ruby/\\d[.\\d]+/[^/]*linux[^/]*/|-linux-gnu/ruby/\\d", RUBY));

    private static final List<Interpreter> INTERPRETERS = List.of(
            new Interpreter("(platform-)?python[.\\d]*[dmt]*", "Py_", PYTHON),
            new Interpreter("perl[.\\d]*", "perl_alloc", PERL),
            new Interpreter("ruby[.\\d]*", "ruby_init", RUBY),
            new Interpreter("node(js)?(-?\\d+)?", "_ZN4node5Start", NODE),
            new Interpreter("java", "JLI_Launch", JVM));

    /// Each matches the start of the symbol of a function that is linked into a program.
    private static final List<Rule> SYMBOLS = List.of(
            new Rule("_ZZ?N?K?(St|Sa|Ss|10__cxxabiv1|9__gnu_cxx)|__gxx_personality", CXX),
            new Rule("_Unwind_", LIBGCC),
            new Rule("__nptl_|__libc_", GLIBC),
            new Rule("__rust_|rust_(panic|begin_unwind|eh_personality)$", RUST));

    /// The sanitizers share most of their code, so a program is searched for the entry point of each. AddressSanitizer
    /// comes first because it includes the last two.
    private static final List<Marker> SANITIZERS = List.of(
            new Marker("__asan_init", ASAN),
            new Marker("__tsan_init", TSAN),
            new Marker("__msan_init", MSAN),
            new Marker("__lsan_init", LSAN),
            new Marker("__ubsan_handle", UBSAN));

    private static final Pattern SANITIZER_SYMBOL =
            Pattern.compile("(_ZZ?NK?\\d+)?_{2,3}((a|t|m|l|ub)san|sanitizer|interceptor_|interception)");
    private static final Pattern GO_RUNTIME_SYMBOL = Pattern.compile(
            "(runtime|internal)/|(runtime|syscall|os|os/signal)\\.|x_cgo_|_cgo_(sys|try|wait)_|crosscall");
    private static final Set<String> RUST_STANDARD_CRATES =
            Set.of("std", "core", "alloc", "panic_unwind", "panic_abort", "compiler_builtins", "__rustc");

    private Owners() {}

    private static Owner runtime(String name) {
        return new Owner(Owner.Kind.RUNTIME, name);
    }

    /// The owner of a file as a whole.
    static Owner ofFile(String mappedPath, ElfSections sections) {
        if (mappedPath.equals("[vdso]")) {
            return VDSO;
        }
        // The kernel adds this to the name of a file that has been removed or replaced, as by an upgrade.
        String path =
                mappedPath.endsWith(" (deleted)") ? mappedPath.substring(0, mappedPath.lastIndexOf(' ')) : mappedPath;
        String name = new File(path).getName();
        if (name.contains(".so")) {
            Optional<Owner> known = firstAtStart(LIBRARIES, name)
                    .or(() -> BUNDLED_MODULES.stream()
                            .filter(rule -> rule.pattern().matcher(path).find())
                            .map(Rule::owner)
                            .findFirst());
            // libc.so is musl's name, but also what a student may call a third library, after liba.so and libb.so.
            boolean namesake =
                    name.equals("libc.so") && !sections.text(".dynstr").contains("__libc_start_main");
            if (known.isPresent() && !namesake) {
                return known.get();
            }
        }
        for (Interpreter interpreter : INTERPRETERS) {
            if (name.matches(interpreter.name()) && sections.text(".dynstr").contains(interpreter.symbol())) {
                return interpreter.owner();
            }
        }
        return new Owner(SystemPaths.isInstalled(path) ? Owner.Kind.SYSTEM : Owner.Kind.PROGRAM, name);
    }

    /// The owner of a function, if its symbol shows that it is not the owner of its file.
    static Optional<Owner> ofSymbol(String symbol, ElfSections sections) {
        if (RustSymbol.parse(symbol).orElse(null) instanceof RustSymbol rust) {
            return RUST_STANDARD_CRATES.containsAll(rust.crates()) ? Optional.of(RUST) : Optional.empty();
        }
        if (sections.has(".go.buildinfo") && GO_RUNTIME_SYMBOL.matcher(symbol).lookingAt()) {
            return Optional.of(GO);
        }
        if (SANITIZER_SYMBOL.matcher(symbol).lookingAt()) {
            String names = sections.text(".dynstr") + sections.text(".strtab");
            return SANITIZERS.stream()
                    .filter(sanitizer -> names.contains(sanitizer.symbol()))
                    .map(Marker::owner)
                    .findFirst();
        }
        return firstAtStart(SYMBOLS, symbol)
                // musl has functions that start with __libc_ too.
                .map(owner -> owner.equals(GLIBC) && !sections.has(".note.ABI-tag") ? UNKNOWN_LIBC : owner);
    }

    /// The packages that handle signals are known by name, which still works when `-trimpath` hides the source's
    /// folder.
    static Optional<Owner> ofGoFunction(GoTable table, GoTable.Function function) {
        boolean standard = GO_RUNTIME_SYMBOL.matcher(function.name()).lookingAt()
                || table.lineAt(function, function.entry())
                        .filter(line -> table.isStandard(line.path()))
                        .isPresent();
        return standard ? Optional.of(GO) : Optional.empty();
    }

    /// The generic functions of C++ and Rust are compiled with the program, and the user's code is inlined into them.
    static boolean mayHoldUserLines(Owner owner) {
        return owner.kind() == Owner.Kind.PROGRAM || owner.equals(CXX) || owner.equals(RUST);
    }

    private static Optional<Owner> firstAtStart(List<Rule> rules, String text) {
        return rules.stream()
                .filter(rule -> rule.pattern().matcher(text).lookingAt())
                .map(Rule::owner)
                .findFirst();
    }
}
