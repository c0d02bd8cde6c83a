package dev.waferscreen.internal.report.data;

import dev.waferscreen.internal.die.LabelMatches;
import dev.waferscreen.internal.die.LotOverview;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a command read.
 *
 * @param tables how many of the {@code files} are tables of a catalog
 * @param leftOut the columns that were not taken as tests, each with the reason; null where no
 *     tests were chosen
 * @param matches null unless the labels came from another table
 * @param label the column of the labels; null where the dies have none
 * @param key the columns that name a die
 */
public record InputSummary(
    int files,
    int tables,
    @Nullable Map<String, String> leftOut,
    @Nullable LabelMatches matches,
    @Nullable String label,
    List<String> key,
    LotOverview overview) {}
