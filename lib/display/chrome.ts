/** HTML to PDF, through the Chrome or Chromium that is installed. */
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { failedWork, wrongValue } from "../support/errors.ts";

const PROGRAMS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "microsoft-edge"];
const MAC_APPS = ["Google Chrome", "Chromium", "Microsoft Edge"];
const WINDOWS_APPS = ["Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe"];
const MOST_SECONDS = 300;

const HOW_TO_INSTALL = `Install one, or set CHROME_PATH to its program:
  sudo apt install chromium                 Debian
  brew install --cask google-chrome         macOS
  https://www.google.com/chrome/            Windows, Ubuntu and others`;

/** Flags that keep the browser from calling home. As root it starts only without its sandbox. */
export function quietFlags(): string[] {
  return [
    ...Deno.uid() === 0 ? ["--no-sandbox"] : [],
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ];
}

/** The browser's program. `failure` opens the message if there is none. */
export function findChrome(failure: string): string {
  const onPath = (name: string): string[] =>
    (Deno.env.get("PATH") ?? "").split(delimiter).filter(Boolean).map((folder) => join(folder, name));
  const named = Deno.env.get("CHROME_PATH");
  const windowsFolders = ["PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"].flatMap((name) =>
    Deno.env.get(name) ?? []
  );
  const places = named ? [named, ...onPath(named)] : [
    ...PROGRAMS.flatMap(onPath),
    ...MAC_APPS.map((app) => `/Applications/${app}.app/Contents/MacOS/${app}`),
    ...WINDOWS_APPS.flatMap((app) => windowsFolders.map((folder) => join(folder, app))),
  ];
  const found = places.find((place) => existsSync(place));
  if (found) return found;
  const cause = named ? `CHROME_PATH is "${named}", which does not exist` : "none was found";
  throw wrongValue(`${failure}: a PDF needs Chrome or Chromium, and ${cause}. ${HOW_TO_INSTALL}`);
}

/** A page that needs no other local file, as the browser prints it. */
export async function printToPdf(html: string, failure: string): Promise<Uint8Array> {
  const program = findChrome(failure);
  const folder = await Deno.makeTempDir({ prefix: "pasa-pdf-" });
  const [page, pdf] = ["page.html", "page.pdf"].map((name) => join(folder, name));
  try {
    await Deno.writeTextFile(page, html);
    const args = [
      "--headless",
      ...quietFlags(),
      `--user-data-dir=${join(folder, "profile")}`,
      "--no-pdf-header-footer",
      "--generate-pdf-document-outline",
      "--virtual-time-budget=5000",
      `--print-to-pdf=${pdf}`,
      pathToFileURL(page).href,
    ];
    const signal = AbortSignal.timeout(1000 * MOST_SECONDS);
    const said = await new Deno.Command(program, { args, signal }).output().then(
      ({ stderr }) => signal.aborted ? `it took over ${MOST_SECONDS} s` : new TextDecoder().decode(stderr).slice(-500),
    );
    if (existsSync(pdf)) return await Deno.readFile(pdf);
    throw failedWork(
      `${failure}: ${program} wrote no PDF. A browser from a snap cannot read the temporary folder: ` +
        `set TMPDIR to a folder in your home, or CHROME_PATH to another browser.\n${said.trim()}`,
    );
  } finally {
    // The browser's helpers can still be writing to its profile.
    await Deno.remove(folder, { recursive: true }).catch(() => {});
  }
}
