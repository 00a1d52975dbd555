import { assertAlmostEquals, assertEquals, assertStringIncludes } from "@std/assert";
import { Buffer } from "node:buffer";
import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from "npm:@zip.js/zip.js@2.25.1/lib/zip-core-native.js";
import { mdpFromArrays } from "../../lib/mdp/mod.ts";
import { assertRefused, assertSameModel, npy, read } from "./support.ts";

const P = [[[0, 1, 0], [0, 0, 1], [1, 0, 0]], [[1, 0, 0], [1, 0, 0], [0, 1, 0]]];
const R = [[1, 2], [3, 4], [5, 6]];
const MODEL = mdpFromArrays({ P, R });
const swapped = (array) => array[0].map((_, j) => array.map((row) => row[j]));
const json = JSON.stringify;

async function zip(files, level = 6) {
  const writer = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false, level, dataDescriptor: false });
  for (const [name, bytes] of Object.entries(files)) await writer.add(name, new Uint8ArrayReader(bytes));
  return Buffer.from(await writer.close());
}

const archive = (files = {}, level = 6) =>
  zip({ "P.npy": npy("<f8", [2, 3, 3], P.flat(2)), "R.npy": npy("<f8", [3, 2], R.flat()), ...files }, level);

Deno.test("both layouts and every shape of reward give the same model", async () => {
  const byOutcome = P.map((rows, a) => rows.map((row, s) => row.map((chance) => chance ? R[s][a] : 99)));
  const files = [
    { P, R },
    { P, R: byOutcome },
    { P, R: swapped(R) },
    { Q: swapped(P), R },
    { P: swapped(P).map(swapped), R: swapped(byOutcome).map(swapped) },
    { transitions: swapped(P), Rewards: swapped(byOutcome), T: 100 },
  ];
  for (const file of files) await assertSameModel(json(file), MODEL);
  await assertSameModel(json({ P, R: [1, 2, 3] }), mdpFromArrays({ P, R: [[1, 1], [2, 2], [3, 3]] }));
  await assertSameModel(json({ P: P[0], R: [1, 2, 3] }), mdpFromArrays({ P: [P[0]], R: [[1], [2], [3]] }));
});

Deno.test("a reward of −inf marks an action that is not available, whatever its row holds", async () => {
  for (const minusInfinity of ["-Infinity", '"-inf"']) {
    const text = `{"R": [[5, 10], [-1, ${minusInfinity}]], "Q": [[[0.5, 0.5], [0, 1]], [[0, 1], [0, 0]]]}`;
    assertEquals([...(await read(text)).mdp.offsets], [0, 2, 3, 4, 4]);
  }
  await assertRefused('{"P": [[1]], "R": [-Infinity]}', "state 0 has no action");
});

Deno.test("with as many actions as states the layout must be named, unless it makes no difference", async () => {
  const square = { P: [[[1, 0], [1, 0]], [[0, 1], [0, 1]]], R: [[0, 1], [2, 3]] };
  await assertRefused(json(square), "the layout is ambiguous");
  await assertRefused(json(square), "--layout");
  assertEquals((await read(json(square), { layout: "mdptoolbox" })).mdp, mdpFromArrays(square));
  await assertSameModel(json({ ...square, layout: "quantecon" }), mdpFromArrays({ ...square, P: swapped(square.P) }));
  const symmetric = { ...square, P: [[[1, 0], [0, 1]], [[0, 1], [1, 0]]] };
  await assertSameModel(json(symmetric), mdpFromArrays(symmetric));
  await assertRefused(json({ P, R }), "has shape (2, 3, 3), expected (S, A, S)", { layout: "quantecon" });
});

Deno.test("Gymnasium's table adds up repeats and keeps done with its transition", async () => {
  const table = {
    0: { 0: [[0.25, 1, 2, false], [0.25, 1, 2, false], [0.5, 1, 2, true]] },
    1: { 1: [[1, 0, 0, false]] },
  };
  const { mdp } = await read(json(table));
  assertEquals([[...mdp.offsets], [...mdp.next], [...mdp.probability]], [[0, 2, 2, 2, 3], [1, -1, 0], [0.5, 0.5, 1]]);
  await assertSameModel(json([[table[0][0], []], [[], table[1][1]]]), mdp);
  await assertSameModel(`// note\n${json(table).replaceAll("false]", "False,]")}`, mdp);
  assertEquals([...(await read(json({ P: table, initial_state_distrib: [0, 1] }))).mdp.initial], [0, 1]);
});

Deno.test("an error in JSON names its line and cause", async () => {
  const cases = [
    ['{"P": [\n[[1, 0], [0, 1]],\n[[1, 0] [0, 1]]]}', "line 3: it is not valid JSON: comma expected at column 9"],
    ['{"R": [0, 0], "P": [[\n[1, 0],\n[0.9, 0.9]]]}', "line 3: probabilities of state 1, action 0 sum to 1.8"],
    ['{"R": [0, 0], "P": [[\n[1, 0],\n[1]]]}', "line 3: P[0][1] has 1 entries, expected 2"],
    ['{"P": [[1]],\n"R": ["high"]}', 'line 2: R[0] is "high", expected a number'],
    ['{"0": {\n"0": [[1, 7, 0, false]]}}', "line 2: the next state in P[0][0][0] is 7"],
    ['{"0": {"0": [[1, 0, 0, "maybe"]]}}', "expected true or false"],
    ['{"0": {"0": [[1, 0, 0, false]]}, "2": {}}', "state 1 is missing"],
    ['{"0": {"99999999999": [[1, 0, 0, false]]}}', "more than the limit"],
    [json({ P, my_rewards: R }), "it has no reward array; if that is my_rewards"],
    [json({ P, R: [1, 2] }), "has shape (2,), expected (3,), (3, 2) or (2, 3, 3)"],
    [json({ P, R, initial: [0.5, 0.5] }), "the start distribution has 2 entries"],
    [json({ model: "P" }), "it has the keys model"],
    [json({ format: "pasa-mdp", version: 3 }), "version 3, newer than 2"],
    ["[".repeat(1e5), "not valid JSON"],
  ];
  for (const [content, part] of cases) await assertRefused(content, part);
});

Deno.test("archives read alike in every type, byte order, axis order and compression", async () => {
  const columnMajor = [0, 1, 2].flatMap((next) => [0, 1, 2].flatMap((s) => [0, 1].map((a) => P[a][s][next])));
  for (const type of ["<f2", "<f4", ">f4", ">f8", "|i1", ">i2", "<i4", "<i8", ">i8", "|u1", "<u2", "<u4", "<u8"]) {
    const files = {
      "P.npy": npy(type, [2, 3, 3], columnMajor, { fortran: true }),
      "R.npy": npy(type, [3, 2], R.flat()),
    };
    for (const level of [0, 6]) await assertSameModel(await archive(files, level), MODEL, type);
  }
  await assertSameModel(await archive({ "P.npy": npy("|b1", [2, 3, 3], P.flat(2)), "other.npy": Buffer.of(1) }), MODEL);
  const unnamed = { "arr_0.npy": npy("<f8", [3, 2], R.flat()), "arr_1.npy": npy("<f8", [3, 2, 3], swapped(P).flat(2)) };
  await assertSameModel(await zip(unnamed), MODEL);
});

Deno.test("half-precision probabilities are rescaled", async () => {
  const { mdp, notices } = await read(await archive({ "P.npy": npy("<f2", [2, 3, 3], Array(18).fill(1 / 3)) }));
  assertAlmostEquals(mdp.probability[0], 1 / 3, 1e-15);
  assertStringIncludes(notices[0], "rescaled");
});

Deno.test("a bad archive is refused with its cause", async () => {
  const stored = await archive({}, 0);
  const flipped = Buffer.from(stored);
  flipped[stored.indexOf("}\n") + 9] ^= 1;
  await assertRefused(flipped, "the archive is damaged");
  await assertRefused(stored.subarray(0, 200), "the archive is damaged");
  await assertRefused(await archive({ "P.npy": npy("|O", [2], []) }), "pickled Python objects");
  await assertRefused(await archive({ "P.npy": npy("<c16", [0], []) }), 'entries of type "<c16"');
  await assertRefused(await archive({ "P.npy": npy("<f8", [9e4, 9e4, 9e4], [1]) }), "has 8 bytes of data");
  await assertRefused(
    await zip({ "x.npy": npy("<f8", [1], [1]) }),
    "it has the keys x, expected the transitions under P",
  );
  await assertRefused(await zip({ "content.xml": Buffer.of(1) }), "save it as .xlsx or CSV");
  await assertRefused(npy("<f8", [2], [1, 0]), "the transition array has shape (2,)");
});

Deno.test("an archive that expands hugely is refused, whether or not it admits to it", async () => {
  const honest = await archive({ "P.npy": new Uint8Array(2 ** 23) });
  const declaring = (size) => {
    const bytes = Buffer.from(honest);
    bytes.writeUInt32LE(size, 22);
    bytes.writeUInt32LE(size, bytes.indexOf("PK\x01\x02", 0, "latin1") + 24);
    return bytes;
  };
  await assertRefused(declaring(2 ** 31), "once expanded, is larger than the limit of 512 MiB");
  await assertRefused(declaring(1000), "the archive is damaged (Invalid uncompressed size)");
});
