/** A thread that helps with the lanes of one annealing run, on a kernel of its own. */
import { workerData } from "node:worker_threads";
import { instantiateKernel } from "./kernel-module.js";
import { type Exchange, serveLanes } from "./lanes.js";
import { type KernelInput, loadKernel } from "./load-kernel.js";
import { looseLanes } from "./loose-lanes.js";
import { treeLanes } from "./tree-lanes.js";

const { input, exchange } = workerData as { readonly input: KernelInput; readonly exchange: Exchange };
const kernel = instantiateKernel({ wireChanged: () => undefined, levelChanged: () => undefined, confirm: () => true });
loadKernel(kernel, input);
if (input.loose) serveLanes({ kernel, input, work: looseLanes, exchange });
else serveLanes({ kernel, input, work: treeLanes, exchange });
