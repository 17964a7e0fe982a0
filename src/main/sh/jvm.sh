# shellcheck shell=bash
# How AltStack's JVM is started, from a checkout and from a package alike.
# The caller sets java (the executable) and app (the folder that holds altstack.jar).

# The serial collector keeps the memory low, and the optimising compiler would take a core from the
# start or from a traced program. Housekeeping does not wake a JVM at rest, and a crash leaves no files.
# The limit on open files stays as it is, because a traced program inherits it.
# shellcheck disable=SC2154 # app is the caller's
jvm_options() {
  options=(-XX:-Use{G1,Parallel,Z,Shenandoah}GC -XX:+UseSerialGC -Xms128m -Xmn32m -Xmx3g -XX:CompressedClassSpaceSize=128m
    -XX:-UsePerfData -XX:-MaxFDLimit
    -XX:TieredStopAtLevel=1 -XX:+IgnoreUnrecognizedVMOptions -XX:+UnlockDiagnosticVMOptions -XX:-AOTReplayTraining
    -XX:AsyncDeflationInterval=0 -XX:ServiceThreadCleanupInterval=0
    -XX:+SuppressFatalErrorMessage -XX:-CreateCoredumpOnCrash -Xlog:disable -XX:+DisplayVMOutputToStderr
    "--enable-native-access=ALL-UNNAMED,javafx.graphics" -cp "$app/altstack.jar")
  [[ ! -d $app/javafx ]] || options+=(--module-path "$app/javafx" --add-modules javafx.controls)
}

# JavaFX would unpack its native libraries into a cache, or failing that into /tmp. It looks in the
# given folder first. Usage: unpack_javafx JAR_TOOL FOLDER_OF_JARS FOLDER
unpack_javafx() {
  local archive libraries
  for archive in "$2"/javafx-graphics-*.jar; do
    libraries=$("$1" tf "$archive" | grep -E '\.(so|dylib)$')
    # Writing over a library would crash a window that is open.
    (cd "$3" && xargs rm -f <<<"$libraries" && xargs "$1" xf "$archive" <<<"$libraries")
  done
}

# Writes the ahead-of-time caches of the window, the other commands and the host. A JVM loads all that
# is in its cache as it starts, so each has its own. Without them all still works, more slowly.
# shellcheck disable=SC2154 # java is the caller's
train() {
  local scratch kind
  scratch=$(mktemp -d)
  jvm_options
  rm -f "$app"/*.aot
  for kind in commands window; do
    ("$java" "${options[@]}" "-XX:AOTCacheOutput=$app/$kind.aot" -Dglass.platform=headless -Dprism.order=sw \
      altstack.cli.Training $kind "$scratch" </dev/null || rm -f "$app/$kind.aot") &
  done
  wait
  rm -rf "$scratch"
}

# Whether these arguments mean "open", which is also the command when none is given.
is_open_command() {
  while [[ ${1:-} == --debug ]]; do shift; done
  [[ ${1:-open} == open ]]
}

choose_options() {
  local line limit
  if [[ -n $(find "$app" "$app/altstack.jar" -maxdepth 0 -perm -o+w) ]]; then
    echo "altstack: any user can write to $app, so the code there is not run. Mend it with: chmod -R go-w '$app'" >&2
    exit 3
  fi
  # A traced program must inherit what we did, so what is about to change is noted in ALTSTACK_PARENT_ variables.
  if [[ -r /proc/self/status ]]; then
    line=$(sed -n 's/^SigIgn:\s*//p' /proc/self/status)
    export ALTSTACK_PARENT_IGNORED=$line
    # Under any other character set, Java cannot open a file whose name is not ASCII.
    [[ $(locale charmap 2>/dev/null) == UTF-8 ]] || export ALTSTACK_PARENT_LC_ALL=${LC_ALL:-} LC_ALL=C.UTF-8
  fi
  jvm_options
  local cache=$app/commands.aot
  ! is_open_command "$@" || cache=$app/window.aot
  [[ ! -f $cache ]] || options+=("-XX:AOTCache=$cache")
  # With no graphics card, JavaFX would load a software OpenGL only to turn it down.
  [[ ! -d /sys/class || -e /dev/dri || -e /dev/nvidiactl || -e /dev/dxg ]] || options+=(-Dprism.order=sw)
  # malloc keeps up to eight arenas a core, and in a long-lived window each would hold on to 11 MB that is free.
  export ALTSTACK_PARENT_MALLOC_ARENA_MAX=${MALLOC_ARENA_MAX:-} MALLOC_ARENA_MAX=2
  # Shared machines often limit a process's address space, and a JVM reserves its whole heap at once.
  limit=$(ulimit -v)
  if [[ $limit != unlimited ]] && ((limit < 2000000)); then
    echo "altstack: ulimit -v allows $limit KiB of address space, and Java needs 2000000. Raise it." >&2
    exit 3
  fi
  if [[ $limit != unlimited ]] && ((limit < 15000000)); then
    options+=("-Xmx$((limit / 5))k")
    MALLOC_ARENA_MAX=1
  fi
}

start() {
  choose_options "$@"
  set -- "$java" "${options[@]}" altstack.cli.Main "$@"
  # Where the user has exported a name that these scripts use, a traced program must get the user's value.
  unset options
  if [[ -r /proc/$$/environ ]]; then
    while IFS= read -rd '' ALTSTACK_ENTRY; do
      [[ ! $ALTSTACK_ENTRY =~ ^[a-z][a-z_]*= ]] || export "${ALTSTACK_ENTRY?}"
    done <"/proc/$$/environ"
  fi
  exec "$@"
}
