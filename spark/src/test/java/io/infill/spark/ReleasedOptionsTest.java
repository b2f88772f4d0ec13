package io.infill.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.spark.common.SourceOptions;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A job written against a release works in every later one. */
class ReleasedOptionsTest {
  @Test
  void theSourceAndEveryOptionKeepTheirNames() {
    assertThat(new InfillSource().shortName()).isEqualTo("infill");
    String released =
        "path paths series start end every window aggregate fill before after maxGap timeZone"
            + " timeType rowsPerPartition table period alone band turn wrap state hold maxHold";
    for (String key : released.split(" ", -1)) {
      assertThat(new SourceOptions(Map.of(key, "1"), "UTC").has(key)).as(key).isTrue();
    }
  }

  @Test
  void everyOptionOfAWriteKeepsItsName() {
    String released = "path table tags attributes timeColumn precision parts taskMemory";
    for (String key : released.split(" ", -1)) {
      assertThat(SourceOptions.ofWrite(Map.of(key, "1")).has(key)).as(key).isTrue();
    }
  }
}
