package io.infill.engine.collect;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class ImmutableMapsTest {
  private final Random random = new Random(1);

  @Test
  void anIdMapFollowsASortedMapAndKeepsItsPast() {
    IdMap<Integer> map = IdMap.empty();
    Map<Integer, Integer> model = new TreeMap<>();
    for (int step = 0; step < 2000; step++) {
      int id = random.nextInt(Integer.MAX_VALUE) >>> random.nextInt(31);
      Integer value = random.nextInt(3) == 0 ? null : step;
      IdMap<Integer> before = map;
      map = map.with(id, value);

      assertThat(before.get(id)).isEqualTo(value == null ? model.remove(id) : model.put(id, value));
      assertThat(map.get(id)).isEqualTo(value);
    }
    assertThat(map.entries().stream().map(entry -> Map.entry(entry.id(), entry.value())))
        .containsExactlyElementsOf(model.entrySet());
  }

  @Test
  void aTextTreeFollowsASortedMapAndKeepsItsPast() {
    TextTree<Integer> tree = TextTree.empty();
    NavigableMap<String, Integer> model = new TreeMap<>();
    for (int step = 0; step < 3000; step++) {
      String key = Integer.toString(random.nextInt(500), 4);
      Integer value = random.nextInt(3) == 0 ? null : step;
      TextTree<Integer> before = tree;
      tree = tree.with(key, value);
      List<Map.Entry<String, Integer>> found = new ArrayList<>();
      tree.forEach(key, (k, v) -> found.add(Map.entry(k, v)));

      assertThat(before.get(key))
          .isEqualTo(value == null ? model.remove(key) : model.put(key, value));
      assertThat(found).isEqualTo(new ArrayList<>(model.subMap(key, key + "9").entrySet()));
    }
  }

  @Test
  void keysInOrderDoNotMakeATextTreeDeep() {
    TextTree<Integer> tree = TextTree.empty();
    for (int i = 0; i < 100_000; i++) {
      tree = tree.with(Integer.toString(1_000_000 + i), i);
    }

    assertThat(tree.get("1099999")).isEqualTo(99_999);
  }
}
