package altstack.recording;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.exc.InvalidTypeIdException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Reads and writes `.altstack` files: JSON Lines, with a [Header] and then one [Entry] a line.
///
/// A flood of signals repeats the same few lines, so both directions remember the recent ones.
public final class RecordingFile {
    public static final String EXTENSION = ".altstack";

    private static final int REMEMBERED = 4096;
    private static final int BATCH = 2048;

    /// @param damage why the end of the file is missing from the recording, if it is
    public record Contents(Recording recording, @Nullable String damage) {}

    private RecordingFile() {}

    /// Has Jackson study the types now, for a caller that has time to spare before it writes.
    public static void warmUp() {
        Stream.concat(Stream.of(Header.class, Entry.class), Stream.of(Event.class.getPermittedSubclasses()))
                .forEach(Json.MAPPER::writerFor);
    }

    public static void write(Recording recording, Path file) throws InputException {
        AtomicFile.write(file, out -> {
            out.write(Json.MAPPER.writeValueAsBytes(recording.header()));
            out.write('\n');
            ObjectWriter writer = Json.MAPPER.writerFor(Entry.class);
            IdentityHashMap<Entry, byte[]> recent = new IdentityHashMap<>();
            for (Entry entry : recording.entries()) {
                byte[] line = recent.get(entry);
                if (line == null) {
                    line = writer.writeValueAsBytes(entry);
                    forgetIfFull(recent);
                    recent.put(entry, line);
                }
                out.write(line);
                out.write('\n');
            }
        });
    }

    private static void forgetIfFull(Map<?, ?> recent) {
        if (recent.size() >= REMEMBERED) {
            recent.clear();
        }
    }

    public static Contents read(Path file) throws InputException {
        try (InputStream in = Files.newInputStream(file)) {
            return read(in, file.toString());
        } catch (IOException e) {
            throw InputException.of(file, "read", e);
        }
    }

    /// Reads up to the first damaged line, and fails only if there is nothing before it.
    public static Contents read(InputStream in, String name) throws IOException, InputException {
        Lines lines = new Lines(in, name);
        Header header = header(lines.next(), name);
        List<Entry> entries = new ArrayList<>();
        String damage = readEntries(lines, entries, name);
        try {
            return new Contents(
                    new Recording(header, entries),
                    damage == null ? null : name + ": " + damage + ", so the recording ends before it.");
        } catch (IllegalArgumentException e) {
            throw new InputException(name, 0, damage != null ? damage : "the recording is damaged: " + e.getMessage());
        }
    }

    /// A line, and what it turns out to hold.
    private static final class Parsed {
        private final byte[] text;
        private @Nullable Entry entry;
        private String failure = "it is not an event";

        Parsed(byte[] text) {
            this.text = text;
        }

        void parse(ObjectReader reader) {
            try {
                entry = reader.readValue(text);
            } catch (IOException e) {
                failure = why(e);
            }
        }
    }

    private static @Nullable String readEntries(Lines lines, List<Entry> entries, String name)
            throws IOException, InputException {
        ObjectReader reader = Json.MAPPER.readerFor(Entry.class);
        Map<Lines.Line, Parsed> recent = new HashMap<>();
        for (List<Lines.Line> batch = lines.next(BATCH); !batch.isEmpty(); batch = lines.next(BATCH)) {
            List<Parsed> fresh = new ArrayList<>();
            forgetIfFull(recent);
            List<Parsed> all = batch.stream()
                    .map(line -> recent.computeIfAbsent(line, _ -> {
                        fresh.add(new Parsed(line.text()));
                        return fresh.getLast();
                    }))
                    .toList();
            (fresh.size() > BATCH / 8 ? fresh.parallelStream() : fresh.stream()).forEach(each -> each.parse(reader));
            for (int i = 0; i < all.size(); i++) {
                if (all.get(i).entry instanceof Entry entry) {
                    entries.add(entry);
                } else {
                    return "line " + batch.get(i).number() + " is damaged (" + all.get(i).failure + ")";
                }
            }
            if (entries.size() > Recording.MAX_ENTRIES) {
                throw new InputException(
                        name,
                        0,
                        "it has more than " + Numbers.counted(Recording.MAX_ENTRIES, "event") + ", the limit.");
            }
        }
        return null;
    }

    private static Header header(Lines.@Nullable Line line, String name) throws InputException {
        JsonNode first;
        try {
            first = line == null ? null : Json.MAPPER.readTree(line.text());
        } catch (IOException e) {
            first = null;
        }
        if (first == null
                || !first.path("format").isInt()
                || first.path("format").intValue() < 1) {
            throw new InputException(
                    name, 0, "this is not an AltStack recording: it does not start with a whole header");
        }
        int format = first.path("format").intValue();
        if (format > Header.FORMAT) {
            throw new InputException(
                    name,
                    0,
                    "it is in format %s, from a newer AltStack. This one reads up to format %s."
                            .formatted(format, Header.FORMAT));
        }
        try {
            return Json.MAPPER.treeToValue(first, Header.class);
        } catch (JsonProcessingException e) {
            throw new InputException(name, 0, "the header is damaged (" + why(e) + ")");
        }
    }

    private static String why(IOException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof IllegalArgumentException) {
                return String.valueOf(cause.getMessage());
            }
            if (String.valueOf(cause.getMessage()).contains("end-of-input")) {
                return "it is cut off";
            }
        }
        if (failure instanceof InvalidTypeIdException unknown && unknown.getTypeId() != null) {
            return "there is no event \"" + Texts.excerpt(unknown.getTypeId()) + "\"";
        }
        if (failure instanceof JsonMappingException mapping
                && !mapping.getPath().isEmpty()) {
            return mapping.getPath().stream()
                            .map(JsonMappingException.Reference::getFieldName)
                            .filter(Objects::nonNull)
                            .collect(joining("."))
                    + " is missing or has an impossible value";
        }
        return "it is not a JSON object";
    }
}
