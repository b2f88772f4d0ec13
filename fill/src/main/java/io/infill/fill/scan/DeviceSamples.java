package io.infill.fill.scan;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.Cells;
import io.infill.fill.Select;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Sieve;
import io.infill.fill.expr.SortKey;
import io.infill.fill.operator.FilterOperator;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.Operators;
import io.infill.fill.operator.Rule;
import io.infill.fill.ops.Policy;
import io.infill.fill.read.PointReader;
import io.infill.fill.read.PointSource;
import io.infill.fill.read.TimeOff;
import io.infill.fill.request.Fronts;
import io.infill.fill.request.Policies;
import io.infill.fill.request.Request;
import io.infill.fill.request.Selection;
import io.infill.fill.request.Shape;
import io.infill.fill.run.Context;
import io.infill.fill.series.SeriesRead;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A row of each device of a scan at each of some instants, with its fields filled; then the two
 * ends of the band, and the method, of some fields. A device that has no row at any time gets none.
 *
 * @param instants if they are the times of a series, that stands for the field {@code clock}
 * @param limit the most rows of a device that are read
 */
public record DeviceSamples(
    TableScan scan, Shape instants, int clock, Policies fill, List<Integer> bands, long limit)
    implements Operator {
  /**
   * Up to so many instants, a search for each cell is cheaper than setting up a reader for each
   * device.
   */
  private static final int MOST_SEARCHED = 4;

  @Override
  public List<DataType> types() {
    List<DataType> types = new ArrayList<>(scan.types());
    bands.forEach(
        field -> types.addAll(List.of(types.get(field), types.get(field), DataType.TEXT)));
    return types;
  }

  @Override
  public List<Operator> inputs() {
    return List.of();
  }

  @Override
  public String describe() {
    return "Fill %s at instants: %d devices".formatted(scan.table.name(), scan.devices().size());
  }

  @Override
  public Rule rule() {
    return Rule.SEEK;
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    BitSet read = needed.get(0, scan.width());
    DeviceList devices = scan.devices().loading(context, read);
    int[] fields =
        read.stream()
            .filter(column -> column != scan.table.time() && !scan.perDevice.get(column))
            .toArray();
    PointReader storage = new PointReader(context);
    boolean searches =
        bands.isEmpty()
            && Arrays.stream(fields)
                .allMatch(field -> policy(field).method() != Policy.Method.ESTIMATE);
    if (searches && instants instanceof Shape.At at && at.times().length <= MOST_SEARCHED) {
      return new Searches(storage, devices, read, fields, at.times());
    }
    int[] next = {0};
    return Chunks.chain(
        () ->
            next[0] == devices.size() ? null : ofDevice(storage, devices, next[0]++, read, fields));
  }

  private Policy policy(int field) {
    return fill.forType(scan.types().get(field), true);
  }

  private boolean hasRows(PointReader storage, DeviceList devices, int device) {
    Series rows = Objects.requireNonNull(devices.series(device, scan.table.time()));
    return PointSource.of(storage, rows).last(Long.MIN_VALUE, Long.MAX_VALUE) != null;
  }

  private @Nullable TimeOff offOf(PointReader storage, DeviceList devices, int device) {
    return TimeOff.of(storage, Objects.requireNonNull(devices.series(device, scan.table.time())));
  }

  private boolean isOff(PointReader storage, DeviceList devices, int device, long time) {
    TimeOff off = offOf(storage, devices, device);
    return off != null && off.isOff(time);
  }

  /** Returns a constant that is null at the times at which its device is off. */
  private static Vector whileOn(Vector constant, TimeOff off, Vector times, int size) {
    Vector cells = Vector.allocate(constant.type(), size);
    for (int row = 0; row < size; row++) {
      if (!off.isOff(times.bits(row))) {
        cells.set(row, constant, 0);
      }
    }
    return cells;
  }

  /** Writes the cell of a field that the device never had, which only a constant fills. */
  private static void fillLacking(Policy policy, Cells cells, int row) {
    if (policy.method() == Policy.Method.CONSTANT) {
      policy.writeConstant(cells, row);
    } else {
      cells.setNull(row);
    }
  }

  private Chunks ofDevice(
      PointReader storage, DeviceList devices, int device, BitSet read, int[] fields) {
    Shape shape = instants;
    if (shape instanceof Shape.TimesOf times) {
      Series own = devices.series(device, clock);
      shape = own == null ? null : new Shape.TimesOf(own, times.from(), times.to());
    }
    if (shape == null || !hasRows(storage, devices, device)) {
      return Chunks.EMPTY;
    }
    Vector[] constants = Chunk.nulls(types());
    System.arraycopy(devices.constants(device, read), 0, constants, 0, scan.width());
    List<Selection> columns = new ArrayList<>();
    List<Integer> places = new ArrayList<>(List.of(scan.table.time()));
    for (int field : fields) {
      Series own = devices.series(device, field);
      if (own == null) {
        Cells cell = new Cells(constants[field].type(), 1);
        fillLacking(policy(field), cell, 0);
        constants[field] = Fronts.inner(cell).cell(0);
      } else {
        columns.add(Fronts.inner(Select.of(own)));
        places.add(field);
      }
    }
    for (int i = 0; i < bands.size(); i++) {
      Series own = devices.series(device, bands.get(i));
      if (own != null) {
        columns.addAll(Fronts.inner(Select.of(own)).withBand().subList(1, 4));
        int first = scan.width() + 3 * i;
        places.addAll(List.of(first, first + 1, first + 2));
      }
    }
    Request request =
        Request.of(columns)
            .shaped(shape)
            .filled(fill)
            .ordered(scan.shape.descending())
            .paged(0, limit);
    TimeOff off = offOf(storage, devices, device);
    Operator rows = SeriesRead.of(storage.context, request);
    return rows.open(storage.context, rows.all())
        .map(
            chunk -> {
              Vector[] all = constants.clone();
              for (int i = 0; off != null && i < fields.length; i++) {
                if (!all[fields[i]].isAllNull()) {
                  all[fields[i]] = whileOn(all[fields[i]], off, chunk.column(0), chunk.size());
                }
              }
              for (int i = 0; i < places.size(); i++) {
                all[places.get(i)] = chunk.column(i).as(all[places.get(i)].type());
              }
              return new Chunk(chunk.size(), all);
            });
  }

  /** The rows of many devices at a few instants, in shared chunks. */
  private final class Searches implements Chunks {
    private final PointReader storage;
    private final DeviceList devices;
    private final BitSet read;
    private final int[] fields;
    private final long[] times;
    private int device;

    Searches(PointReader storage, DeviceList devices, BitSet read, int[] fields, long[] times) {
      this.storage = storage;
      this.devices = devices;
      this.read = read;
      this.fields = fields;
      this.times = times;
    }

    @Override
    public @Nullable Chunk next() {
      int most =
          Math.min(Chunk.rowsOf(fields.length * times.length), devices.size() - device)
              * times.length;
      List<Cells> cells =
          Arrays.stream(fields)
              .mapToObj(field -> new Cells(scan.types().get(field), most))
              .toList();
      Policy[] policies =
          Arrays.stream(fields).mapToObj(DeviceSamples.this::policy).toArray(Policy[]::new);
      int[] owners = new int[most];
      long[] labels = new long[most];
      int size = 0;
      for (long bytes = 0;
          size < most && bytes < Chunk.TEXT_BYTES && device < devices.size();
          device++) {
        boolean met = false;
        for (int i = 0, row = size; i < times.length; i++, row++) {
          owners[row] = device;
          labels[row] = times[scan.shape.descending() ? times.length - 1 - i : i];
          for (int field = 0; field < fields.length; field++) {
            Series own = devices.series(device, fields[field]);
            if (own == null) {
              fillLacking(
                  isOff(storage, devices, device, labels[row]) ? Policy.NONE : policies[field],
                  cells.get(field),
                  row);
            } else {
              met |=
                  PointSource.of(storage, own)
                      .fillAt(labels[row], policies[field], cells.get(field), row);
              bytes += Fronts.inner(cells.get(field)).textBytes(row, row + 1);
            }
          }
        }
        size += met || hasRows(storage, devices, device) ? times.length : 0;
      }
      Vector[] columns = Chunk.nulls(scan.types());
      int count = size;
      read.stream()
          .filter(scan.perDevice::get)
          .forEach(column -> columns[column] = devices.rows().column(column).gather(owners, count));
      columns[scan.table.time()] = Vector.of(DataType.TIMESTAMP, labels);
      for (int field = 0; field < fields.length; field++) {
        columns[fields[field]] = Fronts.inner(cells.get(field));
      }
      return size == 0 ? null : new Chunk(size, columns);
    }
  }

  private DeviceSamples over(Operator other) {
    return new DeviceSamples((TableScan) other, instants, clock, fill, bands, limit);
  }

  private boolean isOfDevice(Expr expr) {
    return expr.readsOnly(scan.perDevice::get);
  }

  /** Only tests of a device's own columns choose devices; the others see the filled rows. */
  @Override
  public Operator where(Expr condition) {
    boolean sieves = condition instanceof Call call && call.detail() instanceof Sieve;
    return scan.shape.isPart() || sieves
        ? FilterOperator.of(this, condition)
        : Operators.whereBelow(condition, scan.perDevice::get, part -> over(scan.where(part)));
  }

  @Override
  public @Nullable Operator inOrder(List<SortKey> keys) {
    boolean ofScan =
        keys.stream()
            .allMatch(
                key ->
                    key.expr()
                        .readsOnly(
                            column -> column == scan.table.time() || scan.perDevice.get(column)));
    Operator ordered = ofScan ? scan.inOrder(keys) : null;
    return ordered == null ? null : Operators.isSame(ordered, scan) ? this : over(ordered);
  }

  @Override
  public Operator first(long most) {
    return new DeviceSamples(scan, instants, clock, fill, bands, Math.min(limit, most));
  }

  @Override
  public List<Operator> split(List<Expr> together) {
    List<Expr> ofDevices = together.stream().filter(this::isOfDevice).toList();
    return ofDevices.isEmpty() && !together.isEmpty()
        ? List.of(this)
        : scan.split(ofDevices).stream().<Operator>map(this::over).toList();
  }
}
