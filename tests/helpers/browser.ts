import { pathToFileURL } from "node:url";
import { chromium, type Page } from "playwright-core";
import which from "which";
import { isInstalled } from "./cli.js";

const BROWSER = process.env.ZOUBAN_BROWSER || "chromium";
export const hasBrowser = isInstalled(BROWSER);

/** Opens a file offline. Gives whatever the page tried to fetch, and any error in its scripts. */
export async function visit(
  file: string,
  width: number,
  use: (page: Page) => Promise<void>,
  javaScriptEnabled = true,
): Promise<string[]> {
  const browser = await chromium.launch({
    executablePath: which.sync(BROWSER),
    args: ["--disable-gpu", "--disable-quic"],
  });
  try {
    const page = await browser.newPage({ viewport: { width, height: 800 }, offline: true, javaScriptEnabled });
    const mishaps: string[] = [];
    page.on("pageerror", (error) => mishaps.push(error.message));
    page.on("request", (request) => request.isNavigationRequest() || mishaps.push(request.url()));
    await page.goto(pathToFileURL(file).href);
    await use(page);
    return mishaps;
  } finally {
    await browser.close();
  }
}

/** In pixels, by how much the page is wider than the screen. */
export const overflowOf = (page: Page) => page.evaluate("document.documentElement.scrollWidth - innerWidth");

/** How many sheets of A4 the page prints on. */
export const sheetsOf = async (page: Page) =>
  (await page.pdf({ format: "A4" })).toString("latin1").match(/\/Type\s*\/Page\b/g)!.length;
