package io.infill.rpc.clients;

import java.lang.invoke.MethodType;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;

/** An object of a client library, called by name so that one test serves every version. */
record Handle(Object target) implements AutoCloseable {
  /** What the client threw. */
  static final class Thrown extends RuntimeException {
    private static final long serialVersionUID = 1;

    Thrown(Throwable cause) {
      super(cause);
    }
  }

  static Handle create(Class<?> type, Object... arguments) {
    try {
      Object[] plain = unwrap(arguments);
      return new Handle(find(type.getConstructors(), type.getName(), plain).newInstance(plain));
    } catch (ReflectiveOperationException e) {
      throw failure(e);
    }
  }

  Handle call(String name, Object... arguments) {
    try {
      Object[] plain = unwrap(arguments);
      Method method = find(target.getClass().getMethods(), name, plain);
      return new Handle(method.invoke(target, plain));
    } catch (ReflectiveOperationException e) {
      throw failure(e);
    }
  }

  boolean is(String name, Object... arguments) {
    return (Boolean) call(name, arguments).target;
  }

  Object field(String name) {
    try {
      return target.getClass().getField(name).get(target);
    } catch (ReflectiveOperationException e) {
      throw failure(e);
    }
  }

  void set(String name, Object value) {
    try {
      target.getClass().getField(name).set(target, value);
    } catch (ReflectiveOperationException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    call("close");
  }

  private static RuntimeException failure(ReflectiveOperationException e) {
    return e instanceof InvocationTargetException
        ? new Thrown(e.getCause())
        : new IllegalStateException(e);
  }

  private static Object[] unwrap(Object[] arguments) {
    return Arrays.stream(arguments).map(a -> a instanceof Handle h ? h.target : a).toArray();
  }

  private static <T extends Executable> T find(T[] candidates, String name, Object[] arguments) {
    return Arrays.stream(candidates)
        .filter(c -> c.getName().equals(name) && fits(c.getParameterTypes(), arguments))
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("No " + name + Arrays.toString(arguments)));
  }

  private static boolean fits(Class<?>[] types, Object[] arguments) {
    boolean fits = types.length == arguments.length;
    for (int i = 0; fits && i < types.length; i++) {
      Class<?> boxed = MethodType.methodType(types[i]).wrap().returnType();
      fits = arguments[i] == null ? !types[i].isPrimitive() : boxed.isInstance(arguments[i]);
    }
    return fits;
  }
}
