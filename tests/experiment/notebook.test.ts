import { assertEquals } from "@std/assert";
import { Kernel } from "../../lib/jupyter/kernel.ts";
import { MODULE } from "../helpers/notebooks.ts";

Deno.test("in a notebook a progress bar shows, and Stop ends the experiment but not the kernel", {
  ignore: Deno.build.os === "windows",
}, async () => {
  const kernel = await Kernel.start(Deno.cwd());
  const errors = [];
  const listen = ({ type, content }) => {
    if (type === "display_data" && content.data["text/html"].includes("<progress")) kernel.interrupt();
    if (type === "error") errors.push(content.evalue);
  };
  try {
    const spec = '{ environment: { kind: "garnet", states: 250 }, trials: 1 }';
    await kernel.execute(`import { runExperiment } from "${MODULE}"; const spec = ${spec};`, listen);
    await kernel.execute("await runExperiment({ ...spec, steps: 1e15 }, { workers: 1 })", listen);
    assertEquals(errors, ["The experiment was stopped"]);
    await kernel.execute("const next = await runExperiment({ ...spec, steps: 10 }, { progress: false });", listen);
    assertEquals(await kernel.evaluate("next.trials.length"), 2);
  } finally {
    await kernel.close();
  }
});
