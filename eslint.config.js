import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** Each folder of src/, and each part of those that have parts, imports only from those before it. */
const LAYERS = {
  "": "base model formats solvers gates timing spec voltage place floorplan schedule rows chip check report export api sweep cli",
  "voltage/": "assign bounds rails",
  "place/": "global anneal free whitespace shifters",
  "floorplan/": "setup search domains fit close stages restarts diagnose goals pipeline restart-worker",
};

/** The modules that a folder may not import: those after it, and those after each folder that holds it. */
function laterThan(folder) {
  return Object.entries(LAYERS).flatMap(([parent, list]) => {
    const names = list.split(" ");
    const at = names.findIndex((name) => `${folder}/`.startsWith(`${parent}${name}/`));
    return at < 0 ? [] : names.slice(at + 1);
  });
}

const forbid = (files, regex, message, more = {}) => ({
  files,
  rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message, ...more }] }] },
});

const oneWay = (files, later) =>
  forbid(files, `^(\\.\\./)+(${later.join("|")})(/|\\.js)`, "Imports run one way: see docs/architecture.md.");

const FOLDERS = Object.entries(LAYERS).flatMap(([parent, list]) => list.split(" ").map((name) => parent + name));

const NO_POWERS = {
  selector: "BinaryExpression[operator='**'][left.value!=2][right.value!=2], MemberExpression[property.name='pow']",
  message: "Powers round differently between versions of Node. Use raised() or powerOfTen().",
};

const TOP_LEVEL = ":matches(Program, Program > ExportNamedDeclaration) > VariableDeclaration";
const NO_HIDDEN_STATE = {
  selector: [
    "NewExpression[callee.name=/^Weak(Map|Set)$/]",
    `${TOP_LEVEL}[kind='let']`,
    `${TOP_LEVEL} > VariableDeclarator > NewExpression[callee.name=/^(Map|Set)$/][arguments.length=0]`,
    `${TOP_LEVEL} > VariableDeclarator > NewExpression[callee.name=/Timer$/]`,
  ].join(", "),
  message: "A module keeps no cache and no shared state. Give it an owner, and pass that on.",
};

const NO_TIMER_TESTS = {
  selector: "BinaryExpression[operator='instanceof'][right.name=/(Timer|Arrivals|Model|Prices|Relaxation)$/]",
  message: "Ask the timer or the timing model what it offers: see src/timing/model.ts.",
};

const NO_KINDS_OF_TIMING = {
  selector: [
    ":matches(MemberExpression > .property, ObjectPattern > Property > .key)[name=/^(gates|clocking|clocked)$/]",
    "ImportDeclaration[source.value=/[.].(gates|timing.(gates|clocked|combinational))[^a-z-]/]",
  ].join(", "),
  message: "The planner does not know whether it has blocks, clocks or gates: see src/timing/model.ts.",
};

const restrict = (files, ignores, ...rules) => ({
  files,
  ignores,
  rules: { "no-restricted-syntax": ["error", ...rules] },
});

export default defineConfig(
  { ignores: ["dist", "out", "benchmarks", "test/release/*/voltplan.d.ts"] },
  js.configs.recommended,
  tseslint.configs.strict,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": "error" },
  },
  {
    files: ["src/**/*.ts"],
    ignores: ["src/place/anneal/kernel/**"],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-misused-promises": "error",
      eqeqeq: "error",
    },
  },
  {
    files: ["src/**/*.ts"],
    ignores: ["src/cli/**"],
    rules: { "no-console": "error", "no-restricted-globals": ["error", "process"] },
  },
  restrict(["src/place/anneal/kernel/**"], [], NO_POWERS),
  restrict(
    ["src/**/*.ts"],
    ["src/report/page/**", "src/place/anneal/kernel/**"],
    NO_POWERS,
    NO_HIDDEN_STATE,
    NO_TIMER_TESTS,
  ),
  restrict(
    ["src/{voltage,place,floorplan}/**/*.ts"],
    // Pulsed latches are a change to the clocks themselves, and the options are checked against the spec.
    ["src/place/anneal/kernel/**", "src/voltage/pulses.ts", "src/floorplan/{goals/pulsed-latches,setup/options}.ts"],
    NO_POWERS,
    NO_HIDDEN_STATE,
    NO_TIMER_TESTS,
    NO_KINDS_OF_TIMING,
  ),
  FOLDERS.filter((folder) => folder !== "cli").map((folder) => oneWay([`src/${folder}/**`], laterThan(folder))),
  // The pipeline's last stage is the verifier. No other part of the optimiser may lean on it.
  oneWay(["src/floorplan/pipeline.ts"], laterThan("check")),
  Object.entries({ "src/check/*.ts": 1, "src/check/*/*.ts": 2 }).map(([files, depth]) =>
    forbid([files], `^(\\.\\./){${depth}}(?!base/names)`, "The verifier shares only types with the optimiser.", {
      allowTypeImports: true,
    }),
  ),
);
