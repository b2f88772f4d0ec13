package io.infill.files.load;

import io.infill.fill.Column;
import java.util.List;

/**
 * What an import would store.
 *
 * @param layout lines that say how the file is read
 * @param columns the series or the table's columns of the first rows, after their time
 * @param rows the first rows, each with its time; an empty text is no value
 * @param goodRows how many of all rows would be stored
 */
public record Preview(
    List<String> layout,
    List<Column> columns,
    List<List<String>> rows,
    long goodRows,
    long badRows) {}
