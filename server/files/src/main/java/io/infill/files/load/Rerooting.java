package io.infill.files.load;

import io.infill.engine.SeriesPath;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Applies --device to a file that has paths of its own: it replaces the levels that they share. */
public final class Rerooting {
  private final @Nullable SeriesPath root;
  private final int shared;

  /** Prepares to move these devices, or to leave them if there is no new root. */
  public Rerooting(
      @Nullable SeriesPath root, Collection<SeriesPath> devices, Consumer<String> notes) {
    this.root = root;
    List<String> prefix = devices.stream().findFirst().map(SeriesPath::levels).orElse(List.of());
    for (SeriesPath device : devices) {
      int count = 0;
      while (count < Math.min(prefix.size(), device.levels().size())
          && prefix.get(count).equals(device.levels().get(count))) {
        count++;
      }
      prefix = prefix.subList(0, count);
    }
    shared = prefix.size();
    if (root != null && shared > 0 && !prefix.equals(root.levels())) {
      notes.accept("Put %s in place of the file's %s.".formatted(root, String.join(".", prefix)));
    }
  }

  /** Returns where one of the devices goes. */
  public SeriesPath apply(SeriesPath device) {
    List<String> own = device.levels().subList(shared, device.levels().size());
    return root == null ? device : Placement.below(root, own);
  }
}
