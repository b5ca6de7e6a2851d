// How soon the page shows a change of choice, and how a million lines open and scroll. See docs/performance.md.
// EDGELIFE names a release build. EDGELIFE_CORPUS names a folder of real programs, as for `cargo bench --bench gains`.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { Review, launch, surfaceProgram } from "./support.js";

assert(process.env.EDGELIFE_CORPUS, "set EDGELIFE_CORPUS to the corpus folder");
const CORPUS = path.resolve(process.env.EDGELIFE_CORPUS);
const browser = await launch();

/**
 * @param {number[]} values
 * @param {number} share
 */
function quantile(values, share = 0.5) {
  return values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))];
}

/**
 * The milliseconds from a click until the frame with its result is drawn.
 * @param {Review} review
 * @param {string} selector
 */
function timeClick(review, selector) {
  return review.page
    .locator(selector)
    .first()
    .evaluate(async (element) => {
      const start = performance.now();
      /** @type {HTMLElement} */ (element).click();
      do {
        await new Promise(requestAnimationFrame);
      } while (document.body.ariaBusy === "true");
      await new Promise((drawn) => setTimeout(drawn));
      return performance.now() - start;
    });
}

/** @param {string[]} row A program, its job, its profile and its settings. */
async function timeChoices([program, job, machine, settings = ""]) {
  const files = { "part.nc": fs.readFileSync(path.join(CORPUS, program)) };
  const flags = [
    "--job",
    path.join(CORPUS, "jobs", job),
    "--machine",
    path.join(CORPUS, "jobs", machine),
    "--adapt-feed",
  ];
  const overrides = settings.split(" ").flatMap((setting) => (setting ? ["--set", setting] : []));
  const review = await Review.start(browser, files, [...flags, ...overrides]);
  await review.settled();
  const [picks, locks] = [/** @type {number[]} */ ([]), /** @type {number[]} */ ([])];
  for (let round = 0; round < 3; round += 1) {
    await review.openChoice();
    for (const goal of ["fastest", "same-cycle", "longest-life"]) {
      picks.push(await timeClick(review, `[id="goal.${goal}"]`));
    }
    locks.push(await timeClick(review, "tbody input"));
  }
  await review.stop();
  const times = [quantile(picks), quantile(locks)];
  console.log(...times.map((ms) => `${ms.toFixed(0).padStart(5)} ms`), program);
  return times;
}

async function timeMillion() {
  const flags = ["-m", "generic-mill", "--material", "nickel-alloy", "--grade", "coated-carbide"];
  const files = { "big.nc": surfaceProgram(1_000_000) };
  const start = performance.now();
  const review = await Review.start(browser, files, flags);
  await review.settled();
  const seconds = (performance.now() - start) / 1000;
  await review.click("3 Check");
  await review.page.locator("#reasons p").waitFor();
  await review.page.waitForTimeout(10_000);
  const frames = await review.byId("listing").evaluate(async (listing) => {
    const gaps = [];
    listing.scrollTop = listing.scrollHeight / 2;
    for (let [count, last] = [0, await new Promise(requestAnimationFrame)]; count < 600; count += 1) {
      listing.scrollTop += 60;
      const now = await new Promise(requestAnimationFrame);
      gaps.push(now - last);
      last = now;
    }
    return gaps;
  });
  const peak = /VmHWM:\s*(\d+)/.exec(fs.readFileSync(`/proc/${review.server.pid}/status`, "utf8"));
  await review.stop();
  const [median, slow] = [0.5, 0.99].map((share) => quantile(frames, share).toFixed(1));
  console.log(`A million lines: open in ${seconds.toFixed(1)} s, ${(Number(peak?.[1]) / 976.6).toFixed(0)} MB`);
  console.log(`Scrolling: a frame each ${median} ms, and 99% within ${slow} ms`);
}

console.log("  A goal   A lock Program");
/** @type {number[][]} */
const all = [];
for (const row of fs.readFileSync(path.join(CORPUS, "jobs/index.tsv"), "utf8").split("\n").slice(1).filter(Boolean)) {
  all.push(await timeChoices(row.split("\t")));
}
console.log(
  ...[0, 1].map(
    (column) =>
      `${quantile(all.map((times) => times[column]))
        .toFixed(0)
        .padStart(5)} ms`,
  ),
  "the median",
);
await timeMillion();
await browser.close();
