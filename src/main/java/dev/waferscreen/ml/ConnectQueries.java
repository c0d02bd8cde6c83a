package dev.waferscreen.ml;

import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.score.TableFrames;
import dev.waferscreen.internal.store.ModelFiles;
import dev.waferscreen.internal.table.Table;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Lets the Python package read a model through Spark Connect, whose server calls no method of a
 * model but {@code transform}. The client passes a table whose only column names what it wants, as
 * {@code __waferscreen_ask_cutoff} does, and {@code transform} returns that as its result.
 */
final class ConnectQueries {
  private static final String QUESTION = DieTable.PREFIX + "ask_";

  private ConnectQueries() {}

  /**
   * The answer, or empty for an ordinary table of dies. The question {@code defaults} is answered
   * here, and {@code own} answers those of one class of model.
   */
  static Optional<Dataset<Row>> answer(
      Params model, Dataset<?> table, Function<String, Dataset<Row>> own) {
    String[] columns = table.columns();
    if (columns.length != 1 || !columns[0].startsWith(QUESTION)) {
      return Optional.empty();
    }
    String question = columns[0].substring(QUESTION.length());
    return Optional.of(
        question.equals("defaults")
            ? texts(List.of(ModelFiles.defaults(model).toString()))
            : own.apply(question));
  }

  static Dataset<Row> texts(List<String> answers) {
    return TableFrames.of(Table.of(answers).text("answer", text -> text).build());
  }
}
