package altstack.runs.whatif;

import altstack.recording.Action;
import altstack.recording.ActionFlags;
import altstack.recording.Event.Delivered;
import altstack.recording.Region;
import altstack.recording.Signal;
import altstack.recording.SignalSet;
import altstack.recording.StackFlags;
import altstack.recording.StackT;
import altstack.replay.Decision;
import altstack.replay.Decision.Gate;
import altstack.replay.RegionView;
import altstack.replay.Replay;
import altstack.replay.Step;
import altstack.runs.whatif.OpenFrames.OpenFrame;
import altstack.runs.whatif.Outline.Line;
import altstack.script.Command;
import altstack.script.Completions;
import altstack.script.Size;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/// Edits that change what the kernel finds at one step, and as little as possible before it.
///
/// An edit changes the line that made a setting if nothing has depended on that setting since. Otherwise it adds a
/// line as late as it can.
///
/// @param trigger the line that caused the step
record Edits(Replay replay, Outline outline, Step step, Line trigger) {
    /// Enough for the largest signal frame several times over.
    static final long ROOMY_STACK = 64 * 1024;

    private static final List<Signal> SPARE_SIGNALS = Stream.of(
                    "SIGUSR2", "SIGUSR1", "SIGALRM", "SIGHUP", "SIGPROF", "SIGVTALRM")
            .map(Signal::of)
            .toList();

    Flip whatIf(Gate gate, String supposing, Change... changes) {
        return new Flip.WhatIf(step.index(), gate.question(), "What if " + supposing + "?", List.of(changes));
    }

    static Flip impossible(Gate gate, String reason) {
        return new Flip.Impossible(gate.question(), reason);
    }

    /// The latest line before which the thread takes commands.
    Line latest() {
        return outline.outwardsFrom(trigger, _ -> true);
    }

    /// The latest line before which a change of the mask lasts until the step.
    Line latestForMask() {
        return outline.outwardsFrom(trigger, line -> !line.leaves());
    }

    /// The latest line before which a change of the alternate stack is allowed, and lasts until the step.
    Line latestForStack() {
        return outline.outwardsFrom(trigger, line -> !line.leaves() && !line.onAlternateStack());
    }

    Change setAction(Action action) {
        Command.Deed command = new Command.SetAction(action);
        return outline.lastBefore(
                        trigger,
                        earlier -> earlier instanceof Command.SetAction(Action set)
                                && set.signal().equals(action.signal()))
                .filter(source -> stepsAfter(source)
                        .flatMap(earlier -> Decision.of(earlier).stream())
                        .noneMatch(decision -> action.signal().equals(decision.signal())
                                && decision.gate(Decision.Question.ACTION).isPresent()))
                .map(source -> Change.replace(source, command))
                .orElseGet(() -> Change.addBefore(latest(), List.of(command)));
    }

    /// Registers a region that the script has made and never used, or else a new one.
    Change addStack() {
        return step.before().regions().stream()
                .filter(view -> !view.freed() && view.region().range().size() >= ROOMY_STACK / 4)
                .map(view -> view.region().name())
                .filter(name -> outline.lines().stream()
                        .noneMatch(line -> line.command() instanceof Command.SetStack set
                                && set.region().equals(name)))
                .filter(name -> allocation(name, latestForStack()).isPresent())
                .findFirst()
                .map(name ->
                        Change.addBefore(latestForStack(), List.of(new Command.SetStack(name, null, StackFlags.NONE))))
                .orElseGet(() -> newStack(Size.of(ROOMY_STACK), StackFlags.NONE));
    }

    Change resize(StackT stack, Size size) {
        int limit = latestForStack().number();
        return step.before()
                .regionOf(stack)
                .filter(view -> !view.freed() && view.region().range().size() == stack.size())
                .flatMap(view -> allocation(view.region().name(), trigger))
                .filter(source -> stepsAfter(source)
                        .noneMatch(earlier -> earlier.entry().line() < limit && earlier.event() instanceof Delivered))
                .map(source -> {
                    Command.Alloc alloc = (Command.Alloc) source.command();
                    return Change.replace(source, new Command.Alloc(alloc.region(), size, alloc.kind()));
                })
                .orElseGet(() -> newStack(size, stack.flags().without(StackFlags.ONSTACK)));
    }

    private Optional<Line> allocation(String region, Line before) {
        return outline.lastBefore(
                before,
                command ->
                        command instanceof Command.Alloc alloc && alloc.region().equals(region));
    }

    private Change newStack(Size size, StackFlags flags) {
        String name = Completions.freshName(outline.lines().stream()
                .flatMap(line ->
                        line.command() instanceof Command.Alloc alloc ? Stream.of(alloc.region()) : Stream.empty())
                .toList());
        return Change.addBefore(
                latestForStack(),
                List.of(new Command.Alloc(name, size, Region.Kind.GUARDED), new Command.SetStack(name, null, flags)));
    }

    /// Has the step happen inside the handler of another signal, on the alternate stack.
    Flip enterAlternateStack(Gate gate, StackT stack) {
        if (!stack.enabled()) {
            return impossible(gate, "No alternate stack is registered yet, so the thread cannot be on one.");
        } else if (stack.flags().has(StackFlags.AUTODISARM)) {
            return impossible(gate, "With SS_AUTODISARM, the kernel never counts the thread as being on this stack.");
        } else if (trigger.leaves()) {
            return impossible(
                    gate, "This happens as the thread leaves a handler, so no other handler can come between.");
        } else if (stack.size() < replay.recording().header().machine().scMinsigstksz()
                || step.before().regionOf(stack).filter(RegionView::freed).isPresent()) {
            return impossible(
                    gate, "No handler can be relied on to run on this stack, so the thread cannot get onto it.");
        }
        SignalSet blocked = step.threadBefore().state().blocked();
        return SPARE_SIGNALS.stream()
                .filter(spare -> !blocked.has(spare)
                        && outline.lines().stream()
                                .noneMatch(line -> line.command().text().contains(spare.name())))
                .findFirst()
                .map(spare -> whatIf(
                        gate,
                        "the thread were on the alternate stack already",
                        Change.moveBy(
                                latest(),
                                List.of(
                                        new Command.SetAction(new Action(
                                                spare, spare.labHandler(), ActionFlags.ONSTACK, SignalSet.NONE)),
                                        new Command.Raise(spare)))))
                .orElseGet(() -> impossible(gate, "The script leaves no signal free to take the thread there."));
    }

    /// Has the step happen after the thread has left the handlers that are on the alternate stack.
    Flip leaveAlternateStack(Gate gate) {
        Line line = latest();
        if (trigger.leaves() || !line.onAlternateStack()) {
            return impossible(
                    gate, "The command that brings this signal also takes the thread there, so it cannot leave first.");
        }
        int outside = outline.outwardsFrom(line, each -> !each.onAlternateStack() && !each.leaves())
                .number();
        List<OpenFrame> frames =
                line.frames().stream().filter(frame -> frame.line() >= outside).toList();
        boolean canReturn =
                frames.stream().allMatch(frame -> frame.canReturn() && frame.kind() != OpenFrames.Kind.ACTIVITY);
        return whatIf(
                gate,
                "the thread had left the alternate stack first",
                Change.moveBy(
                        line,
                        canReturn
                                ? Collections.nCopies(frames.size(), Command.Plain.RETURN)
                                : List.of(Command.Plain.LONGJMP)));
    }

    private Stream<Step> stepsAfter(Line source) {
        return replay.steps()
                .limit(step.index())
                .filter(earlier -> earlier.entry().line() > source.number());
    }
}
