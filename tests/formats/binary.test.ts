import { assertEquals, assertMatch } from "@std/assert";
import { Buffer } from "node:buffer";
import { deflateSync, gzipSync } from "node:zlib";
import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from "npm:@zip.js/zip.js@2.25.1/lib/zip-core-native.js";
import { expand } from "../../lib/formats/expand.ts";
import { randomStream, withTerminalStates } from "../../lib/mdp/mod.ts";
import { isInputError } from "../../lib/support/errors.ts";
import { assertNoted, assertRefused, assertSameModel, fixture, MACHINE, NAMES, P, R, read } from "./support.ts";

Deno.test("MATLAB's arrays, cells of sparse matrices and structs give the model that SciPy saved", async () => {
  await assertSameModel(fixture("dense.mat"), MACHINE);
  await assertSameModel(fixture("cells.mat"), MACHINE);
  const { mdp } = await read(fixture("struct.mat"));
  assertEquals({ ...mdp }, { ...MACHINE, stateNames: NAMES.stateNames, criterion: { gamma: 0.75 } });
});

Deno.test("with S = A, a cell goes by action and an array is (S, S, A), in any mixture", async () => {
  for (const name of ["cell-array.mat", "array-cell.mat", "vectors.mat"]) {
    const { next, reward } = (await read(fixture(name))).mdp;
    assertEquals([[...next], [...reward]], [[1, 0, 0, 0], [1, 3, 2, 4]], name);
  }
});

Deno.test("the states under a MATLAB file's keys count from 1", async () => {
  const result = await read(fixture("terminal.mat"));
  assertEquals([result.mdp.next, [...result.mdp.initial]], [withTerminalStates(MACHINE, [2]).next, [0, 1, 0]]);
  assertNoted(result, "counted from 1");
});

Deno.test("QuantEcon's pairs read with a dense or a sparse Q, counted from 0 or 1", async () => {
  await assertSameModel(fixture("pairs.npz"), MACHINE);
  const pairs = { Q: [P[0][0], P[1][1], P[0][2]], R: [3, 0.5, 0], s_indices: [0, 1, 2], a_indices: [0, 1, 0] };
  const { mdp } = await read(JSON.stringify(pairs));
  assertEquals([[...mdp.offsets], [...mdp.reward]], [[0, 2, 2, 2, 4, 5, 5], [3, 0, 0, 0.5, 0, 0]]);
  await assertSameModel(JSON.stringify({ ...pairs, s_indices: [1, 2, 3], a_indices: [1, 2, 1] }), mdp);
  await assertRefused(JSON.stringify({ ...pairs, s_indices: [0, 1, 0] }), "state 0, action 0 is listed twice");
});

Deno.test("any format may be compressed with gzip, in one member or several", async () => {
  const text = JSON.stringify({ P, R });
  for (const content of [text, fixture("pairs.npz"), fixture("cells.mat")]) {
    await assertSameModel(gzipSync(content), MACHINE);
  }
  await assertSameModel(Buffer.concat([gzipSync(text.slice(0, 20)), gzipSync(text.slice(20))]), MACHINE);
  await assertRefused(gzipSync(text).subarray(0, 40), "its compressed data is damaged");
});

Deno.test("expanding stops at the limit, whatever the file declares", async () => {
  const member = gzipSync(new Uint8Array(2 ** 24));
  await assertRefused(Buffer.concat(Array(600).fill(member)), "once expanded, is larger than the limit of 256 MiB");
  const sizes = [];
  await expand(deflateSync(new Uint8Array(2 ** 24)), (size) => sizes.push(size));
  assertEquals([sizes[0] <= 2 ** 16, sizes.at(-1)], [true, 2 ** 24]);
});

Deno.test("a workbook cannot outgrow the limit by repeating one string", async () => {
  const files = {
    "xl/workbook.xml": '<workbook><sheet name="a" r:id="1"/></workbook>',
    "xl/_rels/workbook.xml.rels": '<r><Relationship Id="1" Target="a.xml"/></r>',
    "xl/sharedStrings.xml": `<sst><si><t>${"x".repeat(2 ** 20)}</t></si></sst>`,
    "xl/a.xml": `<s>${'<row><c t="s"><v>0</v></c></row>'.repeat(300)}</s>`,
  };
  const writer = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false });
  for (const [name, text] of Object.entries(files)) await writer.add(name, new Uint8ArrayReader(Buffer.from(text)));
  await assertRefused(await writer.close(), "the text of the workbook is larger than the limit");
});

Deno.test("a damaged MATLAB file gives a model or a clear error, never a crash", async () => {
  const random = randomStream("mat");
  for (let trial = 0; trial < 600; trial++) {
    const bytes = fixture(["dense.mat", "terminal.mat", "cells.mat"][trial % 3]);
    bytes[124 + random.below(bytes.length - 124)] = random.below(trial % 2 ? 256 : 20);
    await read(trial % 10 ? bytes : bytes.subarray(0, random.below(bytes.length))).catch((error) => {
      if (!isInputError(error)) throw error;
      assertMatch(error.message, /^Cannot read f(, line \d+)?: \S/);
    });
  }
});
