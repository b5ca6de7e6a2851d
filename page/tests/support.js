// The real binary in a folder of its own, and its page in Chromium. EDGELIFE names the binary.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import readline from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

assert(process.env.EDGELIFE, "set EDGELIFE to the edgelife binary");
export const EDGELIFE = path.resolve(process.env.EDGELIFE);
export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** CHROMIUM names another browser than the one on the PATH. */
export function launch() {
  const onPath = () => execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath() });
}

/** @param {string} name */
export function fixture(name) {
  return fs.readFileSync(path.join(ROOT, "fixtures", name), "utf8");
}

export class Review {
  /** What the page did that it never should: an error, or a request to another place. @type {string[]} */
  complaints = [];

  /**
   * @param {string} folder
   * @param {import("node:child_process").ChildProcess} server
   * @param {import("playwright-core").Page} page
   */
  constructor(folder, server, page) {
    this.folder = folder;
    this.server = server;
    this.page = page;
  }

  /**
   * @param {import("playwright-core").Browser} browser
   * @param {Record<string, string | Buffer>} files The first is the program.
   * @param {string[]} flags
   */
  static async start(browser, files, flags = []) {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "R&D (2) "));
    for (const [name, text] of Object.entries(files)) {
      fs.writeFileSync(path.join(folder, name), text);
    }
    const args = ["review", Object.keys(files)[0], "--no-open", "--quiet", ...flags];
    const server = spawn(EDGELIFE, args, { cwd: folder, stdio: ["ignore", "pipe", "inherit"] });
    const lines = readline.createInterface({ input: server.stdout });
    const [address] = await Promise.race([once(lines, "line"), once(lines, "close")]);
    assert(address, "edgelife review has ended");
    const context = await browser.newContext({ viewport: { width: 1366, height: 768 } });
    context.setDefaultTimeout(120_000);
    const review = new Review(folder, server, await context.newPage());
    context.on("request", (request) => request.url().startsWith(address) || review.complaints.push(request.url()));
    context.on("console", (message) => message.type() === "error" && review.complaints.push(message.text()));
    context.on("weberror", (error) => review.complaints.push(String(error.error().stack)));
    await review.page.goto(address);
    return review;
  }

  /** Waits until edgelife has answered every change. */
  async settled() {
    await this.page.waitForSelector("body[aria-busy=false]");
  }

  /** @param {string} id */
  byId(id) {
    return this.page.locator(`[id="${id}"]`);
  }

  /** @param {string | RegExp} name */
  async click(name) {
    await this.page.getByRole("button", { name, exact: true }).first().click();
    await this.settled();
  }

  /**
   * @param {string} id
   * @param {string} text
   */
  async type(id, text) {
    await this.byId(id).fill(text);
    await this.byId(id).press("Tab");
    await this.settled();
  }

  /**
   * @param {string} id
   * @param {string} value
   */
  async choose(id, value) {
    await this.byId(id).selectOption(value);
    await this.settled();
  }

  /** @param {string} id A box or a radio button. */
  async tick(id) {
    await this.byId(id).click();
    await this.settled();
  }

  async openChoice() {
    await this.click("2 Choice");
    await this.page.locator(".working").waitFor({ state: "detached" });
  }

  /** @param {string} name */
  read(name) {
    return fs.readFileSync(path.join(this.folder, name), "utf8");
  }

  /**
   * Runs a command as it would be typed.
   * @param {string} command
   */
  shell(command) {
    return execFileSync("sh", ["-c", command], { cwd: this.folder, encoding: "utf8" });
  }

  async stop() {
    await this.page.context().close();
    this.server.kill();
    fs.rmSync(this.folder, { recursive: true });
    assert.deepEqual(this.complaints, []);
  }
}

/**
 * Passes to and fro over a wavy surface of 200 by 200 mm, with a new F on each.
 * @param {number} count
 */
export function surfaceProgram(count) {
  const side = Math.floor(Math.sqrt(count));
  const lines = ["%", "G21 G17 G90 G94", "T1 M6 (6MM BALL MILL)", "S16000 M3", "G0 X0. Y0. Z5.", "G1 Z-1.5 F2400."];
  for (let at = 0; at < count; at += 1) {
    const [pass, along] = [Math.floor(at / side), at % side];
    const [x, y] = [pass % 2 === 0 ? along : side - 1 - along, pass].map((steps) => (200 * steps) / side);
    const feed = along === 0 ? ` F${2000 + 100 * (pass % 5)}.` : "";
    lines.push(`X${x.toFixed(3)} Y${y.toFixed(3)} Z${(Math.sin(x / 17) * Math.cos(y / 23) - 1.5).toFixed(3)}${feed}`);
  }
  return [...lines, "G0 Z5.", "M30", "%", ""].join("\n");
}
