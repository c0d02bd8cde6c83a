package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.message.Warning;
import java.io.Serializable;
import java.util.List;

/** What is known of an STDF file only when all of it has been read. */
record StdfFileSummary(
    InputFile source,
    List<TestColumn> tests,
    List<WaferRun> runs,
    PartVerdicts verdicts,
    List<Warning> warnings,
    String fingerprint)
    implements Serializable {}
