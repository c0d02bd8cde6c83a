package dev.waferscreen.internal.result;

import dev.waferscreen.internal.ink.InkRequest;
import dev.waferscreen.internal.store.OutputFolder;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where a command writes its result, and what it writes besides the usual files.
 *
 * @param earlier what to do with a result that is in the folder already
 * @param reasons whether the predictions name the active Cics
 * @param pat whether to show the baseline; null to show it where methods are compared
 * @param ink null for no ink maps
 * @param rebin the bin of the flagged dies in copies of the STDF files; null for no copies
 */
public record OutputRequest(
    String folder,
    OutputFolder.IfExists earlier,
    boolean reasons,
    @Nullable Boolean pat,
    @Nullable InkRequest ink,
    @Nullable Integer rebin) {

  /** Refuses a folder that cannot be written without harm to the inputs. */
  public OutputFolder open(List<Path> inputs, Configuration hadoop) throws IOException {
    return new OutputFolder(folder, OutputFolder.Kind.RESULT, earlier, inputs, hadoop);
  }
}
