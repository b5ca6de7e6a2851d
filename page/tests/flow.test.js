// The whole flow in Chromium, at 1366 by 768.

import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import { Review, fixture, launch, surfaceProgram } from "./support.js";

const browser = await launch();
after(() => browser.close());

/**
 * @param {import("node:test").TestContext} context
 * @param {Record<string, string>} files
 * @param {string[]} [flags]
 */
async function open(context, files, flags) {
  const review = await Review.start(browser, files, flags);
  context.after(() => review.stop());
  await review.settled();
  return review;
}

/**
 * @param {Review} review
 * @param {string} selector
 * @param {string | RegExp} text
 */
function shows(review, selector, text) {
  return review.page.locator(selector).filter({ hasText: text }).first().waitFor({ timeout: 60_000 });
}

/**
 * The box around the pixels of a canvas that have exactly this colour, in shares of its size.
 * @param {Review} review
 * @param {string} selector
 * @param {number[]} colour Red, green and blue.
 */
async function painted(review, selector, colour) {
  const found = await review.page.waitForFunction(
    ({ selector, colour }) => {
      const canvas = /** @type {HTMLCanvasElement} */ (document.querySelector(selector));
      const { width, height } = canvas;
      const copy = new OffscreenCanvas(width, height).getContext("2d");
      copy?.drawImage(canvas, 0, 0);
      const pixels = copy?.getImageData(0, 0, width, height).data ?? [];
      const box = { left: 1, right: 0, top: 1, bottom: 0 };
      for (let at = 0; at < pixels.length; at += 4) {
        if (pixels[at + 3] > 20 && colour.every((part, place) => Math.abs(pixels[at + place] - part) <= 6)) {
          const [x, y] = [((at / 4) % width) / width, Math.floor(at / 4 / width) / height];
          [box.left, box.right] = [Math.min(box.left, x), Math.max(box.right, x)];
          [box.top, box.bottom] = [Math.min(box.top, y), Math.max(box.bottom, y)];
        }
      }
      return box.left <= box.right && box;
    },
    { selector, colour },
    { timeout: 60_000 },
  );
  return /** @type {{left: number, right: number, top: number, bottom: number}} */ (await found.jsonValue());
}

const SELECTED = [0xe8, 0x59, 0x0c];
const GUESSED_STOCK = [0xc9, 0x82, 0x00];
const ZERO = [0xc8, 0x10, 0x2e];

/**
 * @param {Review} review
 * @param {string} selector
 * @param {number} along
 * @param {number} down
 */
async function clickAt(review, selector, along, down) {
  const box = await review.page.locator(selector).first().boundingBox();
  assert(box);
  await review.page.mouse.click(box.x + along * box.width, box.y + down * box.height);
}

/** @param {Review} review */
async function assertFits(review) {
  const overflowing = await review.page.evaluate(() => {
    const boxes = [document.documentElement, ...document.querySelectorAll(".scrolls, .field")];
    const wide = boxes.filter((box) => box.scrollWidth > box.clientWidth + 1).map((box) => box.className);
    return document.documentElement.scrollHeight > innerHeight ? ["the page", ...wide] : wide;
  });
  assert.deepEqual(overflowing, []);
}

/**
 * Saves, and runs the command that the page shows.
 * @param {Review} review
 * @param {string} name
 */
async function saved(review, name) {
  await review.click("4 Save");
  await review.click("Save");
  await shows(review, ".saved", "Saved.");
  await assertFits(review);
  const program = review.read(name);
  fs.rmSync(path.join(review.folder, name));
  review.shell(await review.byId("command").innerText());
  assert.equal(review.read(name), program);
  return program;
}

test("a lathe program with no job goes from its facts to a saved program", async (context) => {
  const review = await open(context, { "shaft.nc": fixture("shaft.nc") });
  const { page } = review;
  await shows(review, ".asks li:first-child", "Work material");
  await shows(review, ".field.guess", "C45 BAR 50 DIA");
  await assertFits(review);
  await review.click("Confirm Work material");
  await review.choose("job.grade", "t15k6");
  await review.byId("stock.0.diameter").fill("50");
  await review.byId("stock.0.face_z").fill("1");
  await review.choose("units", "inch");
  assert.equal(await review.byId("stock.0.diameter").inputValue(), "1.9685");
  await review.choose("units", "mm");
  await review.byId("stock.0.diameter").fill("50");
  await review.byId("stock.0.face_z").fill("1");

  await review.click("4 Save");
  await shows(review, ".note", "The machine, or one of its settings, is still a guess");
  await shows(review, ".note", "have not confirmed them");
  assert(await review.byId("save-button").isDisabled());
  await review.click("Go there");
  await review.click("Confirm the machine");
  await review.click("Confirm this stock");
  await shows(review, ".fault", "Type 0 for a solid bar");
  await review.byId("stock.0.bore").fill("0");
  await review.click("Confirm this stock");

  await review.openChoice();
  await assertFits(review);
  const longest = await review.byId("summary").innerText();
  await page.locator(".mark:not(.named)").first().click();
  await review.settled();
  assert.notEqual(await review.byId("summary").innerText(), longest);
  assert.equal(await page.locator("[name=goal]:checked").count(), 0);
  await review.tick("goal.longest-life");
  assert.equal(await review.byId("summary").innerText(), longest);
  await review.tick("tool.T1.locked");

  await review.click("3 Check");
  await shows(review, ".row.selected", "S420");
  await shows(review, "#reasons", /S420 falls to S\d+ so that the edge wears less/);
  await assertFits(review);
  await review.click("Keep S420");
  await shows(review, "#reasons", "S420 stays, because");
  await review.byId("listing").press("Home");
  await page.locator(".row", { hasText: "G96 S280" }).click();
  await review.click("Unlock T1");
  await shows(review, "#reasons", "S280 falls");

  const program = await saved(review, "shaft.new.nc");
  assert.match(program, /S280 TO S\d+[^]*G96 S420 M03\n/);
  assert.match(review.read("shaft.job.yaml"), /stock: \{diameter: 50, face_z: 1\}[^]*\{line: 31, word: S420\}/);
  const ended = once(review.server, "exit");
  await page.getByRole("button", { name: "Close edgelife" }).click();
  assert.deepEqual(await ended, [0, null]);
});

test("the drawing follows the typed stock, so a wrong origin shows", async (context) => {
  const review = await open(context, { "rail.nc": fixture("rail.nc") });
  await review.click("Confirm this stock");
  await shows(review, ".fault", "A size of the stock is missing");
  await review.choose("stock.0.zero", "the back left corner");
  assert.equal(await review.byId("stock.0.y_min").inputValue(), "-40");
  /** @param {number[]} ends The zero's place between the two ends of the stock, from 0 to 1. */
  const zeroWithin = async ([from, to]) => {
    await review.byId("stock.0.x_min").fill(String(from));
    await review.byId("stock.0.x_max").fill(String(to));
    await review.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    const [stock, zero] = [await painted(review, "canvas", GUESSED_STOCK), await painted(review, "canvas", ZERO)];
    return ((zero.left + zero.right) / 2 - stock.left) / (stock.right - stock.left);
  };
  assert(Math.abs(await zeroWithin([0, 120])) < 0.02);
  assert(Math.abs((await zeroWithin([-60, 60])) - 0.5) < 0.02);
});

test("a line, its move and its place in the charts select each other", async (context) => {
  const files = { "rail.nc": fixture("rail.nc"), "rail.job.yaml": fixture("rail.job.yaml") };
  const review = await open(context, files, ["-m", "haas-vf2", "--objective", "time"]);
  await review.click("3 Check");
  await shows(review, ".row.selected", "F300.");
  // The pass at Y7 is the only one there.
  await review.byId("go-to-line").fill("20");
  await review.page.keyboard.press("Enter");
  await shows(review, "#peaks", "cutting speed 181 m/min");
  await review.page.waitForTimeout(100);
  const [move, time] = [
    await painted(review, ".toolpath canvas", SELECTED),
    await painted(review, ".charts canvas", SELECTED),
  ];
  assert(move.right - move.left > 0.5 && move.bottom - move.top < 0.05);
  for (const [selector, box] of /** @type {const} */ ([
    [".toolpath canvas", move],
    [".charts canvas", time],
  ])) {
    await review.byId("listing").press("Home");
    await shows(review, ".row.selected", "O2003");
    await clickAt(review, selector, (box.left + box.right) / 2, (box.top + box.bottom) / 2);
    await shows(review, ".row.selected .number", /^20$/);
  }
});

test("the keyboard alone makes a mill program faster, in inch", async (context) => {
  const review = await open(context, { "rail.nc": fixture("rail.nc") });
  const { keyboard } = review.page;
  /**
   * @param {string} name The id or the text of what is to have the focus.
   * @param {...string} keys A word is typed, and the name of a key is pressed.
   */
  const use = async (name, ...keys) => {
    const isThere = (/** @type {string} */ name) =>
      [document.activeElement?.id, document.activeElement?.textContent].includes(name);
    for (let presses = 0; !(await review.page.evaluate(isThere, name)); presses += 1) {
      assert(presses < 150, `Tab does not reach ${name}`);
      await keyboard.press("Tab");
    }
    for (const key of keys) {
      await (/^[A-Z]/.test(key) ? keyboard.press(key) : keyboard.type(key));
      await review.settled();
    }
  };
  await use("units", "ArrowDown");
  await use("job.material", "steel-45", "Enter");
  await use("job.grade", "ArrowDown");
  await use("machine.feed.max_mm_min", "400", "Enter");
  for (const [key, text] of Object.entries({
    x_min: "0",
    x_max: "4 3/4",
    y_min: "0",
    y_max: "1.575",
    z_min: "-1",
    z_max: "0",
  })) {
    await use(`stock.0.${key}`, text);
  }
  await use("stock.0.z_max", "Enter");
  await use("step-choice", "Enter");
  await use("switch.split-moves", "Space");
  await review.page.locator(".working").waitFor({ state: "detached" });
  await use("mark-longest-life", "ArrowLeft");
  assert.equal(await review.page.locator(".mark[aria-checked=true]:focus:not(#mark-longest-life)").count(), 1);
  await keyboard.press("ArrowRight");
  await review.settled();
  await use("goal.longest-life", "ArrowDown", "ArrowDown");
  await use("step-check", "Enter");
  await use("listing", "n");
  await shows(review, "#reasons", "This block is added");
  await shows(review, "#peaks", "feed 29.9 → 150 in/min");
  await use("step-save", "Enter");
  await use("save-button", "Enter");
  await shows(review, "#command", "--objective time --split-moves");
  assert.match(review.read("rail.job.yaml"), /max_mm_min: 10160[^]*x: \[0, 120.65\]/);
  assert.match(review.read("rail.new.nc"), /X165\. F3800\./);
});

test("a goal waits for its facts, and a wrong value stays in its box with its remedy", async (context) => {
  const files = {
    "shaft.nc": fixture("shaft.nc"),
    "shaft.job.yaml": `# Ask before a change\n${fixture("shaft.job.yaml")}`,
  };
  const review = await open(context, files, ["-m", "haas-st20"]);
  await review.openChoice();
  await review.tick("goal.least-cost");
  await review.type("job.costs.machine_per_hour", "90 euro");
  await shows(review, ".fault", "Type only the number");
  assert.equal(await review.byId("job.costs.machine_per_hour").inputValue(), "90 euro");
  for (const [key, text] of Object.entries({ machine_per_hour: "90", edge: "4,5", change_min: "2" })) {
    await review.type(`job.costs.${key}`, text);
  }
  await shows(review, ".goal.open", /Least cost.*cost −/);
  await review.choose("curve-axis", "cost");
  await shows(review, ".curve text", "Cost of one part");
  await saved(review, "shaft.new.nc");
  await shows(review, "#command", "--objective cost");
  assert.equal(
    review.read("shaft.job.yaml"),
    `${files["shaft.job.yaml"]}costs: {machine_per_hour: 90, edge: 4.5, change_min: 2}\n`,
  );
});

test("a refused program shows its line and the remedy, and is read again", async (context) => {
  const review = await open(context, { "shaft.nc": fixture("shaft.nc").replace("Z-70.", "Z-7.0.") });
  await shows(review, ".refusal", /line 22[^]*Z-7\.0\.[^]*help: /);
  assert(await review.byId("step-save").isDisabled());
  fs.writeFileSync(path.join(review.folder, "shaft.nc"), fixture("shaft.nc"));
  await review.click("Read the files again");
  await shows(review, ".asks", "Work material");
});

test("markup in a program, a job, a library and a file name stays text", async (context) => {
  const markup = "<img src=x onerror=a>";
  const tool = {
    type: "flat end mill",
    unit: "millimeters",
    description: `${markup}L`,
    "post-process": { number: 2 },
    geometry: { DC: 16, NOF: 4 },
  };
  const files = {
    [`${markup}.nc`]: fixture("rail.nc").replace("ROUGH THE STEP", `MATERIAL: ${markup}P 316`),
    [`${markup}.job.yaml`]: `${fixture("rail.job.yaml")}tools: {1: {name: "${markup}J"}}\ntool_library: tools.json`,
    "tools.json": JSON.stringify({ data: [tool] }),
  };
  const review = await open(context, files, ["-m", "haas-vf2"]);
  const steps = { "1 Facts": "JL", "2 Choice": "JL", "3 Check": "P", "4 Save": "." };
  for (const [step, endings] of Object.entries(steps)) {
    await review.click(step);
    for (const ending of endings) {
      await shows(review, "main", markup + ending);
    }
    assert.equal(await review.page.locator("img").count(), 0);
  }
  await review.page.goto(`${review.page.url()}sheet`);
  await shows(review, "body", `${markup}J`);
  assert.equal(await review.page.locator("img").count(), 0);
});

test("the setup sheet is one page, with few tools and with sixty", async (context) => {
  const hole = (/** @type {number} */ tool) =>
    `T${tool} M6 (${tool + 2}MM CARBIDE END MILL FOR THE POCKET)\nS3000 M3\nG0 X${tool}. Y0.\nG43 H${tool} Z5.\nG1 Z-2. F100.\nY30.\nG0 Z5.\nM${200 + tool}\n`;
  for (const count of [12, 60]) {
    const program = `G21 G17 G90 G94\n${Array.from({ length: count }, (_, at) => hole(at + 1)).join("")}M30\n`;
    const review = await open(context, { "a.nc": program }, [
      "-m",
      "haas-vf2",
      "--material",
      "1045",
      "--grade",
      "coated",
    ]);
    await review.click("4 Save");
    const opened = review.page.context().waitForEvent("page");
    await review.page.getByRole("link").click();
    const sheet = await opened;
    await sheet
      .getByText(/after \d+ parts/)
      .first()
      .waitFor();
    for (const format of ["A4", "Letter"]) {
      assert.match(
        (await sheet.pdf({ format })).toString("latin1"),
        /\/Type \/Pages\n\/Count 1\n/,
        `${count} on ${format}`,
      );
    }
  }
});

test("a million lines open with a progress bar, and only the rows in sight are in the page", async (context) => {
  const flags = ["-m", "generic-mill", "--material", "nickel-alloy", "--grade", "coated-carbide"];
  const review = await Review.start(browser, { "big.nc": surfaceProgram(1_000_000) }, flags);
  context.after(() => review.stop());
  await review.page.getByRole("progressbar").waitFor();
  await review.settled();
  await review.click("3 Check");
  await shows(review, ".row.selected", "S16000");
  await review.byId("listing").evaluate((listing) => (listing.scrollTop = listing.scrollHeight));
  await review.page.locator(".row .before", { hasText: "M30" }).waitFor();
  await review.byId("go-to-line").fill("765432");
  await review.page.keyboard.press("Enter");
  await shows(review, ".row.selected .number", "765432");
  const [row, listing] = [
    await review.page.locator(".row.selected").boundingBox(),
    await review.byId("listing").boundingBox(),
  ];
  assert(row && listing && row.y > listing.y && row.y < listing.y + listing.height);
  assert((await review.page.locator(".row").count()) < 80);
  await painted(review, ".toolpath canvas", SELECTED);
});

test("saving waits for the size of the batch, which stays in sight under another goal", async (context) => {
  const flags = ["-m", "doosan-lynx-2100", "--material", "1045", "--grade", "coated"];
  const review = await open(context, { "shaft.nc": fixture("shaft.nc") }, flags);
  await review.openChoice();
  await review.tick("goal.batch");
  await review.click("4 Save");
  await shows(review, ".note", 'The goal "Last this batch" waits for its facts');
  await shows(review, "#save", "Goal: Longest life.");
  assert(await review.byId("save-button").isDisabled());
  await review.click("Go there");
  await review.type("job.parts", "5000");
  await review.tick("goal.longest-life");
  await shows(review, ".goal.open", "an edge does not last the batch");
  await review.type("job.parts", "");
  await review.openChoice();
  assert.doesNotMatch(await review.page.locator("#choice").innerText(), /does not last/);
});
