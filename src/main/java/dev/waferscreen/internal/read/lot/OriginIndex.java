package dev.waferscreen.internal.read.lot;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;

import dev.waferscreen.internal.files.InputFile;
import java.io.Serializable;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;

/** Maps a row's {@link RawDies#FILE} to that file's index in {@link RawDies#origins}. */
public final class OriginIndex implements Serializable {

  private static final int ROW_BITS = 38;

  private final Map<String, Integer> indexes = new ConcurrentHashMap<>();

  public OriginIndex(List<RawDies.Origin> origins) {
    for (int i = 0; i < origins.size(); i++) {
      InputFile file = origins.get(i).file();
      boolean byUri = file.format().isColumnar() && !file.isInCatalog();
      indexes.put(byUri ? plain(file.uri()) : file.name(), i);
    }
  }

  /** Our own readers give a file's name, and Spark's Parquet reader gives its URI. */
  public int of(String file) {
    Integer known = indexes.get(file);
    if (known == null) {
      known = Objects.requireNonNull(indexes.get(plain(URI.create(file))), file);
      indexes.put(file, known);
    }
    return known;
  }

  private static String plain(URI uri) {
    return Objects.requireNonNullElse(uri.getAuthority(), "") + "\0" + uri.getPath();
  }

  /** A column that gives each row the text at its file's index. An empty text becomes null. */
  public static Column texts(RawDies rows, List<String> byOrigin) {
    if (Set.copyOf(byOrigin).size() == 1) {
      return lit(StringUtils.defaultIfEmpty(byOrigin.get(0), null)).cast("string");
    }
    OriginIndex index = new OriginIndex(rows.origins());
    UDF1<String, String> text =
        file -> StringUtils.defaultIfEmpty(byOrigin.get(index.of(file)), null);
    return udf(text, DataTypes.StringType).apply(col(RawDies.FILE));
  }

  /** A column that numbers the rows by file and row, and so does not depend on partitioning. */
  public static Column rowNumbers(RawDies rows) {
    OriginIndex index = new OriginIndex(rows.origins());
    UDF1<String, Long> first = file -> (long) index.of(file) << ROW_BITS;
    return udf(first, DataTypes.LongType).apply(col(RawDies.FILE)).plus(col(RawDies.ROW));
  }
}
