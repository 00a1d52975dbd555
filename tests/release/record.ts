// Pins a release: `deno run -A tests/release/record.ts CHECKOUT FOLDER`, then add FOLDER to release.test.ts.
import { join, resolve } from "node:path";
import * as observe from "./observe.ts";

const COIN = `export default ({ bias }) => ({
  actions: 1,
  space: { states: 1 },
  reset: () => 0,
  step: (_, random) => ({ observation: 0, reward: +(random.next() < bias), terminated: true, truncated: false }),
});
`;

const root = resolve(Deno.args[0]);
const folder = Deno.args[1];
const pasa = await observe.load(root);
Deno.mkdirSync(folder, { recursive: true });

for (const part of ["names", "flags", "printed", "bits"]) {
  const lines = Object.entries(await observe[part](root)).map((entry) => entry.map((x) => JSON.stringify(x)).join(": "));
  Deno.writeTextFileSync(join(folder, `${part}.json`), `{\n${lines.join(",\n")}\n}\n`);
}

Deno.writeTextFileSync(join(folder, "coin.js"), COIN);
await pasa.writeMdp(join(folder, "model.json"), observe.irregularModel(pasa));
for (const [index, spec] of observe.storedSpecs(folder).entries()) {
  const experiment = await pasa.runExperiment(spec, { store: join(folder, "store"), progress: false });
  await experiment.save(join(folder, `experiment-${index}.json`));
}

// A submission to a stand-in for Slurm, whose one task is left to run.
const slurm = Deno.makeTempDirSync();
Deno.writeTextFileSync(join(slurm, "sbatch"), "#!/bin/sh\necho 1\n", { mode: 0o755 });
const submitted = join(folder, "submitted");
const args = ["submit", "--spec", join(folder, "experiment-1.json"), "--store", submitted, "--tasks", "1", "--json"];
const { stdout } = new Deno.Command(Deno.execPath(), {
  args: ["run", "-A", join(root, "lib/cli/main.ts"), ...args],
  env: { PATH: `${slurm}:${Deno.env.get("PATH")}` },
}).outputSync();
// The script holds this machine's paths.
Deno.removeSync(join(JSON.parse(new TextDecoder().decode(stdout)).job.folder, "task.sh"));
Deno.removeSync(slurm, { recursive: true });
