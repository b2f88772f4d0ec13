package io.infill.cli.files;

import io.infill.engine.InfillException;
import io.infill.files.options.ReadOption;
import io.infill.files.options.ReadOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Offers each {@link ReadOption} as a flag. Use as a mixin. */
@Command
final class ReadFlags {
  private CommandSpec command = CommandSpec.create();

  @Spec(Spec.Target.MIXEE)
  void addTo(CommandSpec mixee) {
    command = mixee;
    ArgGroupSpec.Builder group =
        ArgGroupSpec.builder().validate(false).heading("%nOnly where the file leaves it open:%n");
    for (ReadOption option : ReadOption.values()) {
      group.addArg(
          OptionSpec.builder(option.flag())
              .paramLabel(option.label())
              .description(option.help())
              .type(option.repeats() ? String[].class : String.class)
              .arity("1")
              .completionCandidates(option.choices().isEmpty() ? null : option.choices())
              .build());
    }
    command.addArgGroup(group.build());
  }

  ReadOptions options() {
    ReadOptions options = ReadOptions.none();
    for (ReadOption option : ReadOption.values()) {
      for (String value : command.findOption(option.flag()).originalStringValues()) {
        try {
          options = options.with(option, value);
        } catch (InfillException e) {
          throw new ParameterException(command.commandLine(), String.valueOf(e.getMessage()), e);
        }
      }
    }
    return options;
  }
}
