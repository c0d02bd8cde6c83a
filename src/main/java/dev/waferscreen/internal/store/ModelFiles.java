package dev.waferscreen.internal.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.engine.pass.HadoopSettings;
import dev.waferscreen.internal.engine.pass.JobDescription;
import dev.waferscreen.internal.files.HadoopPaths;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.model.format.ScorerFormat;
import dev.waferscreen.internal.text.Json;
import dev.waferscreen.internal.text.Version;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.function.Function;
import java.util.zip.CRC32;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.slf4j.LoggerFactory;
import scala.Option;

/**
 * Writes and reads the folder of a saved model: MLlib's {@code metadata/} with the Params, and
 * {@code data/model.jsonl}. The second line of that file is the model, and the first has the format
 * version and a checksum of the second.
 */
public final class ModelFiles {
  static final String DATA = "data/model.jsonl";
  static final String PARAMS = "metadata/part-00000";
  static final String DONE = "metadata/_SUCCESS";

  private ModelFiles() {}

  /** Writes a model's folder. */
  public static final class Writer extends MLWriter {
    private final Params model;
    private final JsonNode content;
    private final int version;

    /** The version must be the lowest that holds the content, so that older readers load it. */
    public Writer(Params model, JsonNode content, int version) {
      this.model = model;
      this.content = content;
      this.version = version;
    }

    @Override
    public void saveImpl(String path) {
      String body = content + "\n";
      JsonNode header = Json.object().put("formatVersion", version).put("crc32", crc32(body));
      Configuration hadoop = HadoopSettings.of(sparkSession());
      try {
        FileSystem files = fileSystem(new Path(path), hadoop);
        String metadata = metadata(model, sparkSession().version()) + "\n";
        HadoopPaths.writeText(files, new Path(path, PARAMS), metadata);
        HadoopPaths.writeText(files, new Path(path, DONE), "");
        HadoopPaths.writeText(files, new Path(path, DATA), header + "\n" + body);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    /**
     * Overrides a method of Spark 4, by which a Connect server keeps models on its own disk,
     * whatever the default file system is.
     */
    public void saveToLocal(String path) throws IOException {
      save(local(path));
    }
  }

  private static String local(String path) {
    return new Path(new File(path).toURI()).toString();
  }

  /** The same JSON as from MLlib's own writer, which would start a Spark job for this one line. */
  private static JsonNode metadata(Params model, String spark) {
    ObjectNode node =
        Json.object()
            .put("class", model.getClass().getName())
            .put("timestamp", System.currentTimeMillis())
            .put("sparkVersion", spark)
            .put("uid", model.uid());
    node.set("paramMap", values(model, model::get));
    return node.set("defaultParamMap", defaults(model));
  }

  /** By name, the default of each Param that has one. */
  public static ObjectNode defaults(Params stage) {
    return values(stage, stage::getDefault);
  }

  private static ObjectNode values(Params stage, Function<Param<Object>, Option<Object>> value) {
    ObjectNode values = Json.object();
    for (Param<?> any : stage.params()) {
      Param<Object> param = stage.getParam(any.name());
      if (value.apply(param).isDefined()) {
        values.set(param.name(), Json.parse(param.jsonEncode(value.apply(param).get())));
      }
    }
    return values;
  }

  public abstract static class Reader<M extends Params> extends MLReader<M> {
    private final Class<M> type;

    protected Reader(Class<M> type) {
      this.type = type;
    }

    /** The model with a uid and the saved content, and no Params yet. */
    public abstract M build(String uid, JsonNode content);

    /** Overrides the counterpart of {@link Writer#saveToLocal}, whose type there is erased. */
    public Object loadFromLocal(String path) {
      return load(local(path));
    }

    @Override
    public M load(String path) {
      Configuration hadoop = HadoopSettings.of(sparkSession());
      return read(new Path(path), hadoop, type.getName(), content -> withParams(path, content));
    }

    private M withParams(String path, JsonNode content) {
      DefaultParamsReader.Metadata metadata =
          JobDescription.during(
              sparkSession(),
              "Loading a model",
              () -> DefaultParamsReader.loadMetadata(path, sc(), type.getName()));
      M model = build(metadata.uid(), content);
      setParams(metadata, model);
      return model;
    }
  }

  /** Gives what {@code build} makes of a saved model's content, or says what is wrong with it. */
  static <T> T read(
      Path folder, Configuration hadoop, String modelClass, Function<JsonNode, T> build) {
    try {
      JsonNode content = content(folder, hadoop);
      String saved = savedClass(folder, hadoop);
      if (!saved.equals(modelClass)) {
        throw Refusal.of(
            "Cannot load the model %s: it is a %s, not a %s.", folder, saved, modelClass);
      }
      return build.apply(content);
    } catch (InputException e) {
      throw e;
    } catch (Exception e) {
      // Scala throws checked exceptions undeclared, so nothing narrower covers a broken folder.
      String message =
          "Cannot load the model %s: it is damaged (%s). Restore it from a copy, or fit it again.";
      throw Refusal.after(e, message, folder, InputException.firstLine(e));
    }
  }

  private static String savedClass(Path folder, Configuration hadoop) throws IOException {
    FileSystem files = fileSystem(folder, hadoop);
    Path metadata = new Path(folder, "metadata");
    for (FileStatus file : files.listStatus(metadata, path -> path.getName().startsWith("part-"))) {
      try (InputStream in = files.open(file.getPath())) {
        JsonNode saved = Json.MAPPER.readTree(in).path("class");
        if (saved.isTextual()) {
          return saved.asText();
        }
      }
    }
    throw new IOException("its metadata is empty");
  }

  private static JsonNode content(Path path, Configuration hadoop) throws IOException {
    Path file = new Path(path, DATA);
    FileSystem files = fileSystem(file, hadoop);
    if (!files.exists(file)) {
      throw Refusal.of(
          "Cannot load the model %s: it has no %s, so it is damaged or not a Waferscreen model.",
          path, DATA);
    }
    String text = HadoopPaths.readText(files, file);
    int bodyStart = text.indexOf('\n') + 1;
    JsonNode header = Json.MAPPER.readTree(text.substring(0, bodyStart));
    int version = header.path("formatVersion").asInt();
    if (version > ScorerFormat.VERSION) {
      throw Refusal.of(
          "Cannot load the model %s: its format version %d is newer than the %d of Waferscreen"
              + " %s. Upgrade Waferscreen.",
          path, version, ScorerFormat.VERSION, Version.current());
    }
    String body = text.substring(bodyStart);
    if (version < 1 || header.path("crc32").asLong(-1) != crc32(body)) {
      throw new IOException(DATA + " does not match its checksum");
    }
    return Json.MAPPER.readTree(body);
  }

  /** Bypasses Hadoop's checksum files. Unlike those, our own checksum survives any copy. */
  private static FileSystem fileSystem(Path file, Configuration hadoop) throws IOException {
    FileSystem files = file.getFileSystem(hadoop);
    return files instanceof ChecksumFileSystem checked ? checked.getRawFileSystem() : files;
  }

  private static long crc32(String text) {
    CRC32 crc = new CRC32();
    crc.update(text.getBytes(StandardCharsets.UTF_8));
    return crc.getValue();
  }

  /** An older model may have a value that its Param now refuses. That Param keeps its default. */
  private static void setParams(DefaultParamsReader.Metadata metadata, Params model) {
    try {
      metadata.getAndSetParams(model, Option.empty());
    } catch (InputException refused) {
      for (Map.Entry<String, JsonNode> saved :
          Json.parse(metadata.metadataJson()).path("paramMap").properties()) {
        Param<Object> param = model.getParam(saved.getKey());
        try {
          model.set(param, param.jsonDecode(saved.getValue().toString()));
        } catch (InputException e) {
          LoggerFactory.getLogger(ModelFiles.class)
              .warn("A saved Param keeps its default. {}", e.getMessage());
        }
      }
    }
  }
}
