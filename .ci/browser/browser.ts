import { assertEquals } from "@std/assert";
import puppeteer from "npm:puppeteer-core@26.3.0";
import { findChrome, quietFlags } from "../../lib/display/chrome.ts";

/** Lends `work` a tab that can reach nothing but this machine. An error in a page's script fails the test. */
export async function inBrowser(work, { strict = true } = {}) {
  const args = [...quietFlags(), "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  const browser = await puppeteer.launch({ executablePath: findChrome("Cannot test"), args });
  try {
    const page = await browser.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.setDefaultTimeout(90_000);
    await page.setViewport({ width: 1300, height: 900 });
    await work(page);
    if (strict) assertEquals(errors, []);
  } finally {
    await browser.close();
  }
}

/** Puppeteer leaves timers behind. */
export const browserTest = (name, fn) => Deno.test({ name, fn, sanitizeOps: false, sanitizeResources: false });

/** The text of each page of a PDF file. */
export async function pdfPages(path) {
  const { stdout } = await new Deno.Command("pdftotext", { args: [path, "-"] }).output();
  return new TextDecoder().decode(stdout).split("\f").slice(0, -1).map((text) => text.replace(/\s+/g, " "));
}
