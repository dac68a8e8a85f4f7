/** Finds the files that are installed with voltplan, such as its workers and the annealing kernel. */

/** `path` is from the package's root. That is two folders up from `src`, from `dist` and from the bundled command alike. */
export function packageFile(path: string): URL {
  return new URL(`../../${path}`, import.meta.url);
}
