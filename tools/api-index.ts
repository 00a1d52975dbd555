/** Writes docs/api.md from what `deno doc` finds. With `--check` it fails if that page is out of date. */

interface Exported {
  name: string;
  declarations: { kind: string; jsDoc?: { doc?: string }; location: { filename: string } }[];
}

const SECTIONS: Record<string, string> = {
  mdp: "Models and policies",
  support: "Random streams and estimates",
  environments: "Environments",
  aggregation: "Cells and PASA",
  features: "Features",
  learning: "Learners",
  exact: "Exact evaluation",
  formats: "Files",
  experiment: "Experiments",
  theory: "The paper's theory",
  display: "Tables and figures",
};

const INTRODUCTION = `# API

Every export, as \`deno doc\` finds it. A name links to its source, where each function has an example that CI runs.
\`deno task api\` writes this page, and the full reference with every signature and option to \`out/api/index.html\`.
\`deno doc --filter createLearner mod.ts\` prints one entry.

The sections up to "Exact evaluation" are also exported as [\`@pasa/pasa/core\`](install.md#node-and-browsers).`;

const root = new URL("../", import.meta.url);

async function exportsOfModule(): Promise<Exported[]> {
  const { stdout } = await new Deno.Command(Deno.execPath(), { args: ["doc", "--json", "mod.ts"], cwd: root }).output();
  const { nodes } = JSON.parse(new TextDecoder().decode(stdout));
  return Object.values<{ symbols: Exported[] }>(nodes)[0].symbols;
}

const pathOf = ({ declarations }: Exported): string => declarations[0].location.filename.slice(root.href.length);
const link = (each: Exported): string => `[\`${each.name}\`](../${pathOf(each)})`;

function firstSentence({ declarations }: Exported): string {
  const text = declarations[0].jsDoc?.doc?.replace(/\s+/g, " ").replace(
    /\{@linkcode (\w+)\}|\{@link (\w+)\}/g,
    "`$1$2`",
  );
  return text?.match(/^.*?\.(?= |$)/)?.[0] ?? text ?? "";
}

function section(title: string, members: Exported[]): string {
  const { functions = [], types = [] } = Object.groupBy(
    members,
    ({ declarations }) => declarations[0].kind === "function" ? "functions" : "types",
  );
  const lines = functions.map((each) => `- ${link(each)}: ${firstSentence(each)}`);
  return `## ${title}\n\n${lines.join("\n")}\n\nTypes:\n${types.map(link).join(",\n")}.`;
}

const byFolder = Map.groupBy(await exportsOfModule(), (each) => pathOf(each).split("/")[1]);
const unlisted = [...byFolder.keys()].find((folder) => !SECTIONS[folder]);
if (unlisted) throw new Error(`lib/${unlisted} has exports but no section`);
const sections = Object.entries(SECTIONS).map(([folder, title]) => section(title, byFolder.get(folder)!));
const page = `${[INTRODUCTION, ...sections].join("\n\n")}\n`;
const target = new URL("docs/api.md", root);
if (!Deno.args.includes("--check")) await Deno.writeTextFile(target, page);
else if (page !== await Deno.readTextFile(target)) {
  console.error("docs/api.md is out of date; run `deno task api`.");
  Deno.exit(1);
}
