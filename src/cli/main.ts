#!/usr/bin/env node
/** The command line. Only this folder prints, or sets the exit status. */
import yargs from "yargs";
import { VERSION } from "../api/version.js";
import { describeDiagnostic, inputError, InputError } from "../base/errors.js";
import { lacksAddressSpace, startAnew } from "./address-space.js";
import { checkCommand } from "./check-command.js";
import { EXIT } from "./exit-status.js";
import { exportCommand } from "./export-command.js";
import { moveActivityFile } from "./flag-values.js";
import { infoCommand } from "./info-command.js";
import { withListsJoined } from "./list-flags.js";
import { placeCommand } from "./place-command.js";
import { assignCommand, planCommand } from "./plan-command.js";
import { railsCommand } from "./rails-command.js";
import { rowsCommand } from "./rows-command.js";
import { scheduleCommand } from "./schedule-command.js";
import { specCommand } from "./spec-command.js";
import { mergeCommand, sweepCommand } from "./sweep-command.js";
import { tuneV8 } from "./tune-v8.js";

const HELP_WIDTH = 110;

/** yargs reports its own faults, and those of our value parsers, as messages. A command's errors come whole. */
function rethrow(message: string | null, error: Error | undefined): never {
  if (message === null && error) throw error;
  throw inputError((message ?? "").replace(/\s*\n\s*/g, " ").replace(/[.?]$/, ""), "See voltplan --help");
}

// A reader such as `head` may leave early; that is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  const cause = error.code === "ENOSPC" ? "the disk is full" : error.message;
  console.error(`error: cannot write to standard output: ${cause}. Send it to another place.`);
  process.exit(EXIT.badInput);
});

if (lacksAddressSpace()) process.exit(await startAnew());

// Placing a chip runs long enough to repay all optimisation.
if (!process.argv.includes("place")) tuneV8();
try {
  await yargs(withListsJoined(process.argv.slice(2)))
    .scriptName("voltplan")
    .usage("Multi-voltage floorplanning.\n\nUsage: $0 <command> DESIGN [flags]")
    .middleware(moveActivityFile)
    .command(planCommand)
    .command(assignCommand)
    .command(placeCommand)
    .command(sweepCommand)
    .command(mergeCommand)
    .command(checkCommand)
    .command(specCommand)
    .command(infoCommand)
    .command(railsCommand)
    .command(exportCommand)
    .command(scheduleCommand)
    .command(rowsCommand)
    .option("all-warnings", { type: "boolean", describe: "List every warning, also those that change nothing" })
    .demandCommand(1, "no command is given")
    .recommendCommands()
    .strict()
    .parserConfiguration({
      "duplicate-arguments-array": false,
      "dot-notation": false,
      "boolean-negation": false,
      "populate--": true,
      "parse-positional-numbers": false,
    })
    .detectLocale(false)
    .version(VERSION)
    .alias("help", "h")
    .wrap(Math.min(HELP_WIDTH, process.stdout.columns || HELP_WIDTH))
    .fail(rethrow)
    .parseAsync();
} catch (error) {
  if (error instanceof InputError) {
    for (const diagnostic of error.diagnostics) console.error(`error: ${describeDiagnostic(diagnostic)}`);
    process.exitCode = EXIT.badInput;
  } else {
    console.error("voltplan has a bug. Please report it with your command, your input and this trace:\n", error);
    process.exitCode = EXIT.bug;
  }
}
