package dev.waferscreen.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.text.Numbers;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.URI;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * One input: a file, a member of an archive, a table of the catalog, or one of a table's data
 * files. Only Spark opens the last two.
 *
 * @param uri the outermost file, or {@code table:NAME#FILE}
 * @param members the way into the archive at {@code uri}, outermost first; empty for a plain file
 */
public record InputFile(URI uri, Format format, List<NamedMember> members) implements Serializable {
  /** What a file holds, once it is unpacked. ATDF counts as STDF. */
  public enum Format {
    PARQUET,
    STDF,
    CSV,
    TABLE;

    /** Whether Spark reads it by column. Its writer has then split it into files at will. */
    public boolean isColumnar() {
      return this == PARQUET || this == TABLE;
    }
  }

  /** An archive may hold one path twice, so a later member gets a name such as {@code w.stdf#2}. */
  public record NamedMember(String name, ArchiveMember member) implements Serializable {}

  /** Stands between the names of an archive and of its member. */
  static final String INSIDE = "!";

  private static final String TABLE = "table";

  public InputFile(URI uri, Format format) {
    this(uri, format, List.of());
  }

  /** Whether an input is written as {@code table:db.lots}. */
  public static boolean namesTable(String input) {
    return input.startsWith(TABLE + ":");
  }

  static InputFile ofTable(String input) {
    return inTable(input.substring(TABLE.length() + 1).strip(), null);
  }

  /** One of a table's data files, or with null the whole table. */
  public static InputFile inTable(String table, @Nullable String file) {
    if (table.isEmpty()) {
      throw Refusal.of("Cannot use table: without a name. Write it as table:db.lots.");
    }
    String fragment = file == null ? "" : "#" + URLEncoder.encode(file, UTF_8);
    return new InputFile(
        URI.create(TABLE + ":" + URLEncoder.encode(table, UTF_8) + fragment), Format.TABLE);
  }

  /** False for the files of a Delta table that was named by its folder, which keep their paths. */
  public boolean isInCatalog() {
    return TABLE.equals(uri.getScheme());
  }

  /** The name in SQL of the catalog's table that this is, or belongs to. */
  public String table() {
    return URLDecoder.decode(uri.getRawSchemeSpecificPart(), UTF_8);
  }

  /** Stands for the live files of a Delta table that lie in a folder. */
  static InputFile folder(Path folder) {
    return new InputFile(URI.create(folder.toUri() + (folder.isRoot() ? "" : "/")), Format.PARQUET);
  }

  public boolean isFolder() {
    return uri.getPath().endsWith("/");
  }

  InputFile as(Format other) {
    return new InputFile(uri, other, members);
  }

  InputFile inside(String name, ArchiveMember member) {
    return new InputFile(
        uri,
        format,
        Stream.concat(members.stream(), Stream.of(new NamedMember(name, member))).toList());
  }

  /** For a member, this is its archive's path. A table has none. */
  public Path path() {
    return isFolder()
        ? new Path(uri.getScheme(), uri.getAuthority(), uri.getPath())
        : new Path(uri);
  }

  /** For messages, and unique among the inputs: {@code /lots/lot.zip!w1.stdf} for a member. */
  public String name() {
    if (isInCatalog()) {
      String file = uri.getRawFragment();
      return TABLE + ":" + table() + (file == null ? "" : INSIDE + URLDecoder.decode(file, UTF_8));
    }
    return HadoopPaths.forMessage(path()) + nameInside();
  }

  String nameInside() {
    return members.stream().map(member -> INSIDE + member.name).collect(Collectors.joining());
  }

  /** The name without the folders of the outermost file, as in {@code lot.zip!w1.stdf}. */
  String shortName() {
    return path().getName() + nameInside();
  }

  /** The name of the file or member itself, without folders, or a table's without its database. */
  public String fileName() {
    if (isInCatalog()) {
      return table().replaceFirst("(?s)^(?:\\w+\\.|`[^`]*`\\.)*", "").replaceAll("^.*/|`", "");
    }
    if (members.isEmpty()) {
      return path().getName();
    }
    String inside = members.get(members.size() - 1).member.path();
    return inside.substring(inside.lastIndexOf('/') + 1);
  }

  /** The file's name without its extensions, which stands in for a lot that has no name. */
  public String stem() {
    return FileNames.stem(fileName());
  }

  public String unpackedName() {
    return FileNames.unpacked(fileName());
  }

  /** Whether it is STDF proper, and not ATDF. */
  public boolean isBinaryStdf(Configuration hadoop) {
    if (format == Format.TABLE) {
      return false;
    }
    try (InputStream in = unpacked(hadoop)) {
      return FileKind.of(in.readNBytes(Integer.BYTES)) == FileKind.STDF;
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  public UnpackedStream open(Configuration hadoop) throws IOException {
    return new UnpackedStream(stored(hadoop));
  }

  /** Opens the content without a fingerprint, so that it can be skipped over quickly. */
  InputStream unpacked(Configuration hadoop) throws IOException {
    InputStream stored = stored(hadoop);
    try {
      return Compression.unpack(stored);
    } catch (IOException | RuntimeException e) {
      IOUtils.closeStream(stored);
      throw e;
    }
  }

  /** Whether the content lies on the disk as it is, so that a reader can seek in it. */
  boolean isSeekable(Configuration hadoop) throws IOException {
    if (!members.isEmpty()) {
      return false;
    }
    try (InputStream in = stored(hadoop)) {
      return !Compression.isPacked(in);
    }
  }

  private InputStream stored(Configuration hadoop) throws IOException {
    if (members.isEmpty()) {
      return HadoopPaths.fileSystem(path(), hadoop).open(path());
    }
    int last = members.size() - 1;
    InputFile archive = new InputFile(uri, format, members.subList(0, last));
    return members.get(last).member.open(archive, hadoop);
  }

  /** A refusal that starts with "Cannot read" and this input's name. */
  public Refusal refusal(String format, Object... values) {
    return Refusal.of("Cannot read %s: %s", name(), Numbers.format(format, values));
  }

  public Refusal unreadable(Exception cause) {
    String symptom =
        cause instanceof EOFException ? "it is cut short" : InputException.firstLine(cause);
    return Refusal.after(cause, "Cannot read %s: %s.", name(), symptom);
  }
}
