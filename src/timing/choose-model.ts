/** The one place that looks at what kind of timing a problem has. */
import type { Problem } from "../model/problem.js";
import { clockedModel } from "./clocked/model.js";
import { combinationalModel } from "./combinational/model.js";
import { gateModel } from "./gates/model.js";
import type { BlockModel, TimingModel } from "./model.js";
import { wiresOf } from "./wire-graph.js";

export function timingModel(problem: Problem): TimingModel {
  const { gates } = problem.design;
  return gates ? gateModel(problem, gates) : blockModel(problem);
}

/** For a problem whose blocks have one delay each. */
export function blockModel(problem: Problem): BlockModel {
  return problem.clocking ? clockedModel(problem) : combinationalModel(wiresOf(problem));
}
