package dev.waferscreen.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waferscreen.testing.Floor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LotCounterTest {
  @TempDir Path folder;

  private JsonNode steps(String csv) throws IOException {
    return Floor.inspect(Files.writeString(folder.resolve("lot.csv"), csv)).get("steps");
  }

  @Test
  void aStepWithAndInItsNameIsOneStep() throws IOException {
    String csv =
        """
        wafer,x,y,step,hard_bin,vdd
        1,0,0,Bake and sort,1,1.5
        1,1,0,Bake and sort,1,1.5
        """;
    assertThat(steps(csv)).extracting(JsonNode::asText).containsExactly("Bake and sort");
  }

  @Test
  void theJoinedFilesOfALotTableStillShowEachStep() {
    Path joined = Path.of("src/test/resources/stored/2/lot-table/lot=L1/*.parquet");
    assertThat(Floor.inspect(joined).get("steps"))
        .extracting(JsonNode::asText)
        .containsExactly("CP1", "CP2");
  }
}
