package io.infill.files.load;

import io.infill.files.survey.Trail;
import java.util.List;

/** Where the cells of a row go, and the times of the rows that went there before. */
record Route(List<DeviceLane> lanes, Trail trail) {}
