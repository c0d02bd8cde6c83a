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

/** Finds the place in {@link RawDies#origins} of a value of {@link RawDies#FILE}. */
public final class OriginIndex implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int ROW_BITS = 38;

  private final Map<String, Integer> places = new ConcurrentHashMap<>();

  public OriginIndex(List<RawDies.Origin> origins) {
    for (int i = 0; i < origins.size(); i++) {
      InputFile file = origins.get(i).file();
      boolean byUri = file.format().isColumnar() && !file.isInCatalog();
      places.put(byUri ? plain(file.uri()) : file.name(), i);
    }
  }

  /** Our own readers give a file's name, and Spark's Parquet reader gives its URI. */
  public int of(String file) {
    Integer known = places.get(file);
    if (known == null) {
      known = Objects.requireNonNull(places.get(plain(URI.create(file))), file);
      places.put(file, known);
    }
    return known;
  }

  private static String plain(URI uri) {
    return Objects.requireNonNullElse(uri.getAuthority(), "") + "\0" + uri.getPath();
  }

  /** For each row, what is given for its file. */
  public static Column texts(RawDies lot, List<String> byOrigin) {
    if (Set.copyOf(byOrigin).size() == 1) {
      return lit(StringUtils.defaultIfEmpty(byOrigin.get(0), null)).cast("string");
    }
    OriginIndex index = new OriginIndex(lot.origins());
    UDF1<String, String> text =
        file -> StringUtils.defaultIfEmpty(byOrigin.get(index.of(file)), null);
    return udf(text, DataTypes.StringType).apply(col(RawDies.FILE));
  }

  /** For each row a number of its own, from its file and its place there. */
  public static Column rowNumbers(RawDies lot) {
    OriginIndex index = new OriginIndex(lot.origins());
    UDF1<String, Long> first = file -> (long) index.of(file) << ROW_BITS;
    return udf(first, DataTypes.LongType).apply(col(RawDies.FILE)).plus(col(RawDies.ROW));
  }
}
