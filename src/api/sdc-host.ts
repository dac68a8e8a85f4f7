/** What an SDC file may see of the machine: the environment, and the files that it sources. */
import { statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { inputError } from "../base/errors.js";
import type { TclHost } from "../formats/sdc/tcl/interpreter.js";
import type { Source } from "../formats/text/source.js";

/** A pipe or a device is neither, since reading one might never end. */
function kindOf(path: string): "file" | "folder" | undefined {
  try {
    const found = statSync(path);
    return found.isFile() ? "file" : found.isDirectory() ? "folder" : undefined;
  } catch {
    return undefined;
  }
}

/** A relative path is looked for in the working folder, as Tcl does, and then beside the file that names it. */
export function sdcHost(read: (file: string) => Source): TclHost {
  const known = new Map<string, Source>();
  function source(path: string, from: string): Source {
    const file = [path, ...(isAbsolute(path) ? [] : [join(dirname(from), path)])].find(
      (each) => kindOf(each) === "file",
    );
    if (file === undefined) throw inputError("there is no such file", "Check the path", path);
    const found = known.get(file) ?? read(file);
    known.set(file, found);
    return found;
  }
  // eslint-disable-next-line no-restricted-globals -- An SDC file reads these as it would in any timing tool.
  return { environment: process.env, workingFolder: process.cwd(), source, kindOf };
}
