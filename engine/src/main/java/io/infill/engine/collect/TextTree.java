package io.infill.engine.collect;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** An immutable sorted map from strings: an AVL tree whose versions share their nodes. */
public final class TextTree<V> {
  private record Node<V>(
      String key, V value, @Nullable Node<V> left, @Nullable Node<V> right, int height) {}

  private final @Nullable Node<V> root;

  private TextTree(@Nullable Node<V> root) {
    this.root = root;
  }

  public static <V> TextTree<V> empty() {
    return new TextTree<>(null);
  }

  public @Nullable V get(String key) {
    Node<V> node = root;
    while (node != null) {
      int order = key.compareTo(node.key);
      if (order == 0) {
        return node.value;
      }
      node = order < 0 ? node.left : node.right;
    }
    return null;
  }

  /** Returns this map with a key set to a value, or for null without that key. */
  public TextTree<V> with(String key, @Nullable V value) {
    return new TextTree<>(with(root, key, value));
  }

  /** Returns whether any key starts with a prefix. */
  public boolean hasPrefix(String prefix) {
    Node<V> node = root;
    while (node != null && !node.key.startsWith(prefix)) {
      node = prefix.compareTo(node.key) < 0 ? node.left : node.right;
    }
    return node != null;
  }

  /** Visits, in order, the entries whose keys start with a prefix. */
  public void forEach(String prefix, BiConsumer<String, V> action) {
    forEach(root, prefix, action);
  }

  private void forEach(@Nullable Node<V> node, String prefix, BiConsumer<String, V> action) {
    if (node == null) {
      return;
    }
    int order = node.key.startsWith(prefix) ? 0 : prefix.compareTo(node.key);
    if (order <= 0) {
      forEach(node.left, prefix, action);
    }
    if (order == 0) {
      action.accept(node.key, node.value);
    }
    if (order >= 0) {
      forEach(node.right, prefix, action);
    }
  }

  /** Returns, in order, the values whose keys start with a prefix. */
  public Iterator<V> values(String prefix) {
    Deque<Node<V>> above = new ArrayDeque<>();
    descend(root, prefix, above);
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return !above.isEmpty();
      }

      @Override
      public V next() {
        Node<V> node = above.pop();
        descend(node.right, prefix, above);
        return node.value;
      }
    };
  }

  /** Goes down to the first key with a prefix, and stacks those with it on the way. */
  private void descend(@Nullable Node<V> from, String prefix, Deque<Node<V>> above) {
    for (Node<V> node = from; node != null; ) {
      boolean has = node.key.startsWith(prefix);
      if (has) {
        above.push(node);
      }
      node = has || prefix.compareTo(node.key) < 0 ? node.left : node.right;
    }
  }

  private @Nullable Node<V> with(@Nullable Node<V> node, String key, @Nullable V value) {
    if (node == null) {
      return value == null ? null : new Node<>(key, value, null, null, 1);
    }
    int order = key.compareTo(node.key);
    if (order < 0) {
      return balance(node, with(node.left, key, value), node.right);
    }
    if (order > 0) {
      return balance(node, node.left, with(node.right, key, value));
    }
    if (value != null) {
      return new Node<>(node.key, value, node.left, node.right, node.height);
    }
    Node<V> heir = node.right;
    if (heir == null) {
      return node.left;
    }
    while (heir.left != null) {
      heir = heir.left;
    }
    return balance(heir, node.left, with(node.right, heir.key, null));
  }

  private Node<V> balance(Node<V> top, @Nullable Node<V> left, @Nullable Node<V> right) {
    if (left != null && left.height > height(right) + 1) {
      Node<V> inner = left.right;
      return inner != null && inner.height > height(left.left)
          ? join(inner, join(left, left.left, inner.left), join(top, inner.right, right))
          : join(left, left.left, join(top, inner, right));
    }
    if (right != null && right.height > height(left) + 1) {
      Node<V> inner = right.left;
      return inner != null && inner.height > height(right.right)
          ? join(inner, join(top, left, inner.left), join(right, inner.right, right.right))
          : join(right, join(top, left, inner), right.right);
    }
    return join(top, left, right);
  }

  private Node<V> join(Node<V> top, @Nullable Node<V> left, @Nullable Node<V> right) {
    return new Node<>(top.key, top.value, left, right, 1 + Math.max(height(left), height(right)));
  }

  private int height(@Nullable Node<V> node) {
    return node == null ? 0 : node.height;
  }
}
