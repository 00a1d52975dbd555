import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { Kernel } from "../../lib/jupyter/kernel.ts";
import { OutputRecorder } from "../../lib/jupyter/outputs.ts";
import { runNotebook } from "../../lib/jupyter/run.ts";
import { Socket } from "../../lib/jupyter/zmtp.ts";
import { MODULE, notebookOf, prose } from "../helpers/notebooks.ts";

const run = (cells, options = {}) => runNotebook({ path: "made-up.ipynb", notebook: notebookOf(...cells) }, options);
const textsOf = (cell) => cell.outputs.map((output) => output.text ?? output.data?.["text/plain"] ?? output.evalue);

Deno.test("Every output reaches its own cell, as Jupyter would leave it", async () => {
  const show = (text, options = "") =>
    `await Deno.jupyter.display({ "text/plain": "${text}" }, { raw: true, ${options} });`;
  const { notebook, failure } = await run([
    "for (let i = 0; i < 150; i++) await Deno.jupyter.display(i);",
    'const n: number = 6; console.log("a"); console.log("b"); n * 7',
    show("old", 'display_id: "x"'),
    show("new", 'display_id: "x", update: true'),
    `${show("gone")} Deno.jupyter.broadcast("clear_output", { wait: true }); ${show("kept")}`,
    { source: 'console.log("first"); throw new Error("meant")', metadata: { tags: ["raises-exception"] } },
    { source: "Deno.exit(1)", metadata: { tags: ["skip-execution"] } },
  ]);
  assertEquals(failure, undefined);
  const many = Array.from({ length: 150 }, (_, i) => String(i));
  assertEquals(notebook.cells.map(textsOf), [many, ["a\nb\n", "42"], ["new"], [], ["kept"], ["first\n", "meant"], []]);
  assertEquals(notebook.cells.map((cell) => cell.execution_count), [1, 2, 3, 4, 5, 6, null]);
});

for (
  const [what, code, cause] of [
    ["A throw", 'throw new RangeError("too big")', "RangeError: too big"],
    ["Code that does not parse", "let x = (", "SyntaxError"],
    [
      "A failing display hook",
      '({ [Symbol.for("Jupyter.display")]() { throw new Error("no picture"); } })',
      "no picture",
    ],
    ["A floating rejection", 'Promise.reject(new Error("lost")); 1', "lost"],
    ["A throw in a timer", 'await new Promise(() => setTimeout(() => { throw new Error("late"); }))', "late"],
    ["An exit", "Deno.exit(3)", "the kernel ended (exit code 3)"],
  ]
) {
  Deno.test(`${what} fails the run there and names the cell`, async () => {
    const { failure, notebook } = await run([prose("Words"), code, "1"]);
    assertStringIncludes(failure, `made-up.ipynb failed in cell 2, which starts \`${code.slice(0, 9)}`);
    assertStringIncludes(failure.split("`").at(-1), cause);
    assertEquals(notebook.cells[2].outputs, []);
  });
}

Deno.test("A cell that never ends can be given a time limit, or be aborted", async () => {
  assertStringIncludes(
    (await run(["await new Promise(() => {})"], { timeout: 0.1 })).failure,
    "still running after 0.1 s",
  );
  const controller = new AbortController();
  const onCell = () => controller.abort(new Error("enough"));
  await assertRejects(
    () => run(["await new Promise(() => {})"], { signal: controller.signal, onCell }),
    Error,
    "enough",
  );
});

Deno.test(
  "Stop ends training and keeps the kernel, also when it is idle",
  { ignore: Deno.build.os === "windows" },
  async () => {
    const kernel = await Kernel.start(Deno.cwd());
    const errors = [];
    const listen = ({ type, content }) => {
      if (type === "stream") kernel.interrupt();
      if (type === "error") errors.push(content.evalue);
    };
    try {
      await kernel.execute(
        `import * as pasa from "${MODULE}"; const learner = pasa.createLearner(pasa.garnet({ states: 250 }));`,
        listen,
      );
      await kernel.execute('const training = learner.train(1e15); console.log("under way"); await training', listen);
      assertEquals(errors, [
        `Stopped at step ${await kernel.evaluate("learner.steps")}; the learner can go on from there`,
      ]);
      kernel.interrupt();
      await kernel.execute("await new Promise((resolve) => setTimeout(resolve, 100))", listen);
      assertEquals(await kernel.evaluate("learner.run(10).steps"), 10);
    } finally {
      await kernel.close();
    }
  },
);

Deno.test("An update replaces a display's metadata with its data", () => {
  const recorder = new OutputRecorder();
  const outputs = recorder.startCell();
  const transient = { display_id: "x" };
  recorder.record({ type: "display_data", content: { data: { a: 1 }, metadata: { width: 1 }, transient } });
  recorder.record({ type: "update_display_data", content: { data: { a: 2 }, metadata: { height: 2 }, transient } });
  assertEquals(outputs, [{ output_type: "display_data", data: { a: 2 }, metadata: { height: 2 } }]);
});

Deno.test("A request has every field of the protocol, and a kernel that is starting heeds an abort", async () => {
  const stopper = new AbortController();
  const { send } = Socket.prototype;
  let fields;
  Socket.prototype.send = function (frames) {
    if (frames.length === 1) return send.call(this, frames);
    fields = [2, 5].map((index) => Object.keys(JSON.parse(frames[index])).sort().join(" "));
    stopper.abort(new Error("enough"));
    return Promise.resolve();
  };
  try {
    await assertRejects(() => Kernel.start(Deno.cwd(), stopper.signal), Error, "enough");
  } finally {
    Socket.prototype.send = send;
  }
  assertEquals(fields, [
    "date msg_id msg_type session username version",
    "allow_stdin code silent stop_on_error store_history user_expressions",
  ]);
});
