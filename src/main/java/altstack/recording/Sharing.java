package altstack.recording;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.deser.BeanDeserializerModifier;
import com.fasterxml.jackson.databind.deser.std.DelegatingDeserializer;
import java.io.IOException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// Has the lines of a recording share the values that they repeat. Without it, collecting the copies
/// takes as long as parsing them.
final class Sharing extends BeanDeserializerModifier {
    private static final Set<Class<?>> REPEATED = Set.of(
            Action.class,
            StackT.class,
            Frame.class,
            Range.class,
            KernelFrame.Part.class,
            SignalSet.class,
            Bytes.class,
            String.class);

    @Override
    public JsonDeserializer<?> modifyDeserializer(
            DeserializationConfig config, BeanDescription type, JsonDeserializer<?> plain) {
        return REPEATED.contains(type.getBeanClass()) ? new Shared(plain) : plain;
    }

    private static final class Shared extends DelegatingDeserializer {
        private static final int SLOTS = 251;

        /// Threads may race for a slot. The values are immutable, so that only costs a copy.
        private final @Nullable Object[] recent = new Object[SLOTS];

        Shared(JsonDeserializer<?> plain) {
            super(plain);
        }

        @Override
        protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> plain) {
            return new Shared(plain);
        }

        @Override
        public Object deserialize(JsonParser json, DeserializationContext context) throws IOException {
            Object value = super.deserialize(json, context);
            int slot = Math.floorMod(value.hashCode(), SLOTS);
            Object known = recent[slot];
            if (known != null && known.equals(value)) {
                return known;
            }
            recent[slot] = value;
            return value;
        }
    }
}
