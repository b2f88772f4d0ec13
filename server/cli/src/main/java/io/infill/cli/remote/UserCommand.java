package io.infill.cli.remote;

import io.infill.cli.backend.DataOptions;
import io.infill.cli.console.Console;
import io.infill.cli.console.TextTable;
import io.infill.rpc.Role;
import io.infill.rpc.Users;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** {@code infill user}. */
@Command(
    name = "user",
    description = "Manage who may log in to a server, also while it runs.",
    synopsisSubcommandLabel = "COMMAND",
    footer = "%nA new password comes from INFILL_PASSWORD, a prompt or a line of standard input.")
public final class UserCommand {
  private static final String ROLES = "read-only or read-write";

  private final Console console;

  @Spec private CommandSpec command = CommandSpec.create();

  @Option(
      names = "--data",
      paramLabel = "DIR",
      scope = ScopeType.INHERIT,
      description = "The database folder.")
  private @Nullable Path folder;

  /** Makes the command. */
  public UserCommand(Console console) {
    this.console = console;
  }

  @Command(name = "list", description = "Show the users and their roles.")
  void list() {
    DataOptions.requireDatabase(folder());
    TextTable table =
        new TextTable(
            console,
            List.of(new TextTable.Column("User", false), new TextTable.Column("Role", false)));
    Users.in(folder()).list().forEach((name, role) -> table.add(name, spell(role)));
    table.release();
  }

  @Command(name = "add", description = "Add a user.")
  void add(
      @Parameters(paramLabel = "NAME") String name,
      @Option(
              names = "--role",
              paramLabel = "ROLE",
              defaultValue = "read-write",
              converter = RoleName.class,
              description = ROLES + "; read-write by default.")
          Role given,
      @Option(names = "--read-only", description = "The same as --role read-only.")
          boolean readOnly)
      throws IOException {
    Role role = readOnly ? Role.READ_ONLY : given;
    usersOfAnyFolder().add(name, Passwords.toSet(console, name), role);
    console.note("Added the " + spell(role) + " user " + name);
  }

  @Command(name = "password", aliases = "passwd", description = "Change a user's password.")
  void password(@Parameters(paramLabel = "NAME") String name) throws IOException {
    usersOfAnyFolder().setPassword(name, Passwords.toSet(console, name));
    console.note("Changed the password of " + name);
  }

  @Command(name = "role", description = "Change what a user may do.")
  void role(
      @Parameters(paramLabel = "NAME") String name,
      @Parameters(paramLabel = "ROLE", converter = RoleName.class, description = ROLES) Role role) {
    DataOptions.requireDatabase(folder());
    Users.in(folder()).setRole(name, role);
    console.note(name + " is now " + spell(role));
  }

  @Command(name = "remove", description = "Remove a user.")
  void remove(@Parameters(paramLabel = "NAME") String name) {
    DataOptions.requireDatabase(folder());
    Users.in(folder()).remove(name);
    console.note("Removed the user " + name);
  }

  /** Users may be set up before the first start, but the folder's name may be a typing error. */
  private Users usersOfAnyFolder() {
    if (!Files.exists(folder())) {
      console.note("Creating the folder " + folder().toAbsolutePath().normalize());
    }
    return Users.in(folder());
  }

  private Path folder() {
    if (folder == null) {
      throw new ParameterException(command.commandLine(), "Name a folder with --data DIR");
    }
    return folder;
  }

  private static String spell(Role role) {
    return role.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Reads a role as {@link #spell} writes it. */
  static final class RoleName implements ITypeConverter<Role> {
    @Override
    public Role convert(String text) {
      for (Role role : Role.values()) {
        if (spell(role).equalsIgnoreCase(text.replace('_', '-'))) {
          return role;
        }
      }
      throw new TypeConversionException("a role is " + ROLES);
    }
  }
}
