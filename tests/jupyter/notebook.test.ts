import { assertEquals, assertRejects } from "@std/assert";
import { Buffer } from "node:buffer";
import { readNotebook, writeNotebook } from "../../lib/jupyter/notebook.ts";
import { notebookOf } from "../helpers/notebooks.ts";
import { inTempDir } from "../helpers/pasa.ts";

Deno.test("A notebook reads the same in each usual encoding", () =>
  inTempDir(async (folder) => {
    const notebook = notebookOf('"café"');
    const text = JSON.stringify(notebook, null, 1).replaceAll("\n", "\r\n");
    const wide = Buffer.from(`\uFEFF${text}`, "utf16le");
    for (const bytes of [Buffer.from(`\uFEFF${text}`), wide, Buffer.from(wide).swap16(), Buffer.from(text, "latin1")]) {
      Deno.writeFileSync(`${folder}/a.ipynb`, bytes);
      assertEquals(await readNotebook(`${folder}/a.ipynb`), notebook);
    }
  }));

Deno.test("A notebook is written with its text in lines, and keeps what this module does not know", () =>
  inTempDir(async (folder) => {
    const metadata = { text: "a\nb", authors: [{ source: "c" }] };
    const outputs = [{
      output_type: "display_data",
      metadata: {},
      data: { "text/plain": "d\ne", "application/json": metadata },
    }];
    writeNotebook(`${folder}/a.ipynb`, { ...notebookOf({ source: "1\n2", id: "x", outputs }), metadata });
    const read = await readNotebook(`${folder}/a.ipynb`);
    const [cell] = read.cells;
    assertEquals([read.metadata, cell.id, cell.source], [metadata, "x", ["1\n", "2"]]);
    assertEquals(cell.outputs[0].data, { "text/plain": ["d\n", "e"], "application/json": metadata });
  }));

Deno.test("What is not a Deno notebook of format 4 is refused with the cause", () =>
  inTempDir(async (folder) => {
    const path = `${folder}/a.ipynb`;
    await assertRejects(() => readNotebook(path), RangeError, "there is no such file");
    for (
      const [content, cause] of [
        ["const x = 1;", "it is not JSON"],
        [`{"nbformat":4,"cells":[],"metadata":{"a":${"[".repeat(1e4)}${"]".repeat(1e4)}}}`, "nested too deeply"],
        [null, "expected Object"],
        [{ nbformat: 5 }, "its format is version 5, expected 4"],
        [notebookOf({ source: 7 }), "cells.0.source is 7"],
        [{ ...notebookOf(), metadata: { kernelspec: { language: "python" } } }, "it is written in python"],
      ]
    ) {
      Deno.writeTextFileSync(path, typeof content === "string" ? content : JSON.stringify(content));
      await assertRejects(() => readNotebook(path), Error, cause);
    }
  }));
