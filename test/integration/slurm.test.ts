// Against a real Slurm: a cluster of one node, on loopback, that lives in a scratch folder.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { hostname, tmpdir, userInfo } from "node:os";
import { delimiter, join } from "node:path";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { smallChipFiles } from "../support/chip-sweeps.js";
import { inRepo, run, scratch, sweepOutputs } from "../support/process.js";

const cluster = mkdtempSync(join(tmpdir(), "voltplan-slurm-"));
const env = {
  ...process.env,
  SLURM_CONF: join(cluster, "slurm.conf"),
  PATH: `${process.env.PATH}${delimiter}/usr/sbin`,
};
const slurm = async (command, ...args) => (await run(command, args, { env })).stdout.trim();
const voltplan = (...args) => run(process.execPath, [inRepo("dist/cli/main.js"), ...args], { env });
const eventually = (condition) => vi.waitUntil(condition, { timeout: 90_000, interval: 200 });
const daemons = [];

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

beforeAll(async () => {
  const { username } = userInfo();
  writeFileSync(
    env.SLURM_CONF,
    `ClusterName=test
SlurmctldHost=${hostname().split(".")[0]}(127.0.0.1)
SlurmctldPort=${await freePort()}
SlurmdPort=${await freePort()}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=${username}
SlurmdUser=${username}
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
StateSaveLocation=${cluster}
SlurmdSpoolDir=${cluster}/spool
SlurmctldPidFile=${cluster}/slurmctld.pid
SlurmdPidFile=${cluster}/slurmd.pid
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=node Default=YES State=UP
`,
  );
  daemons.push(
    spawn("slurmctld", ["-D", "-c"], { env, stdio: "ignore" }),
    spawn("slurmd", ["-D", "-N", "node"], { env, stdio: "ignore" }),
  );
  await eventually(async () => (await slurm("sinfo", "--noheader", "--format=%t")) === "idle");
});

afterAll(async () => {
  await Promise.all(daemons.map((daemon) => daemon.kill() && once(daemon, "exit")));
  rmSync(cluster, { recursive: true, force: true });
});

describe("a sweep on Slurm", () => {
  const SWEEP = ["sweep", inRepo("data/soc"), "--effort", "quick", "--cycle-time", "0.5x,1.1x,1.3x", "--seed", "1,2"];
  const onSlurm = (out, ...sbatchOptions) =>
    voltplan(...SWEEP, "--out", out, "--executor", "slurm", "--tasks", "4", "--", ...sbatchOptions);
  const heldJob = (name) => eventually(() => slurm("squeue", "--noheader", "--format=%F", `--name=${name}`));

  it("reports a cancelled task, picks it up on a rerun, and then equals a local run", async () => {
    const [out, local] = [join(scratch(), "it's 100%j $HOME"), scratch()];
    // Held tasks cannot start, so the one that is cancelled is sure to be lost.
    const first = onSlurm(out, "--hold", "--job-name=passed-on");
    const job = await heldJob("passed-on");
    await slurm("scancel", `${job}_2`);
    await slurm("scontrol", "release", job);
    expect(await first).toMatchObject({ status: 4, stderr: expect.stringContaining(`were lost: ${job}_2.`) });
    expect(sweepOutputs(out)["sweep.csv"].match(/,missing,/g)).toHaveLength(2);

    expect(await onSlurm(out)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("2 points planned, 4 found finished"),
    });
    expect(readdirSync(join(out, "slurm")).filter((file) => file.endsWith(".log"))).toHaveLength(4);
    await voltplan(...SWEEP, "--out", local);
    expect(sweepOutputs(out)).toEqual(sweepOutputs(local));
  });

  it("places chips as a local run does", async () => {
    const { path, flags } = smallChipFiles();
    const [out, local] = [scratch(), scratch()];
    const command = ["sweep", path, ...flags, "--place", "--effort", "quick", "--cycle-time", "1.2x,2x"];
    expect(await voltplan(...command, "--out", out, "--executor", "slurm")).toMatchObject({ status: 0 });
    await voltplan(...command, "--out", local);
    expect(Object.keys(sweepOutputs(out)).filter((file) => file.endsWith("placed.json"))).toHaveLength(2);
    expect(sweepOutputs(out)).toEqual(sweepOutputs(local));
  });

  it("cancels its job on Ctrl-C", async () => {
    const running = onSlurm(scratch(), "--hold", "--job-name=interrupted");
    await heldJob("interrupted");
    running.child.kill("SIGINT");
    expect((await running).status).toBe(130);
    expect(await slurm("squeue", "--noheader", "--name=interrupted")).toBe("");
  });

  it("passes on what sbatch says of a bad option", async () => {
    expect(await onSlurm(scratch(), "--partition=nowhere")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/Slurm refused.*partition/),
    });
  });
});
