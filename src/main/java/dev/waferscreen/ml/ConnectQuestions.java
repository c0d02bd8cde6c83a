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
 * How the Python package reads a model through Spark Connect, which calls no method of ours but
 * {@code transform}. It hands in a table whose only column is named for the question, and gets the
 * answer back as the result.
 */
final class ConnectQuestions {
  private static final String QUESTION = DieTable.PREFIX + "ask_";

  private ConnectQuestions() {}

  /**
   * Empty for a table of dies. Every model answers {@code defaults}, and the rest in its own way.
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
