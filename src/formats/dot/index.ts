/** A data-flow graph in Graphviz DOT. A node's label is its operation, and an edge is a dependency. */
import { type ClusterStatementASTNode, DotSyntaxError, type EdgeTargetASTNode, parse } from "@ts-graphviz/ast";
import { type Diagnostic, inputError } from "../../base/errors.js";
import { groupedBy } from "../../base/grouping.js";
import { printable, quote, suggestion } from "../../base/names.js";
import { largest, sum } from "../../base/numbers.js";
import type { Dataflow, DataflowPort, Dependency, Operation } from "../../model/dataflow.js";
import { LIMITS } from "../../model/limits.js";
import { errorAt, Faults, parseDecimal, type Place, type Source } from "../text/source.js";

type Attributes = Readonly<Record<string, string | undefined>>;

/** Any other attribute is for drawing. */
const KEYS = new Set(["label", "port", "bits", "least", "most", "data"]);
const TOO_DEEP = `subgraphs are nested deeper than the limit of ${LIMITS.subgraphDepth}`;
const TOO_LONG = `a statement chains more than the limit of ${LIMITS.dotChain} edges`;

interface DotNode extends Place {
  readonly name: string;
  attributes: Attributes;
}

interface DotEdge extends Place {
  readonly from: DotNode;
  readonly to: DotNode;
  readonly attributes: Attributes;
}

export function parseDot(name: string, source: Source): { graph: Dataflow; warnings: Diagnostic[] } {
  const faults = new Faults();
  const { nodes, edges } = statementsOf(source);
  const isPort = (node: DotNode): boolean => node.attributes.port !== undefined;
  function count({ attributes, ...place }: DotNode | DotEdge, key: string, least: number): number | undefined {
    const value = parseDecimal(attributes[key]);
    const isValid = value !== undefined && Number.isInteger(value) && value >= least && value <= LIMITS.steps;
    if (isValid || attributes[key] === undefined) return value;
    return faults.error(
      place,
      `${key} is ${quote(attributes[key])}`,
      `Give a whole number from ${least} to ${LIMITS.steps}`,
    );
  }

  const operationNodes = nodes.filter((node) => !isPort(node));
  if (operationNodes.length === 0)
    faults.error(source, "the graph has no operations", "Add a node such as: m1 [label = mul];");
  if (operationNodes.length > LIMITS.operations)
    faults.error(source, `the graph has more than the limit of ${LIMITS.operations} operations`, "Split it");
  const labelled = operationNodes.filter(({ attributes }) => attributes.label).map((node) => node.name);
  const operations = operationNodes.map((node): Operation => {
    const kind = node.attributes.label?.trim().toLowerCase() ?? "";
    if (kind === "" || kind === "\\n") {
      const remedy = `${suggestion(node.name, labelled)}Give it one, as in [label = add]`;
      faults.error(node, `the node ${quote(node.name)} has no operation`, remedy);
    }
    return { name: node.name, kind, bits: count(node, "bits", 1), line: node.line };
  });
  const indexOf = new Map(operationNodes.map((node, at) => [node, at]));
  const inner = edges.filter(({ from, to }) => !isPort(from) && !isPort(to));
  const dependencies = groupedBy(inner, ({ from, to }) => `${indexOf.get(from)} ${indexOf.get(to)}`).map(
    (alike): Dependency => {
      const least = largest(alike.map((edge) => count(edge, "least", 0) ?? 0));
      const most = alike.reduce((bound, edge) => Math.min(bound, count(edge, "most", 0) ?? Infinity), Infinity);
      if (most < least)
        faults.error(
          alike[0],
          `this edge's greatest separation of ${most} is below its least of ${least}`,
          "Correct one of the two",
        );
      return {
        from: indexOf.get(alike[0].from) ?? 0,
        to: indexOf.get(alike[0].to) ?? 0,
        ...(least > 0 && { least }),
        ...(most < Infinity && { most }),
        ...(alike.every(({ attributes }) => attributes.data === "false") && { isOrderOnly: true }),
      };
    },
  );
  const edgesAt = new Map(nodes.filter(isPort).map((node): [DotNode, DotEdge[]] => [node, []]));
  for (const edge of edges) for (const end of new Set([edge.from, edge.to])) edgesAt.get(end)?.push(edge);
  const ports = nodes.filter(isPort).map((node): DataflowPort => {
    const way = node.attributes.port?.toLowerCase();
    const [near, far] = way === "input" ? (["from", "to"] as const) : (["to", "from"] as const);
    const own = edgesAt.get(node) ?? [];
    const wrong = own.find((edge) => edge[far] === node);
    const timed = own.find((edge) => edge[near] === node && (edge.attributes.least ?? edge.attributes.most));
    if (way !== "input" && way !== "output")
      faults.error(
        node,
        `the port ${quote(node.name)} is neither input nor output`,
        "Write [port = input] or [port = output]",
      );
    else if (wrong)
      faults.error(wrong, `this edge runs the wrong way for the ${way} ${quote(node.name)}`, "Turn it round");
    if (timed) faults.warn(timed, "a separation from a port does not count", "Put it between two operations");
    return {
      name: node.name,
      isInput: way === "input",
      bits: count(node, "bits", 1),
      operations: own.flatMap((edge) => (edge[near] === node ? (indexOf.get(edge[far]) ?? []) : [])),
    };
  });
  faults.throwIfAny();
  return { graph: { name, file: source.file, operations, dependencies, ports }, warnings: faults.warnings };
}

function statementsOf(source: Source): { nodes: DotNode[]; edges: DotEdge[] } {
  const nodes = new Map<string, DotNode>();
  const edges = [] as DotEdge[];
  function read(
    statements: readonly ClusterStatementASTNode[],
    outer: Record<string, Attributes>,
    depth: number,
  ): void {
    if (depth > LIMITS.subgraphDepth) throw errorAt(source, TOO_DEEP, "Check the braces");
    const defaults = { ...outer };
    for (const statement of statements) {
      const place = { file: source.file, line: statement.location?.start.line };
      if (statement.type === "Attribute" || statement.type === "Comment") continue;
      const attributes: Attributes = Object.fromEntries(
        statement.children.flatMap((child) =>
          child.type === "Attribute" && KEYS.has(child.key.value) ? [[child.key.value, child.value.value]] : [],
        ),
      );
      function nodeCalled(name: string): DotNode {
        const node = nodes.get(name) ?? { ...place, name, attributes: defaults.Node };
        nodes.set(name, node);
        return node;
      }
      const nodesAt = (target: EdgeTargetASTNode): DotNode[] =>
        (target.type === "NodeRef" ? [target] : target.children).map(({ id }) => nodeCalled(id.value));
      if (statement.type === "Subgraph") read(statement.children, defaults, depth + 1);
      else if (statement.type === "AttributeList")
        defaults[statement.kind] = { ...defaults[statement.kind], ...attributes };
      else if (statement.type === "Node") {
        const node = nodeCalled(statement.id.value);
        Object.assign(node, place, { attributes: { ...node.attributes, ...attributes } });
      } else {
        const ends = statement.targets.map(nodesAt);
        const added = sum(ends.slice(1).map((sinks, at) => sinks.length * ends[at].length));
        if (edges.length + added > LIMITS.edges)
          throw errorAt(place, `the graph has more than the limit of ${LIMITS.edges} edges`, "Split it");
        for (const [at, sinks] of ends.slice(1).entries())
          for (const from of ends[at])
            for (const to of sinks) edges.push({ ...place, from, to, attributes: { ...defaults.Edge, ...attributes } });
      }
    }
  }
  read(graphIn(source), { Node: {}, Edge: {} }, 0);
  return { nodes: [...nodes.values()], edges };
}

function graphIn({ file, text }: Source): ClusterStatementASTNode[] {
  const limits = { maxASTNodes: LIMITS.dotElements, maxEdgeChainDepth: LIMITS.dotChain, maxInputSize: 0 };
  try {
    const [graph] = parse(text.replace(/\r\n?/g, "\n"), limits).children.filter((child) => child.type === "Graph");
    if (!graph?.directed) throw inputError("this holds no directed graph", "Begin it with: digraph {", file);
    return graph.children;
  } catch (error) {
    const { message, cause } = error as Error;
    // The parser calls itself for each subgraph and each edge of a chain, and wraps the error if it runs out of stack.
    if (cause instanceof RangeError)
      throw inputError(`${TOO_DEEP}, or ${TOO_LONG}`, "Check the braces, and split long chains", file);
    const said = `${message} ${cause instanceof Error ? cause.message : ""}`;
    if (/AST node count/.test(said))
      throw inputError(`the file has more than the limit of ${LIMITS.dotElements} elements`, "Split the graph", file);
    if (/Edge chain depth/.test(said)) throw inputError(TOO_LONG, "Split it", file);
    if (!(error instanceof DotSyntaxError)) throw error;
    const line = (error.cause as { location?: { start: { line: number } } } | undefined)?.location?.start.line;
    throw inputError(
      `this is not DOT: ${printable(error.message).replace(/\.$/, "")}`,
      "Correct it, or check the file with Graphviz",
      file,
      line,
    );
  }
}
