// Stand-ins for sbatch and squeue, which behave as Slurm's manual says. `.ci/slurm` tests the real ones.
import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { existsSync, readdirSync } from "node:fs";
import { readSbatchOptions } from "../../lib/experiment/slurm/sbatch-options.ts";
import { inTempDir, pasa } from "../helpers/pasa.ts";

const SBATCH = `#!/bin/sh
echo "$@" >> calls
cluster=$SBATCH_CLUSTERS
for word; do case $word in
  --job-name=*) name=\${word#*=};;
  --clusters=*) cluster=\${word##*[=,]};;
  --output=*) logs=$(dirname "\${word#*=}");;
  --wait) waits=1;;
  --test-only) echo "sbatch: Job 8 to start at noon" >&2; exit 0;;
  --partition=absent) echo "sbatch: error: invalid partition" >&2; exit 1;;
  --comment=slow) echo "sbatch: error: Socket timed out on send/recv operation" >&2; exit 1;;
esac; done
sleep 0.2
echo "Welcome to the site"
echo "7\${cluster:+;$cluster}"
if [ "$waits" ]; then echo "it broke" > "$logs/0.log"; exit 3; fi
echo "$name 0 PENDING" >> "queue-$cluster"
`;

const SQUEUE = `#!/bin/sh
env | grep -q ^SQUEUE_ && exit 0
cluster=$SLURM_CLUSTERS
for word; do case $word in --clusters=*) cluster=\${word#*=}; echo "CLUSTER: $cluster";; esac; done
cat "queue-$cluster" 2>/dev/null || true
`;

function slurmTest(name, test) {
  Deno.test(name, { ignore: Deno.build.os === "windows" }, () =>
    inTempDir((cwd) => {
      Deno.writeTextFileSync(`${cwd}/sbatch`, SBATCH, { mode: 0o755 });
      Deno.writeTextFileSync(`${cwd}/squeue`, SQUEUE, { mode: 0o755 });
      const submit = (options = [], env = {}) =>
        pasa(["submit", "--store", "s", "--trials", 2, "--tasks", 1, ...options.map((each) => `--sbatch=${each}`)], {
          cwd,
          env: { PATH: `${cwd}:${Deno.env.get("PATH")}`, ...env },
        });
      return test({ cwd, submit, calls: () => Deno.readTextFileSync(`${cwd}/calls`).trim().split("\n") });
    }));
}

slurmTest("a task that fails under --wait keeps its logs", async ({ submit }) => {
  const { code, stdout } = await submit(["--wait"]);
  assertEquals([code, Deno.readTextFileSync(`${stdout.match(/Logs: (.*)/)[1]}/0.log`)], [1, "it broke\n"]);
});

slurmTest("jobs on another cluster are not sent twice, whatever the environment filters", async ({ submit, calls }) => {
  assertStringIncludes((await submit(["--clusters=near,far"])).stdout, "array 7 on far");
  assertStringIncludes((await submit([], { SQUEUE_STATES: "R", SLURM_CLUSTERS: "near" })).stdout, "2 with Slurm");
  assertEquals(calls().length, 1);
});

slurmTest("two submissions at once send one array, with its throttle", async ({ submit, calls }) => {
  const both = await Promise.all([submit(["--array=0-3%1"]), submit(["--array=0-3%1"])]);
  assertEquals(calls().map((call) => call.match(/--array=\S*/g)), [["--array=0-0%1"]]);
  assertStringIncludes(both.map(({ stderr }) => stderr).join(), "The array is 0-0%1, not 0-3%1");
});

slurmTest("a test or a refusal leaves nothing, but an answer that timed out does", async ({ cwd, submit }) => {
  const test = await submit(["--test-only"]);
  assertStringIncludes(test.stdout, "nothing was submitted.\nsbatch: Job 8");
  assertEquals([test.code, (await submit(["--partition=absent"])).code, readdirSync(`${cwd}/s/slurm`)], [0, 2, []]);
  const { code, stderr } = await submit(["--comment=slow"]);
  assertEquals(code, 1);
  assert(existsSync(`${stderr.match(/so "(.*)" is kept/)[1]}/batch.json`));
});

Deno.test("sbatch's options are understood in their short and abbreviated forms", () => {
  const read = (...options) => readSbatchOptions(options, 4, "Cannot");
  for (const option of ["-a0-3%2", "-a 0-3%2", "--arr=%2"]) assertEquals(read(option).throttle, "%2");
  for (const option of ["-Mfar", "--cluster=far"]) assertEquals(read(option).clusters, "far");
  assertEquals(read("--cluster-constraint=x", "--account=a", "-Q").options, ["--cluster-constraint=x", "--account=a"]);
  assertEquals([read("--test").isTest, read("-Jmine").notices.length, read("--array=0-3").notices], [true, 1, []]);
  assertThrows(() => read("--array=all"), RangeError, 'the array is "all"');
});
