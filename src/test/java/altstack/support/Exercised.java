package altstack.support;

import altstack.recording.Activity;
import altstack.recording.Continuation;
import altstack.recording.Entry;
import altstack.recording.Event;
import altstack.recording.Event.ChildReported;
import altstack.recording.Event.Continued;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Ended;
import altstack.recording.Event.Jumped;
import altstack.recording.Event.Overflowed;
import altstack.recording.Event.Returned;
import altstack.recording.Event.StackCall;
import altstack.recording.Event.ThreadStarted;
import altstack.recording.Event.Undelivered;
import altstack.recording.Recording;
import java.util.List;
import java.util.function.Predicate;
import net.jqwik.api.statistics.Statistics;

/// What a run of a random script may turn out to contain.
///
/// [Real#runWhatIsValid] drops the lines that the lab refuses, so a lab that refused nearly everything
/// would satisfy any property. A property therefore names what it is about with [#require], and fails
/// if none of its tries got there.
public enum Exercised {
    REFUSED_CALL,
    DELIVERY_ON_MAIN_STACK,
    DELIVERY_ON_ALTERNATE_STACK,
    NESTED_DELIVERY,
    HANDLER_RETURN,
    JUMP,
    DEATH_BY_SIGNAL,
    FAILED_DELIVERY,
    OVERFLOW,
    SECOND_THREAD,
    CHILD_PROCESS,
    FAILED_READ,
    RESTARTED_READ,
    INTERRUPTED_LOOP;

    /// Call it in every try. When all have run, each of the features must have been in at least one.
    public static void require(Recording recording, Exercised... features) {
        List<Event> events = recording.entries().stream().map(Entry::event).toList();
        for (Exercised feature : features) {
            require(feature.name(), feature.isIn(events));
        }
    }

    /// The same, for a condition of the property's own.
    public static void require(String what, boolean happened) {
        Statistics.label(what)
                .collect(happened)
                .coverage(coverage -> coverage.check(true).count(tries -> tries > 0));
    }

    private boolean isIn(List<Event> events) {
        Predicate<Predicate<Event>> any = events.stream()::anyMatch;
        return switch (this) {
            case REFUSED_CALL -> any.test(event -> event instanceof StackCall call && call.errno() != null);
            case DELIVERY_ON_MAIN_STACK ->
                any.test(event -> event instanceof Delivered delivery && !isOnAlternateStack(delivery));
            case DELIVERY_ON_ALTERNATE_STACK ->
                any.test(event -> event instanceof Delivered delivery && isOnAlternateStack(delivery));
            case NESTED_DELIVERY ->
                any.test(event -> event instanceof Delivered delivery
                        && isOnAlternateStack(delivery)
                        && !delivery.frame().switched());
            case HANDLER_RETURN -> any.test(event -> event instanceof Returned returned && returned.handler());
            case JUMP -> any.test(Jumped.class::isInstance);
            case DEATH_BY_SIGNAL ->
                any.test(event -> event instanceof Ended end && end.outcome().signal() != null);
            case FAILED_DELIVERY -> any.test(Undelivered.class::isInstance);
            case OVERFLOW -> any.test(Overflowed.class::isInstance);
            case SECOND_THREAD ->
                events.stream().filter(ThreadStarted.class::isInstance).count() > 1;
            case CHILD_PROCESS -> any.test(ChildReported.class::isInstance);
            case FAILED_READ -> events.contains(new Continued(Activity.READ, Continuation.EINTR));
            case RESTARTED_READ -> events.contains(new Continued(Activity.READ, Continuation.RESUMED));
            case INTERRUPTED_LOOP -> events.contains(new Continued(Activity.SPIN, Continuation.RESUMED));
        };
    }

    private static boolean isOnAlternateStack(Delivered delivery) {
        return delivery.frame().stack().holds(delivery.frame().range().base());
    }
}
