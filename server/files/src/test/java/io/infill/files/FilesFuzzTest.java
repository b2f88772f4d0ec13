package io.infill.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.infill.engine.InfillException;
import io.infill.engine.SeriesPath;
import io.infill.engine.TimePrecision;
import io.infill.files.load.Loader;
import io.infill.files.load.Placement;
import io.infill.files.load.Preview;
import io.infill.files.options.ReadOptions;
import io.infill.files.report.Progress;
import io.infill.files.source.SourceFile;
import io.infill.files.store.ScratchStore;
import io.infill.files.survey.SheetSurvey;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Any bytes must be read or refused with a reason, and a file that the survey vouches for must have
 * no bad row. The build replays the seeds and what was once found; JAZZER_FUZZ=1 searches for more.
 */
class FilesFuzzTest {
  private static ScratchStore store;

  @BeforeAll
  static void open() throws IOException {
    store = ScratchStore.open(TimePrecision.MICROSECONDS, ZoneOffset.UTC);
  }

  @AfterAll
  static void close() {
    store.close();
  }

  static Stream<byte[]> seeds() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    try (Stream<Path> loggers = Files.list(Path.of("src/test/resources/loggers"))) {
      for (Path file : loggers.sorted().toList()) {
        seeds.add(Files.readAllBytes(file));
      }
    }
    seeds.add(Files.readAllBytes(Path.of("src/test/resources/parquet/pyarrow-lz4-plain.parquet")));
    seeds.add(WorkbookTest.book("", WorkbookTest.sheet("time,v", "d:45304,1")));
    Stream.of(
            "{\"a\":{\"columns\":[\"time\",\"v\"],\"rows\":[[1,2],[3,null]]}}",
            "[{\"t\":1,\"a\":{\"b\":[2]}},{\"t\":2}]",
            "{\"t\":1,\"v\":2}~{\"t\":2,\"w\":\"x\"}",
            "{\"time\":[1,2],\"v\":[3,4]}",
            "#group,false,false,false,false,true~,result,table,_time,_value,_field~,,0,2024-01-13T00:00:00Z,1,f",
            "m;Date;00:00-12:00;q;12:00-24:00;q;Total~a;13.01.2024;1,5;x;2;y;3,5",
            "#YY MM DD hh mm  a   b~2024 01 13 09 00 1.5  MM~2024 01 13 09 10       2",
            "Time,a,Time,b~2024-01-13,1,2024-01-14,2~~a: legend",
            "time,a,b~2024-01-13 09:00:00.5,1.5,7~2024-01-13 09:00:01.5,-9999,8~2024-01-13 09:00:02.5,2.5,",
            "Year,DOY,hour,tz,v~2024,60,0.5,CET,45%")
        .forEach(text -> seeds.add(text.replace('~', '\n').getBytes(UTF_8)));
    return seeds.stream();
  }

  @MethodSource("seeds")
  @FuzzTest(maxDuration = "1m")
  void readsOrRefuses(byte[] input) throws IOException {
    try (SourceFile source = SourceFile.spool("file", new ByteArrayInputStream(input))) {
      Progress silent = note -> {};
      SheetSurvey survey = Loader.survey(source, ReadOptions.none(), silent);
      Placement placement = new Placement(survey, SeriesPath.parse("root.d"), note -> {});
      Preview preview = Loader.ofSeries(survey, placement, store, silent).preview(1);
      assertThat(survey.isSure() && placement.isComplete() ? preview.badRows() : 0).isZero();
    } catch (InfillException refused) {
      assertThat(refused.getMessage()).isNotBlank();
    }
  }
}
