package io.infill.engine.schema;

import io.infill.tsfile.value.Bundle;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where the bundles of one device lie. A {@link DeviceShape} numbers its bundles from 0, as
 * <em>places</em>, so devices share it though the bundles that they gained later lie anywhere.
 * Bundles count from the device's base here. Immutable.
 */
final class BundlePlaces {
  private static final List<BundlePlaces> SHORT =
      IntStream.range(0, 64).mapToObj(count -> new BundlePlaces(count, null, null)).toList();

  static final BundlePlaces NONE = SHORT.get(0);

  private final int count;

  /** Null while each bundle is at the place of its own number, as those of most devices are. */
  private final int @Nullable [] bundles;

  /** Each bundle above its place, in order. */
  private final long @Nullable [] sorted;

  private BundlePlaces(int count, int @Nullable [] bundles, long @Nullable [] sorted) {
    this.count = count;
    this.bundles = bundles;
    this.sorted = sorted;
  }

  boolean isUnbroken() {
    return bundles == null;
  }

  /** Turns an offset in the shape into one from the device's base. */
  int spread(int offset) {
    return bundles == null
        ? offset
        : (bundles[offset >> Bundle.BITS] << Bundle.BITS) + Bundle.lane(offset);
  }

  /** Does the reverse; gives a negative number for an offset in none of these bundles. */
  int gather(int offset) {
    return (placeOf(offset >> Bundle.BITS) << Bundle.BITS) + Bundle.lane(offset);
  }

  private int placeOf(int bundle) {
    if (sorted == null) {
      return bundle >= 0 && bundle < count ? bundle : -1;
    }
    int found = Arrays.binarySearch(sorted, (long) bundle << 32);
    int at = found >= 0 ? found : ~found;
    return at < count && sorted[at] >> 32 == bundle ? (int) sorted[at] : -1;
  }

  private int bundleAt(int place) {
    return bundles == null ? place : bundles[place];
  }

  /** Gives a place to each bundle that a device of some shape gains. */
  BundlePlaces with(Addition addition, DeviceShape shape) {
    int[] wanted = addition.bundles();
    int[] gained = new int[wanted.length];
    int gains = 0;
    for (int bundle : wanted) {
      if (placeOf(bundle) < 0) {
        gained[gains++] = bundle;
      }
    }
    if (gains == 0) {
      return this;
    }
    int end = count + gains;
    // A device whose sensors come and go takes their places again.
    boolean reuses = count > 2L * shape.size() + 2;
    if (bundles == null && !reuses && gained[0] == count && gained[gains - 1] == end - 1) {
      return end < SHORT.size() ? SHORT.get(end) : new BundlePlaces(end, null, null);
    }
    int[] all = new int[end];
    Arrays.setAll(all, place -> place < count ? bundleAt(place) : 0);
    int next = 0;
    for (int place = 0; reuses && place < count && next < gains; place++) {
      if (!shape.uses(place) && Arrays.binarySearch(wanted, all[place]) < 0) {
        all[place] = gained[next++];
      }
    }
    System.arraycopy(gained, next, all, count, gains - next);
    return of(Arrays.copyOf(all, end - next));
  }

  private static BundlePlaces of(int[] bundles) {
    long[] sorted = new long[bundles.length];
    Arrays.setAll(sorted, place -> ((long) bundles[place] << 32) | place);
    Arrays.sort(sorted);
    return new BundlePlaces(bundles.length, bundles, sorted);
  }
}
