import { afterAll, beforeAll, expect, test } from "vitest";
import { Page } from "../../support/page";
import { ADDON_ID, Thunderbird } from "../../support/thunderbird";
import { until } from "../../support/waiting";
import { sees } from "../pages/pages";

const ADVICE = /permanent private browsing.*browser\.privatebrowsing\.autostart to false/;
const BUTTON = `#unifiedToolbarContent [extension="${ADDON_ID}"]`;
let thunderbird;

beforeAll(async () => {
  thunderbird = await Thunderbird.start({ preferences: { "browser.privatebrowsing.autostart": true } });
  await thunderbird.install();
  await until(() => thunderbird.run(() => !!addOn?.baseURI), "the add-on to load");
});

afterAll(() => thunderbird?.stop());

const buttonTitle = () => thunderbird.run((query) => mainWindow.document.querySelector(query)?.title, BUTTON);

/** What a page shows. `Page` cannot find one that Thunderbird has denied the add-on's API. */
const textOf = (file) =>
  thunderbird.run((name) => {
    const frames = [...mainWindow.document.querySelectorAll("browser")];
    const shown = frames.find((each) => each.currentURI?.spec.endsWith(name) && each.clientHeight > 50);
    const actor = shown?.browsingContext.currentWindowGlobal.getActor("MarionetteCommands");
    return actor?.executeScript("return document.body.innerText", [], { timeout: 60_000 }) ?? "";
  }, file);

test("where Thunderbird does not start Chaff, its button and its pages say so and what to do", async () => {
  await expect.poll(buttonTitle).toMatch("not running");
  await thunderbird.run((query) => mainWindow.document.querySelector(query).click(), BUTTON);
  await expect.poll(() => textOf("popup.html")).toMatch(ADVICE);
  await thunderbird.run(() => {
    mainWindow.document.querySelector(".webextension-popup-browser").closest("panel").hidePopup();
    tabmail.openTab("contentTab", { url: addOn.baseURI.resolve("ui/options/options.html") });
  });
  await expect.poll(() => textOf("options.html")).toMatch(ADVICE);
  await thunderbird.run(() => tabmail.closeOtherTabs(0));
});

test("where Chaff may run in private windows but gets no database, the badge says so", async () => {
  await thunderbird.run(async (id) => {
    const { ExtensionPermissions } = ChromeUtils.importESModule(
      "resource://gre/modules/ExtensionPermissions.sys.mjs",
    );
    await ExtensionPermissions.add(
      id,
      { permissions: ["internal:privateBrowsingAllowed"], origins: [] },
      addOn,
    );
  }, ADDON_ID);
  await thunderbird.quit();
  await thunderbird.launch();
  await expect.poll(buttonTitle).toMatch(ADVICE);
  const page = await Page.options(thunderbird, "data");
  await sees(page, ADVICE, "[role=alert]");
  expect(await page.run(() => browser.action.getBadgeText({}))).toBe("!");
});
