package altstack.recording;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.SequenceWriter;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.exc.InvalidTypeIdException;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Reads and writes `.altstack` files: JSON Lines, with a [Header] and then one [Entry] a line.
public final class RecordingFile {
    public static final String EXTENSION = ".altstack";
    private static final long MAX_BYTES = 1L << 30;

    /// @param damage why the end of the file is missing from the recording, if it is
    public record Contents(Recording recording, @Nullable String damage) {}

    private RecordingFile() {}

    public static void write(Recording recording, Path file) throws InputException {
        AtomicFile.write(file, out -> {
            try (SequenceWriter lines = Json.MAPPER
                    .writer()
                    .withRootValueSeparator("\n")
                    .without(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
                    .without(SerializationFeature.FLUSH_AFTER_WRITE_VALUE)
                    .writeValues(out)) {
                lines.write(recording.header()).writeAll(recording.entries());
            }
            out.write('\n');
        });
    }

    public static Contents read(Path file) throws InputException {
        try (InputStream in = Files.newInputStream(file)) {
            if (Files.size(file) > MAX_BYTES) {
                throw new InputException(file.toString(), 0, "a recording may have at most " + Numbers.size(MAX_BYTES));
            }
            return read(in, file.toString());
        } catch (IOException e) {
            throw InputException.of(file, "read", e);
        }
    }

    /// Reads up to the first damaged line, and fails only if there is nothing before it.
    public static Contents read(InputStream in, String name) throws IOException, InputException {
        ObjectReader reader =
                Json.MAPPER.readerFor(Entry.class).without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
        try (JsonParser json = reader.createParser(in)) {
            Header header = header(json, reader, name);
            List<Entry> entries = new ArrayList<>();
            String damage = null;
            try {
                while (json.nextToken() != null) {
                    Entry entry = reader.readValue(json);
                    if (entry == null) {
                        throw new JsonParseException(json, "it is not an event");
                    }
                    entries.add(entry);
                }
            } catch (JsonProcessingException | CharConversionException e) {
                damage = "line " + json.currentTokenLocation().getLineNr() + " is damaged (" + why(e) + ")";
            }
            try {
                return new Contents(
                        new Recording(header, entries),
                        damage == null ? null : name + ": " + damage + ", so the recording ends before it.");
            } catch (IllegalArgumentException e) {
                throw new InputException(
                        name, 0, damage != null ? damage : "the recording is damaged: " + e.getMessage());
            }
        }
    }

    private static Header header(JsonParser json, ObjectReader reader, String name) throws IOException, InputException {
        JsonNode first;
        try {
            first = reader.readTree(json);
        } catch (JsonProcessingException | CharConversionException e) {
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
            throw new InputException(name, 1, "the header is damaged (" + why(e) + ")");
        }
    }

    private static String why(IOException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof IllegalArgumentException) {
                return String.valueOf(cause.getMessage());
            }
            if (cause instanceof JsonEOFException
                    || String.valueOf(cause.getMessage()).contains("end-of-input")) {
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
