// Takes the pictures of the manual: docs/review.png and docs/report.png.

import { execFileSync } from "node:child_process";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { EDGELIFE, ROOT, Review, fixture, launch } from "./support.js";

const browser = await launch();
const files = { "rail.nc": fixture("rail.nc"), "rail.job.yaml": fixture("rail.job.yaml") };
const flags = ["-m", "haas-vf2", "--objective", "time", "--split-moves", "--feed-rise", "20"];
const review = await Review.start(browser, files, flags);
await review.settled();
await review.click("3 Check");
await review.page.locator(".row", { hasText: "F912." }).nth(1).click();
await review.byId("peaks").filter({ hasText: "chip" }).waitFor();
// The drawings follow on a later frame.
await review.page.waitForTimeout(500);
await review.page.screenshot({ path: path.join(ROOT, "docs/review.png") });

const report = path.join(review.folder, "shaft.html");
const flagsOfReport = ["-m", "doosan-lynx-2100", "-q", "-o", path.join(review.folder, "new.nc"), "--report", report];
execFileSync(EDGELIFE, ["optimize", "fixtures/shaft.nc", ...flagsOfReport], { cwd: ROOT });
const page = await browser.newPage({ viewport: { width: 1150, height: 1450 } });
await page.goto(pathToFileURL(report).href);
await page.screenshot({ path: path.join(ROOT, "docs/report.png") });

await review.stop();
await browser.close();
