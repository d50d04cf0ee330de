import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { fillLocalFolder } from "../../support/accounts";
import { corpus, goodOf, junkOf } from "../../support/corpus";
import { Page } from "../../support/page";
import { FIRST_RELEASE, hasRelease, releasedAddOn } from "../../support/released";
import { Thunderbird } from "../../support/thunderbird";
import { training } from "../../support/training";
import { until } from "../../support/waiting";
import { install, open, sees } from "../pages/pages";

const [past, fresh] = [corpus(0, 600), corpus(600, 900)];

describe.runIf(hasRelease(FIRST_RELEASE))("a profile that the first release made", () => {
  let thunderbird;
  let page;
  let before;
  const folders = {};

  const calledJunk = async (folderId) => (await page.job("previewFolder", { folderId })).result.counts.junk;
  const state = async () => ({
    caught: await calledJunk(folders.junk),
    lost: await calledJunk(folders.good),
    kept: {
      taught: (await page.call("status")).taught,
      entries: (await page.call("database")).entries,
      denied: (await page.call("listEntries", { list: "deny", search: "", offset: 0, limit: 5 })).rows,
    },
  });

  beforeAll(async () => {
    const released = releasedAddOn(FIRST_RELEASE);
    thunderbird = await Thunderbird.start();
    const inbox = await fillLocalFolder(thunderbird, "Inbox", goodOf(past));
    const junk = await fillLocalFolder(thunderbird, "Junk", junkOf(past));
    folders.good = await fillLocalFolder(thunderbird, "New good", goodOf(fresh));
    folders.junk = await fillLocalFolder(thunderbird, "New junk", junkOf(fresh));
    page = await install({
      install: () => thunderbird.install(released),
      run: thunderbird.run.bind(thunderbird),
    });
    await page.job("train", training([inbox], [junk]));
    await page.call("addToList", { list: "deny", input: "@pest.test" });
    await page.call("changeSettings", { junkThreshold: 91 });
    before = await state();

    await thunderbird.install();
    page = await until(async () => {
      const opened = await Page.options(thunderbird, "training");
      return "trainingOutdated" in (await opened.call("status")) && opened;
    }, "the update");
  }, 480_000);

  afterAll(() => thunderbird?.stop());

  test("opens whole, catches about as much junk, and loses no more good mail", async () => {
    const after = await state();
    expect(after.kept).toEqual(before.kept);
    expect(await page.call("settings")).toMatchObject({ junkThreshold: 91 });
    expect(before.caught).toBeGreaterThan(junkOf(fresh).length / 2);
    expect(after.caught).toBeGreaterThanOrEqual(before.caught * 0.95);
    expect(after.lost).toBeLessThanOrEqual(before.lost);
  });

  test("offers to train again in one click, which counts no message twice", async () => {
    await open(thunderbird, "overview");
    await page.click("[data-action=retrain]");
    await sees(page, "New to Chaff: 0.");
    expect(await page.call("status")).toMatchObject({ trainingOutdated: false });
    expect((await state()).caught).toBeGreaterThanOrEqual(before.caught);
  });
});
