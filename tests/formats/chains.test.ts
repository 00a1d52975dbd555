import { assertEquals } from "@std/assert";
import { mdpFromArrays } from "../../lib/mdp/mod.ts";
import { assertNoted, assertRefused, fixture, npy, P, read } from "./support.ts";

const ROWS = [[0.75, 0.25], [0.5, 0.5]];
const chain = (rows) => mdpFromArrays({ P: [rows], R: rows.map(() => [0]) });
const json = JSON.stringify;

const FILES = [
  ["0.75,0.25\n0.5,0.5"],
  ["Weather\n\n0,75;0,25\n1/2;50%\n"],
  ["# from np.savetxt\n7.5e-01 2.5e-01\n5.0e-01 5.0e-01\n"],
  [",0,1\n0,0.75,0.25\n1,0.5,0.5"],
  ["0,1\n0.75,0.25\n0.5,0.5"],
  [json(ROWS)],
  [json({ P: ROWS })],
  [npy("<f8", [2, 2], ROWS.flat())],
  ['"V1" "V2"\n"1" 0.75 0.25\n"2" 0.5 0.5', ["1", "2"]],
  ["1 2\n1 0.75 0.25\n2 0.5 0.5", ["1", "2"]],
  [",s0,s1\ns0,0.75,0.25\ns1,0.5,0.5", ["s0", "s1"]],
  ["dry\twet\n0.75\t0.25\n0.5\t0.5", ["dry", "wet"]],
  ["from\\to,dry,wet,Total\ndry,0.75,0.25,1\nwet,0.5,0.5,1\nTotal,1.25,0.75,2", ["dry", "wet"]],
  ["dry,wet,\n0.75,0.25,dry\n0.5,0.5,wet", ["dry", "wet"]],
  ["dry,0.75,0.25\nwet,0.5,0.5", ["dry", "wet"]],
  ['"","from","dry","wet","note"\n"1","dry",0.75,0.25,"x"\n"2","wet",0.5,0.5,"y"', ["dry", "wet"]],
  ["from,to,prob\ndry,dry,0.75\ndry,wet,0.25\nwet,dry,0.5\nwet,wet,0.5", ["dry", "wet"]],
  [json({ p: { p: 0.75, q: 0.25 }, q: { p: 0.5, q: 0.5 } }), ["p", "q"]],
  [json({ states: ["dry", "wet"], matrix: ROWS }), ["dry", "wet"]],
];

Deno.test("a chain reads the same as a matrix, with or without labels, as a list, or as P alone", async () => {
  for (const [content, names] of FILES) {
    const result = await read(content);
    const { stateNames, ...mdp } = result.mdp;
    assertEquals([mdp, stateNames], [{ ...chain(ROWS) }, names], String(content));
    assertNoted(result, "it has no rewards");
  }
});

Deno.test("columns go by their labels, not their order", async () => {
  assertEquals([...(await read(",c,a,b\na,0,0,1\nb,1,0,0\nc,0,1,0")).mdp.next], [1, 2, 0]);
});

Deno.test("SciPy's sparse archives read in each of their formats", async () => {
  const expected = chain([...P[0].map((row) => [...row, 0]), [0, 0, 0, 1]]);
  for (const format of ["csr", "csc", "coo", "dia", "bsr"]) {
    assertEquals((await read(fixture(`${format}.npz`))).mdp, expected, format);
  }
});

Deno.test("a matrix whose columns sum to 1 is refused with the option that reads it", async () => {
  const list = "from,to,p\n0,0,0.75\n0,1,0.5\n1,0,0.25\n1,1,0.5";
  for (const content of ["0.75,0.5\n0.25,0.5", "[[0.75, 0.5], [0.25, 0.5]]", list]) {
    await assertRefused(content, "The columns sum to 1, not the rows; to read it that way, set the option transpose");
    assertEquals((await read(content, { transpose: true })).mdp, chain(ROWS));
  }
  await assertRefused(fixture("csr.npz"), "leave out the option transpose", { transpose: true });
});

Deno.test("text that is no model is told what it is", async () => {
  const cases = [
    ["3 4\n0 1 0.5\n0 2 0.5\n1 1 1\n2 2 1", "PRISM's explicit format (.tra); to make it a transition list, replace"],
    ["1 2 2\n0 0 0 1 a\n0 1 0 1 b", '"state action next_state probability label"'],
    ["states: 2\ndiscount: 0.9\nT: 0 : 0 : 1 1.0", "it is not a table of transitions, expected a transition list"],
    ["0.5,0.5,0\n0,0.5,0.5", "nor is it a square matrix, with 2 rows of 3"],
    ["von,tat,nach,w,lohn\na,x,b,1,0\nb,x,a,1,0", "it has no header"],
    [",a,b\na,1,0\nc,0,1", 'the column "b" is none of the rows a, c'],
    [",a,b,c\na,0.5,half,0\nb,0,1,0\nc,0,0,1", 'line 2: the probability is "half"'],
    ["MATLAB 7.3 MAT-file, Platform: GLNXA64", "save it again with save(file, '-v7')"],
  ];
  for (const [content, part] of cases) await assertRefused(content, part);
});
