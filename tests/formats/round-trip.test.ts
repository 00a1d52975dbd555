import { assert, assertEquals, assertFalse, assertMatch, assertRejects, assertStringIncludes } from "@std/assert";
import { garnet } from "../../lib/environments/mod.ts";
import { solve } from "../../lib/exact/mod.ts";
import { readMdp, writeMdp } from "../../lib/formats/mod.ts";
import { buildMdp, randomStream } from "../../lib/mdp/mod.ts";
import { isInputError } from "../../lib/support/errors.ts";
import { assertClose, randomModel } from "../exact/reference.ts";
import { inTempDir } from "../helpers/pasa.ts";
import { read } from "./support.ts";

const FORMATS = [
  ["json", "pasa"],
  ["json", "gymnasium"],
  ["json", "mdptoolbox"],
  ["json", "quantecon"],
  ["npz", "mdptoolbox"],
  ["npz", "quantecon"],
  ["csv", "transitions"],
  ["tsv", "transitions"],
];
const quiet = { onNotice() {} };

Deno.test("random models keep their optimal values through every format, and every bit through the module's own", () =>
  inTempDir(async (folder) => {
    for (let seed = 0; seed < 12; seed++) {
      const mdp = randomModel(seed, { states: 3 + seed % 4, actions: 1 + seed % 3, special: seed % 3 === 1 ? 0.3 : 0 });
      const { q } = solve(mdp, { gamma: 0.9 });
      for (const [extension, format] of FORMATS) {
        await writeMdp(`${folder}/m.${extension}`, mdp, { format, ...quiet });
        const again = await readMdp(`${folder}/m.${extension}`, quiet);
        const label = `${format}, seed ${seed}`;
        assertClose(solve(again, { gamma: 0.9 }).q.subarray(0, q.length), q, 1e-11, label);
        if (format !== "transitions") assertClose(again.initial.subarray(0, mdp.states), mdp.initial, 1e-15, label);
        if (format === "pasa") assertEquals(again, mdp);
      }
    }
  }));

Deno.test("awkward names come back from every format, and none is a formula in a spreadsheet", () =>
  inTempDir(async (folder) => {
    const stateNames = ["=1+1", 'a,"b";c', "#3", "𝒳 é", "@home", "probability"];
    const actionNames = ["-go"];
    const mdp = buildMdp({
      states: 6,
      actions: 1,
      stateNames,
      actionNames,
      outcomes: (s, _, add) => add(5 - s, 1, -s - 1),
    });
    for (const [extension, format] of FORMATS) {
      await writeMdp(`${folder}/m.${extension}`, mdp, { format });
      assertEquals(await readMdp(`${folder}/m.${extension}`), mdp, format);
    }
    assertFalse(/(^|,)"?(=|@|-go)/m.test(await Deno.readTextFile(`${folder}/m.csv`)));
  }));

Deno.test("a damaged file gives a valid model or a clear error, never a crash", () =>
  inTempDir(async (folder) => {
    const random = randomStream("damage");
    const pieces = new TextEncoder().encode('0123456789-.,;"[]{}: \neE/x\0é');
    let refused = 0;
    for (const [extension, format] of FORMATS) {
      await writeMdp(`${folder}/m.${extension}`, randomModel(4, { states: 3, actions: 2 }), { format, ...quiet });
      const whole = await Deno.readFile(`${folder}/m.${extension}`);
      for (let trial = 0; trial < 120; trial++) {
        const bytes = [...whole];
        const added = Array.from({ length: random.below(3) }, () => pieces[random.below(pieces.length)]);
        bytes.splice(random.below(bytes.length), trial % 4 ? added.length : random.below(40), ...added);
        try {
          const { mdp } = await read(Uint8Array.from(bytes));
          assert([...mdp.reward, ...mdp.probability, ...mdp.initial].every(Number.isFinite));
        } catch (error) {
          if (!isInputError(error)) throw error;
          assertMatch(error.message, /^Cannot read f(, line \d+)?: \S/);
          refused++;
        }
      }
    }
    assert(refused > 300, `only ${refused} damaged files were refused`);
  }));

Deno.test("the start comes from the option, else from a file beside the model", () =>
  inTempDir(async (folder) => {
    const path = `${folder}/m.P.json`;
    const notices = [];
    await Deno.writeTextFile(path, '{"0": {"0": [[1, 1, 0, false]]}, "1": {"0": [[1, 0, 0, true]]}}');
    await Deno.writeTextFile(`${folder}/m.initial.json`, "[0.25, 0.75]");
    assertEquals([...(await readMdp(path, { onNotice: (text) => notices.push(text) })).initial], [0.25, 0.75]);
    assertStringIncludes(notices[0], "m.initial.json");
    assertEquals([...(await readMdp(new URL(`file://${path}`), { initial: 1 })).initial], [0, 1]);
    await assertRejects(
      () => readMdp(path, { initial: 2 }),
      RangeError,
      "the start is 2, expected a state from 0 to 1",
    );
    await assertRejects(() => readMdp(path, { initial: [1, 1] }), RangeError, "sum to 2");
    await Deno.writeTextFile(`${folder}/m.csv`, "s,a,s2,p,r\n1,1,2,1,0\n2,1,1,1,0");
    assertEquals([...(await readMdp(`${folder}/m.csv`, { initial: 1 })).initial], [1, 0]);
  }));

Deno.test("what cannot be read or written is refused, and an older file stays whole", () =>
  inTempDir(async (folder) => {
    const path = `${folder}/m.npz`;
    const small = garnet({ states: 4 });
    await assertRejects(() => readMdp(path), RangeError, `Cannot read ${path}: there is no such file`);
    await assertRejects(() => readMdp(folder), RangeError, "it is a folder");
    await assertRejects(() => readMdp(path, { layuot: "quantecon" }), TypeError, 'did you mean "layout"');
    await assertRejects(() => writeMdp(`${folder}/m.xlsx`, small), RangeError, "expected .json, .npz, .csv, .tsv");
    await assertRejects(() => writeMdp(path, small, { format: "gymnasium" }), RangeError, "mdptoolbox or quantecon");
    await assertRejects(() => writeMdp(`${folder}/none/m.json`, small), RangeError, "no such file or folder");
    await writeMdp(path, small);
    await assertRejects(() => writeMdp(path, garnet({ states: 6000 })), RangeError, "larger than the limit of 512 MiB");
    assertEquals(await readMdp(path), small);
    await Deno.truncate(path, 2 ** 28 + 1);
    await assertRejects(() => readMdp(path), RangeError, "larger than the limit of 256 MiB");
  }));
