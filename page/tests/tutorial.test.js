// Follows docs/tutorial.md. Its grey boxes must be what the product shows, and its bold words must be on the page.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { EDGELIFE, ROOT, Review, fixture, launch } from "./support.js";

const tutorial = fs.readFileSync(path.join(ROOT, "docs/tutorial.md"), "utf8");

/** @param {RegExp} pattern */
function found(pattern) {
  return Array.from(tutorial.matchAll(pattern), (match) => match[1]);
}

const boxes = found(/```text\n([^`]*)\n```/g);
/** All that the page has shown. */
let seen = "";

/** @param {string} text */
function assertNextBoxIn(text) {
  const box = boxes.shift();
  assert(box, "the tutorial has too few boxes");
  for (const line of box.split("\n")) {
    assert(text.includes(line), `The tutorial has:\n${line}\nThe product shows:\n${text}`);
  }
}

/**
 * @param {Review} review
 * @param {string} selector
 */
async function look(review, selector) {
  const text = await review.page.locator(selector).innerText();
  seen += await review.page.locator("body").innerText();
  return text;
}

/**
 * @param {Review} review
 * @param {string} machine
 * @param {() => Promise<void>} giveStock
 */
async function giveFacts(review, machine, giveStock) {
  await review.click("Confirm Work material");
  await review.choose("job.grade", "coated-carbide");
  await review.choose("machine.extends", machine);
  await giveStock();
  await look(review, "main");
  await review.click("Confirm this stock");
  assertNextBoxIn(await look(review, "#summary"));
}

/** @param {Review} review */
async function save(review) {
  await review.click("4 Save");
  await review.click("Save");
  assert.match(await look(review, ".saved"), /^Saved/);
}

/** @param {Review} review */
async function turnShaft(review) {
  assertNextBoxIn(await look(review, "#summary"));
  await giveFacts(review, "doosan-lynx-2100", async () => {
    for (const [key, size] of Object.entries({ diameter: "50", face_z: "1", bore: "0" })) {
      await review.byId(`stock.0.${key}`).fill(size);
    }
  });
  await review.openChoice();
  assertNextBoxIn(await look(review, "main"));
  await review.type("job.feed_rise", "20");
  assertNextBoxIn(await look(review, "#summary"));
  await review.click("3 Check");
  await review.byId("peaks").filter({ hasText: "In this block" }).waitFor();
  assertNextBoxIn(await look(review, "#reasons"));
  await save(review);
  assertNextBoxIn(review.read("shaft.new.nc"));
  assertNextBoxIn(review.read("shaft.job.yaml"));
  assert.match(review.read("shaft.setup.html"), /Inspect from[^]*Change the edge/);
}

/** @param {Review} review */
async function millRail(review) {
  await giveFacts(review, "haas-vf2", async () => {
    await review.choose("stock.0.zero", "the front left corner");
    await review.choose("stock.0.z_zero", "the top of the blank");
    const sizes = await review.page
      .locator(".sizes input")
      .evaluateAll((all) => all.map((box) => /** @type {HTMLInputElement} */ (box).value));
    assert.deepEqual(sizes, ["0", "120", "0", "40", "-25", "0"]);
  });
  await review.openChoice();
  await review.tick("goal.fastest");
  await review.tick("switch.split-moves");
  assertNextBoxIn(await look(review, "#summary"));
  await review.click("3 Check");
  await review.page.locator(".row.selected").waitFor();
  assertNextBoxIn((await review.page.locator(".row:has(.number:text-is('12'))").allTextContents()).join("\n"));
  await save(review);

  const [saved, [command]] = [review.read("rail.new.nc"), found(/```console\n(.*)/g)];
  fs.rmSync(path.join(review.folder, "rail.new.nc"));
  fs.symlinkSync(EDGELIFE, path.join(review.folder, "edgelife"));
  assertNextBoxIn(review.shell(command));
  assert.equal(review.read("rail.new.nc"), saved);
}

test("the tutorial is true", async (context) => {
  const browser = await launch();
  context.after(() => browser.close());
  for (const [name, follow] of Object.entries({ "shaft.nc": turnShaft, "rail.nc": millRail })) {
    const review = await Review.start(browser, { [name]: fixture(name) });
    try {
      await review.settled();
      await follow(review);
    } finally {
      await review.stop();
    }
  }
  assert.deepEqual(boxes, []);
  const absent = found(/\*\*(.+?)\*\*/g).filter((label) => !seen.includes(label));
  assert.deepEqual(absent, []);
});
