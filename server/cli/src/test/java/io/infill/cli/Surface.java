package io.infill.cli;

import io.infill.cli.console.Console;
import io.infill.engine.Settings;
import io.infill.rpc.ServerSettings;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * What programs can depend on, as lines of a subject, a tab and a fact: the types that a module
 * exports to everyone, the commands with their flags, the settings, and {@link Served}. A member
 * whose signature names a type that is not exported to everyone is no API. A release keeps its
 * lines in src/test/resources/released; {@link #main} prints them, with that release's jars on the
 * class path.
 */
public final class Surface {
  /** Starts a fact that is a demand on the user, so that a new one breaks old programs. */
  static final String NEEDS = "needs ";

  /** Their Javadoc says so, and they may therefore gain methods. */
  private static final Set<String> ONLY_WE_IMPLEMENT =
      Set.of("Database", "DatabaseStats", "FolderCheck", "Series", "Snapshot", "WriteBatch");

  private static final Pattern OUR_PACKAGE = Pattern.compile("io\\.infill[a-z0-9.]*(?=\\.[A-Z])");

  private final SortedSet<String> lines = new TreeSet<>();
  private final Set<String> exported = new HashSet<>();

  private Surface() {}

  /** Prints the lines of the modules on the class path. */
  public static void main(String[] arguments) throws Exception {
    current().forEach(System.out::println);
  }

  static SortedSet<String> current() throws Exception {
    Surface surface = new Surface();
    for (ModuleReference module : modules()) {
      surface.addModule(module);
    }
    surface.lines.removeIf(surface::namesAnInnerType);
    OutputStream nowhere = OutputStream.nullOutputStream();
    Console console = new Console(InputStream.nullInputStream(), nowhere, nowhere, Map.of());
    surface.addCommand("infill", InfillCommand.parser(console));
    Settings.keys().forEach(key -> surface.add("database", "has the setting " + key));
    ServerSettings.keys().forEach(key -> surface.add("server", "has the setting " + key));
    Served.list(surface::add);
    return surface.lines;
  }

  /** Returns our modules, from the class path. */
  static List<ModuleReference> modules() {
    List<ModuleReference> modules = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      Path place = Path.of(entry);
      if (place.getFileName().toString().startsWith("infill-")
          || place.resolve("module-info.class").toFile().exists()) {
        modules.addAll(ModuleFinder.of(place).findAll());
      }
    }
    return modules;
  }

  private boolean namesAnInnerType(String line) {
    return OUR_PACKAGE.matcher(line).results().anyMatch(name -> !exported.contains(name.group()));
  }

  private void add(String subject, String fact) {
    lines.add(subject + "\t" + fact);
  }

  private void addModule(ModuleReference module) throws IOException, ClassNotFoundException {
    ModuleDescriptor descriptor = module.descriptor();
    if (descriptor.isAutomatic()) {
      return;
    }
    descriptor.requires().stream()
        .filter(other -> other.modifiers().contains(ModuleDescriptor.Requires.Modifier.TRANSITIVE))
        .filter(other -> other.name().startsWith("io.infill."))
        .forEach(other -> add(descriptor.name(), "passes on " + other.name()));
    Set<String> packages =
        descriptor.exports().stream()
            .filter(export -> !export.isQualified())
            .map(ModuleDescriptor.Exports::source)
            .collect(Collectors.toSet());
    exported.addAll(packages);
    try (ModuleReader reader = module.open()) {
      for (String file : reader.list().filter(name -> name.endsWith(".class")).toList()) {
        String name = file.substring(0, file.lastIndexOf('.')).replace('/', '.');
        if (packages.contains(name.substring(0, Math.max(0, name.lastIndexOf('.'))))) {
          Class<?> type = Class.forName(name, false, Surface.class.getClassLoader());
          if (isPublic(type)) {
            add(name, "is exported by " + descriptor.name());
            addType(type);
          }
        }
      }
    }
  }

  private static boolean isPublic(Class<?> type) {
    return type == null
        || (Modifier.isPublic(type.getModifiers()) && isPublic(type.getEnclosingClass()));
  }

  private void addType(Class<?> type) {
    String name = type.getName();
    String outermost = type.getNestHost().getSimpleName();
    boolean open =
        !Modifier.isFinal(type.getModifiers())
            && !type.isSealed()
            && !ONLY_WE_IMPLEMENT.contains(outermost)
            && (type.isInterface() || type.getConstructors().length > 0);
    add(name, type.isInterface() ? "is an interface" : "is a class");
    if (open) {
      add(name, "can be extended");
    }
    if (!Modifier.isAbstract(type.getModifiers())) {
      for (Constructor<?> constructor : type.getConstructors()) {
        add(name, "has new" + parameters(constructor));
      }
    }
    addSupertypes(name, type);
    for (Field field : type.getFields()) {
      String kind = Modifier.isStatic(field.getModifiers()) ? "has static " : "has ";
      add(name, kind + brief(field.getGenericType()) + " " + field.getName());
    }
    for (Method method : type.getMethods()) {
      if (method.isSynthetic() || isObjects(method) || isJdks(method.getDeclaringClass())) {
        continue;
      }
      String signature =
          brief(method.getGenericReturnType()) + " " + method.getName() + parameters(method);
      add(name, (Modifier.isStatic(method.getModifiers()) ? "has static " : "has ") + signature);
      if (open && Modifier.isAbstract(method.getModifiers())) {
        add(name, NEEDS + signature);
      }
    }
  }

  private void addSupertypes(String name, Class<?> type) {
    List<Class<?>> parents = new ArrayList<>(List.of(type.getInterfaces()));
    parents.add(type.getSuperclass());
    for (Class<?> parent : parents) {
      if (parent != null && parent != Object.class) {
        if (isPublic(parent)) {
          add(name, "is a " + brief(parent));
        }
        if (!isJdks(parent)) {
          addSupertypes(name, parent);
        }
      }
    }
  }

  private static boolean isJdks(Class<?> type) {
    return type.getName().startsWith("java.");
  }

  private static boolean isObjects(Method method) {
    return Arrays.stream(Object.class.getMethods())
        .anyMatch(
            own ->
                own.getName().equals(method.getName())
                    && Arrays.equals(own.getParameterTypes(), method.getParameterTypes()));
  }

  private static String parameters(Executable code) {
    String list = brief(code.getGenericParameterTypes());
    String thrown = brief(code.getGenericExceptionTypes());
    return "(%s%s)%s"
        .formatted(
            list, code.isVarArgs() ? "..." : "", thrown.isEmpty() ? "" : " throws " + thrown);
  }

  private static String brief(Type... types) {
    return Arrays.stream(types)
        .map(type -> type.getTypeName().replace("java.lang.", ""))
        .collect(Collectors.joining(", "));
  }

  private void addCommand(String name, CommandLine command) {
    add(name, "is a command");
    for (OptionSpec option : command.getCommandSpec().options()) {
      for (String flag : option.names()) {
        addArgument(name, flag, option);
      }
    }
    command
        .getCommandSpec()
        .positionalParameters()
        .forEach(argument -> addArgument(name, "argument " + argument.index().min(), argument));
    command.getSubcommands().forEach((word, below) -> addCommand(name + " " + word, below));
  }

  private void addArgument(String command, String name, ArgSpec argument) {
    if (argument.isOption() && argument.arity().min() == 0) {
      add(command, "takes " + name + " alone");
    }
    if (argument.arity().max() > 0) {
      add(command, "takes " + name + " with a value");
    }
    if (argument.isMultiValue()) {
      add(command, "takes " + name + " many times");
    }
    if (argument.required() && argument.group() == null) {
      add(command, NEEDS + name);
    }
    if (argument.completionCandidates() != null) {
      for (String value : argument.completionCandidates()) {
        add(command, "takes " + name + " " + value.toLowerCase(Locale.ROOT));
      }
    }
  }
}
