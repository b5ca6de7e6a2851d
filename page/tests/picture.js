// Takes the README's picture, docs/review.png.

import path from "node:path";
import { ROOT, Review, fixture, launch } from "./support.js";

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
await review.stop();
await browser.close();
