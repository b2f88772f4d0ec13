package io.infill.cli.files.load;

import io.infill.cli.files.sheet.Trail;
import java.util.List;

/** Where the cells of a row go, and the times of the rows that went there before. */
record Route(List<Lane> lanes, Trail trail) {}
