package dev.waferscreen.internal.files;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.message.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Finds the data in one file: the file itself, the data members of an archive, or nothing. */
final class DataFiles {
  /** Archives within archives, with the outermost. */
  private static final int DEPTH = 3;

  private static final Pattern HIDDEN = Pattern.compile("(?s)(.*/)?(__MACOSX/|\\.[^/.]).*");
  private static final Pattern LINES = Pattern.compile("[^\\x00-\\x08]*[\r\n][^\\x00-\\x08]*");

  private final Configuration hadoop;
  private final List<String> skipped;
  private final List<InputFile> found = new ArrayList<>();
  private int members;

  private DataFiles(Configuration hadoop, List<String> skipped) {
    this.hadoop = hadoop;
    this.skipped = skipped;
  }

  /**
   * Gives the data, and adds the names of all else to {@code skipped}.
   *
   * @param named whether the user named this file, so that text is CSV under any name
   */
  static List<InputFile> in(Path path, boolean named, Configuration hadoop, List<String> skipped) {
    DataFiles data = new DataFiles(hadoop, skipped);
    data.add(new InputFile(path.toUri(), InputFile.Format.CSV), named);
    return data.found;
  }

  private void add(InputFile file, boolean named) {
    String name = file.fileName();
    boolean wanted = named || FileNames.isTable(name);
    if (name.endsWith(".parquet")) {
      addParquet(file);
      return;
    }
    if (!wanted && FileNames.isOffice(name)) {
      skip(file);
      return;
    }
    byte[] start = start(file);
    Content content = Content.of(start);
    switch (content) {
      case PARQUET -> addParquet(file);
      case STDF, ATDF -> found.add(file.as(InputFile.Format.STDF));
      case ZIP, SEVEN_ZIP, TAR -> addArchive(file, content, wanted);
      case WORKBOOK -> skipWorkbook(file, wanted);
      case OTHER -> addByName(file, start, wanted);
    }
  }

  /** Spark reads Parquet only from files of their own. */
  private void addParquet(InputFile file) {
    if (file.members().isEmpty()) {
      found.add(file.as(InputFile.Format.PARQUET));
    } else {
      skip(file);
    }
  }

  private void skipWorkbook(InputFile file, boolean wanted) {
    if (wanted) {
      throw Content.workbook(file.name());
    }
    skip(file);
  }

  private void addByName(InputFile file, byte[] start, boolean wanted) {
    String name = file.fileName();
    if (FileNames.isStdf(name)) {
      found.add(file.as(InputFile.Format.STDF));
    } else if (FileNames.isArchive(name)
        && !LINES.matcher(new String(start, Content.charset(start))).matches()) {
      throw Refusal.of(
          "Cannot read %s: it does not start as a zip, a 7z or a tar does, so it is damaged or cut"
              + " short.",
          file.name());
    } else if (wanted) {
      found.add(file);
    } else {
      skip(file);
    }
  }

  private void skip(InputFile file) {
    skipped.add(file.path().getName() + file.nameInside());
  }

  /** Damage in STDF is left to its reader, which can use what precedes it. */
  private byte[] start(InputFile file) {
    byte[] start = new byte[Content.START];
    int length = 0;
    try (InputStream in = file.unpacked(hadoop)) {
      length = in.readNBytes(start, 0, Integer.BYTES);
      length += in.readNBytes(start, length, start.length - length);
    } catch (IOException | RuntimeException e) {
      boolean isStdf = FileNames.isStdf(file.fileName()) || Content.of(start) == Content.STDF;
      if (!isStdf || !file.members().isEmpty()) {
        throw unreadable(file, e);
      }
    }
    return Arrays.copyOf(start, length);
  }

  private void addArchive(InputFile archive, Content kind, boolean wanted) {
    if (archive.members().size() == DEPTH) {
      throw Refusal.of(
          "Cannot read %s: archives lie more than %d deep in each other. Unpack the outer ones.",
          archive.name(), DEPTH);
    }
    List<String> links = new ArrayList<>();
    List<Member> all = list(archive, kind, links);
    if (all.stream().anyMatch(member -> member.path().equals("[Content_Types].xml"))) {
      skipWorkbook(archive, wanted);
      return;
    }
    links.stream()
        .filter(link -> !HIDDEN.matcher(link).matches())
        .forEach(
            link ->
                skipped.add(
                    archive.path().getName() + archive.nameInside() + InputFile.INSIDE + link));
    List<String> results = resultFolders(archive, all);
    List<Member> shown =
        all.stream()
            .filter(member -> !HIDDEN.matcher(member.path()).matches())
            .filter(member -> results.stream().noneMatch(member.path()::startsWith))
            .toList();
    Set<String> names = new HashSet<>();
    for (Member member : shown) {
      String path = member.path().replaceFirst("^(\\.?/)+", "");
      String name = path;
      for (int repeat = 2; !names.add(name); repeat++) {
        name = path + "#" + repeat;
      }
      // An archive of one file stands for that file.
      add(archive.inside(name, member), wanted && shown.size() == 1);
    }
  }

  private List<Member> list(InputFile archive, Content kind, List<String> links) {
    List<Member> all;
    try {
      all =
          switch (kind) {
            case ZIP -> ZipIndex.of(archive, hadoop);
            case SEVEN_ZIP -> SevenZipMember.list(archive, hadoop);
            default -> TarIndex.of(archive, hadoop, links);
          };
    } catch (IOException | RuntimeException e) {
      throw unreadable(archive, e);
    }
    members += all.size();
    if (members > Member.MOST) {
      throw Refusal.of(
          "Cannot read %s: it holds more than %,d files. Unpack it.",
          HadoopPaths.shown(archive.path()), Member.MOST);
    }
    return all;
  }

  /** The folders that hold an earlier result, each with its closing slash. */
  private List<String> resultFolders(InputFile archive, List<Member> all) {
    List<String> folders = new ArrayList<>();
    for (Member member : all) {
      InputFile file = archive.inside(member.path(), member);
      if (file.fileName().equals(HadoopPaths.MARKER)
          && new String(start(file), StandardCharsets.UTF_8).startsWith(InputFiles.RESULT)) {
        folders.add(member.path().substring(0, member.path().lastIndexOf('/') + 1));
      }
    }
    return folders;
  }

  /** The unpackers meet some damage with an index out of bounds or the like. */
  private static InputException unreadable(InputFile file, Exception cause) {
    if (cause instanceof InputException refusal) {
      return refusal;
    }
    return file.unreadable(
        cause instanceof IOException ? cause : new IOException("it is damaged", cause));
  }
}
