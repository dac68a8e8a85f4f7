/** The ways in which a Tcl command can end other than with a value. */

/** An error that `catch` can catch. */
export class TclError extends Error {}

/** For what tclsh or a timing tool might run, but this interpreter does not. It is reported even if it is caught. */
export class Unsupported extends TclError {}

/** Carries `return`, `break`, `continue` or `exit` up to the command that ends it. */
export class Jump extends Error {
  constructor(
    readonly kind: "return" | "break" | "continue" | "exit",
    readonly value = "",
  ) {
    super(`invoked "${kind}" outside of a loop`);
  }
}

export function fail(message: string): never {
  throw new TclError(message);
}

export function unsupported(what: string): never {
  throw new Unsupported(`${what} is not supported`);
}
