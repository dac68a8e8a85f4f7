/** Runs an SDC file, and gives what it says about setup timing, its commands as they are written back, and warnings. */
import { type Diagnostic, InputError } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import type { Cell } from "../../model/cells.js";
import type { GateConstraints } from "../../model/gate-constraints.js";
import type { SdcStatement, SdcWord } from "../../model/sdc-statements.js";
import type { Source } from "../text/source.js";
import { BadFigure, Call, type SdcCommand, type Subject } from "./call.js";
import { ClockTiming } from "./clock-timing.js";
import { Clocks } from "./clocks.js";
import { Derates } from "./derates.js";
import { Drives } from "./drives.js";
import { Exceptions } from "./exceptions.js";
import { Frozen, type FrozenCells } from "./frozen.js";
import {
  FOR_OPTIMISATION,
  isReport,
  OPTIMISATION_COMMANDS,
  OPTIONAL_COMMANDS,
  OTHER_COMMANDS,
} from "./other-commands.js";
import { Ports } from "./ports.js";
import { Queries } from "./queries.js";
import { recordOf, select, WHERE_PATHS_END } from "./selection.js";
import { type SdcDesign, Session } from "./session.js";
import { settingCommands } from "./settings.js";
import { SwitchedOff } from "./switched-off.js";
import { fail, Jump, TclError, Unsupported } from "./tcl/errors.js";
import { type Builtin, MANY, type TclHost } from "./tcl/interpreter.js";

export interface SdcFile extends Source {
  readonly host: TclHost;
}

export interface SdcReading {
  readonly constraints: GateConstraints;
  readonly statements: readonly SdcStatement[];
  /** It is empty unless the cells are to be placed. */
  readonly frozen: FrozenCells;
  readonly warnings: readonly Diagnostic[];
}

/** It has no environment and no other file. */
export const NO_HOST: TclHost = {
  environment: {},
  workingFolder: "/",
  source: (path) => fail(`there is no file ${quote(path)}`),
  kindOf: () => undefined,
};

/** What reading a constraint costs, beside its objects. */
const STEPS_OF_A_CONSTRAINT = 20;

export function parseSdc(file: SdcFile, design: SdcDesign): SdcReading {
  return new SdcReader(design, file.host).read(file);
}

class SdcReader {
  private readonly session: Session;
  private readonly statements: SdcStatement[] = [];

  constructor(design: SdcDesign, host: TclHost) {
    const library = {
      names: (): Iterable<string> => design.library.names(),
      cell: (name: string): Cell => readableCell(design, name),
    };
    this.session = new Session({ ...design, library }, host, (name) =>
      isReport(name) ? this.loose(name, false) : undefined,
    );
  }

  read(source: Source): SdcReading {
    const { session } = this;
    const { tcl } = session;
    const clocks = new Clocks(session);
    const timing = new ClockTiming(session, clocks);
    const switchedOff = new SwitchedOff(session, clocks);
    // The clocks come first, since the others go by their final order.
    const subjects: Subject[] = [
      clocks,
      timing,
      switchedOff,
      new Ports(session, clocks),
      new Drives(session),
      new Exceptions(session, clocks),
      new Derates(session),
    ];
    for (const commands of [OTHER_COMMANDS, ...subjects.map((subject) => subject.commands)])
      for (const [name, command] of Object.entries(commands)) tcl.commands.set(name, this.constraint(name, command));
    const frozen = new Frozen(session);
    const honoured = session.design.isForPlacement ? frozen.commands : {};
    for (const name of OPTIMISATION_COMMANDS) tcl.commands.set(name, this.loose(name, true, honoured[name]));
    tcl.define(new Queries(session, clocks).commands());
    tcl.define(settingCommands(session));
    // A long file is no endless loop.
    tcl.grant(source.text.length);
    try {
      tcl.runFile(source);
    } catch (error) {
      if (!(error instanceof Jump)) throw error;
      session.warn(
        '"exit" ends the file here',
        "Any constraint after it is left out; remove it, or its cause",
        "unchecked",
      );
    }
    timing.spreadGatingSetup();
    const all = Object.assign({}, ...subjects.map((subject) => subject.constraints())) as GateConstraints;
    const constraints = { ...all, exceptions: [...all.exceptions, ...switchedOff.falsePaths()] };
    const warnings = [...new Map(session.warnings.map((warning) => [JSON.stringify(warning), warning])).values()];
    return { constraints, statements: this.statements, frozen: frozen.cells(), warnings };
  }

  /** Unless the script catches it, a constraint's failure ends neither the loop nor the procedure that it is in. */
  private constraint(name: string, [signature, run]: SdcCommand): Builtin {
    const { session } = this;
    const { tcl } = session;
    const keep = (call: Call): void =>
      void this.statements.push({
        command: name,
        words: call.words(),
        ...(OPTIONAL_COMMANDS.has(name) && { isOptional: true }),
      });
    const apply = (words: string[]): void => {
      const before = session.warnings.length;
      const call = new Call(session, name, signature, words);
      // OpenSTA would cut the paths at such a pin, and time the pieces.
      const remedies: string[] = Object.values(WHERE_PATHS_END);
      if (name === "set_max_delay" && session.warnings.slice(before).some(({ remedy }) => remedies.includes(remedy)))
        call.lose("for paths that begin or end within logic");
      if (call.isVoid)
        return session.settle(!(name in OTHER_COMMANDS) && call.covers("setup", "hold") && name !== "set_min_delay");
      try {
        run(call);
      } catch (error) {
        if (error instanceof Unsupported) keep(call);
        throw error;
      }
      keep(call);
      session.settle(call.matters);
    };
    return [
      0,
      MANY,
      (_, words): string => {
        tcl.spend(STEPS_OF_A_CONSTRAINT);
        try {
          apply(words);
        } catch (error) {
          if (!(error instanceof TclError)) throw error;
          if (error instanceof BadFigure && name === "create_clock" && tcl.isOutermost)
            tcl.refuse(error.message, "Write: create_clock -period 10 [get_ports clk]");
          error.message = `${quote(name)} is not honoured: ${error.message}`;
          if (tcl.catches > 0 && !(error instanceof Unsupported)) throw error;
          tcl.onError(error);
        }
        return "";
      },
    ];
  }

  /** A command that changes no plan, whatever its words are. With `honour`, it changes a placement. */
  private loose(name: string, isKept: boolean, honour?: (words: readonly string[]) => void): Builtin {
    const { session } = this;
    const wordOf = (text: string): SdcWord =>
      text.startsWith("@") ? { objects: recordOf(session, select(session, text, honour ? "frozen" : "any")) } : text;
    return [
      0,
      MANY,
      (_, words): string => {
        if (isKept) this.statements.push({ command: name, words: words.map(wordOf), isOptional: true });
        const call = new Call(session, name, "", []);
        if (honour) honour(words);
        else if (isKept) call.leaveToLayout(FOR_OPTIMISATION);
        else call.ignore(FOR_OPTIMISATION);
        session.settle(false, honour !== undefined);
        return "";
      },
    ];
  }
}

/** A cell that the netlist does not use is no reason to refuse the design. */
function readableCell({ library }: SdcDesign, name: string): Cell {
  try {
    return library.cell(name);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return fail(error.diagnostics[0].cause);
  }
}
