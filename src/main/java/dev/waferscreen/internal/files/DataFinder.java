package dev.waferscreen.internal.files;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.KeyText;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.text.Listing;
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

/** Finds the data in a file or among the members of an archive, and notes what it skips. */
final class DataFinder {
  /** How deep archives may lie in each other, counting the outermost. */
  private static final int MAX_DEPTH = 3;

  private static final Pattern HIDDEN = Pattern.compile("(?s)(.*/)?(__MACOSX/|\\.[^/.]).*");
  private static final Pattern TEXT_LINES = Pattern.compile("[^\\x00-\\x08]*[\r\n][^\\x00-\\x08]*");

  /** The short names of the files and members that hold no data. */
  final List<String> skipped = new ArrayList<>();

  private boolean skippedAnyMember;
  private final Configuration hadoop;
  private final List<InputFile> found = new ArrayList<>();
  private int members;

  DataFinder(Configuration hadoop) {
    this.hadoop = hadoop;
  }

  /** If the user has {@code named} the file, text in it is CSV whatever its extension. */
  List<InputFile> dataIn(Path path, boolean named) {
    found.clear();
    members = 0;
    add(new InputFile(path.toUri(), InputFile.Format.CSV), named);
    return List.copyOf(found);
  }

  void warnOfSkipped(Warnings warnings) {
    if (!skipped.isEmpty()) {
      warnings.add(
          Warning.Kind.LEFT_OUT,
          "Files that are not Parquet, STDF, ATDF, .csv or .tsv were left out: %s. To read one,"
              + " name it.%s",
          Listing.of(skipped.stream().distinct().sorted(KeyText.ORDER).toList()),
          skippedAnyMember
              ? " One in an archive must be unpacked first, and so must Parquet."
              : "");
    }
  }

  private void add(InputFile file, boolean named) {
    String name = file.fileName();
    boolean wanted = named || FileNames.isCsv(name);
    if (name.endsWith(".parquet")) {
      addParquet(file);
    } else if (!wanted && FileNames.isOffice(name)) {
      skip(file);
    } else {
      byte[] start = start(file);
      FileKind kind = FileKind.of(start);
      switch (kind) {
        case PARQUET -> addParquet(file);
        case STDF, ATDF -> found.add(file.as(InputFile.Format.STDF));
        case ZIP, SEVEN_ZIP, TAR -> addArchive(file, kind, wanted);
        case WORKBOOK -> skipWorkbook(file, wanted);
        case OTHER -> addByName(file, start, wanted);
      }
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
      throw file.refusal(
          "it is an Excel workbook or another office document. Save the sheet as CSV.");
    }
    skip(file);
  }

  private void addByName(InputFile file, byte[] start, boolean wanted) {
    String name = file.fileName();
    if (FileNames.isStdf(name)) {
      found.add(file.as(InputFile.Format.STDF));
    } else if (FileNames.isArchive(name)
        && !TEXT_LINES.matcher(new String(start, FileKind.charset(start))).matches()) {
      throw file.refusal(
          "it does not start as a zip, a 7z or a tar does, so it is damaged or cut short.");
    } else if (wanted) {
      found.add(file);
    } else {
      skip(file);
    }
  }

  private void skip(InputFile file) {
    skipped.add(file.shortName());
    skippedAnyMember |= !file.members().isEmpty();
  }

  /** Damage in STDF is left to its reader, which can use what precedes it. */
  private byte[] start(InputFile file) {
    byte[] start = new byte[FileKind.START];
    int length = 0;
    try (InputStream in = file.unpacked(hadoop)) {
      length = in.readNBytes(start, 0, Integer.BYTES);
      length += in.readNBytes(start, length, start.length - length);
    } catch (IOException | RuntimeException e) {
      boolean isStdf = FileNames.isStdf(file.fileName()) || FileKind.of(start) == FileKind.STDF;
      if (!isStdf || !file.members().isEmpty()) {
        throw unreadable(file, e);
      }
    }
    return Arrays.copyOf(start, length);
  }

  private void addArchive(InputFile archive, FileKind kind, boolean wanted) {
    if (archive.members().size() == MAX_DEPTH) {
      throw archive.refusal(
          "archives lie more than %d deep in each other. Unpack the outer ones.", MAX_DEPTH);
    }
    List<String> links = new ArrayList<>();
    List<ArchiveMember> all = list(archive, kind, links);
    members += all.size();
    if (members > ArchiveMember.MAX_COUNT) {
      throw Refusal.of(
          "Cannot read %s: it holds more than %,d files. Unpack it.",
          HadoopPaths.forMessage(archive.path()), ArchiveMember.MAX_COUNT);
    }
    // An office document is a zip too.
    if (all.stream().anyMatch(member -> member.path().equals("[Content_Types].xml"))) {
      skipWorkbook(archive, wanted);
      return;
    }
    for (String link : links) {
      if (!HIDDEN.matcher(link).matches()) {
        skipped.add(archive.shortName() + InputFile.INSIDE + link);
        skippedAnyMember = true;
      }
    }
    List<String> results = resultFolders(archive, all);
    List<ArchiveMember> shown =
        all.stream()
            .filter(member -> !HIDDEN.matcher(member.path()).matches())
            .filter(member -> results.stream().noneMatch(member.path()::startsWith))
            .toList();
    Set<String> names = new HashSet<>();
    for (ArchiveMember member : shown) {
      String path = member.path().replaceFirst("^(\\.?/)+", "");
      String name = path;
      for (int repeat = 2; !names.add(name); repeat++) {
        name = path + "#" + repeat;
      }
      // An archive of one file stands for that file.
      add(archive.inside(name, member), wanted && shown.size() == 1);
    }
  }

  private List<ArchiveMember> list(InputFile archive, FileKind kind, List<String> links) {
    try {
      return switch (kind) {
        case ZIP -> ZipIndex.of(archive, hadoop);
        case SEVEN_ZIP -> List.copyOf(SevenZipStream.list(archive, hadoop));
        default -> List.copyOf(TarIndex.of(archive, hadoop, links));
      };
    } catch (IOException | RuntimeException e) {
      throw unreadable(archive, e);
    }
  }

  /** The folders that hold an earlier result, each with its closing slash. */
  private List<String> resultFolders(InputFile archive, List<ArchiveMember> all) {
    List<String> folders = new ArrayList<>();
    for (ArchiveMember member : all) {
      InputFile file = archive.inside(member.path(), member);
      if (file.fileName().equals(FolderMarkers.MARKER)
          && new String(start(file), StandardCharsets.UTF_8).startsWith(FolderMarkers.RESULT)) {
        folders.add(member.path().substring(0, member.path().lastIndexOf('/') + 1));
      }
    }
    return folders;
  }

  /** On some damage, the unpackers throw an IndexOutOfBoundsException or the like. */
  private static InputException unreadable(InputFile file, Exception cause) {
    if (cause instanceof InputException refusal) {
      return refusal;
    }
    return file.unreadable(
        cause instanceof IOException ? cause : new IOException("it is damaged", cause));
  }
}
