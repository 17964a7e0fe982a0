/// The rules that find mistakes in a run, one class for each finding. `Diagnosis` lists them and feeds them the
/// steps.
@NullMarked
package altstack.analysis.rules;

import org.jspecify.annotations.NullMarked;
