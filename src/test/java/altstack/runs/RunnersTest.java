package altstack.runs;

import static org.assertj.core.api.Assertions.assertThat;

import altstack.script.Script;
import java.util.List;
import org.junit.jupiter.api.Test;

class RunnersTest {
    @Test
    void bothRunnersKeepTheStepsBeforeALineThatCannotRunAndOnlyTheBatchOneEndsTheProcess() throws Exception {
        Script script = Script.parse("mine.lab", "query\nreturn\nquery\n");
        RunResult batch = new BatchRunner().runScript(script);
        try (LabRunner runner = new LabRunner()) {
            RunResult live = runner.runScript(script);

            for (RunResult result : List.of(batch, live)) {
                assertThat(((RunResult.ScriptFailed) result).error().line()).isEqualTo(2);
                assertThat(result.run().name()).isEqualTo("mine.lab");
            }
            assertThat(batch.run().report().outcome().stopped()).isEqualTo("line 2 could not be run");
            assertThat(live.run().replay().last())
                    .isEqualTo(batch.run().replay().last() - 1);
        }
    }

    @Test
    void aBranchOfABranchIsNamedAfterTheOriginalWhateverThatIsCalled() throws Exception {
        try (LabRunner runner = new LabRunner()) {
            Run original = runner.runScript(Script.parse("", "title A · branch at step 7\nquery\nquery\n"))
                    .run();
            Run first = runner.runCommands(original, 1, List.of("alloc A 64K")).run();
            Run second = runner.runCommands(first, 0, List.of("query")).run();

            assertThat(first.name()).isEqualTo("A · branch at step 7 · branch at step 1");
            assertThat(second.name()).isEqualTo("A · branch at step 7 · branch at step 0");
            assertThat(second.parentId()).isEqualTo(first.id());
            assertThat(second.rootId()).isEqualTo(original.id());
        }
    }
}
