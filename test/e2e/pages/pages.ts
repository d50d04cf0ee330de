// What the tests of the pages share.
import { mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import { Page } from "../../support/page";
import { until } from "../../support/waiting";

/** Installs Chaff, and returns the tab that it opens by itself. */
export async function install(thunderbird) {
  await thunderbird.install();
  const page = new Page(thunderbird, "ui/options/options.html");
  await until(() => page.text("[data-page=welcome]"), "the welcome page").catch((error) => {
    throw new Error(`${error.message}\nThunderbird wrote:\n${thunderbird.log}`);
  });
  return page;
}

/** Opens a page of the options afresh, with nothing typed or selected. */
export async function open(thunderbird, route) {
  for (const step of [route === "rules" ? "buckets" : "rules", route]) {
    const page = await Page.options(thunderbird, step);
    await until(() => page.text(`[data-page="${step.split("?")[0]}"]`), `the page ${step}`);
  }
  // Without the focus, a page gets keys but not what they set off, such as a change on leaving a field.
  await thunderbird.run(() => tabmail.currentTabInfo.browser.focus());
  const page = await Page.options(thunderbird);
  await until(() => page.run(() => document.hasFocus()), "the focus");
  return page;
}

export function sees(page, text, selector = "body") {
  return expect.poll(() => page.text(selector)).toMatch(text);
}

/** The text of each match, on one line. */
export function texts(page, selector) {
  return page.run(
    (query) =>
      [...document.querySelectorAll(query)].map((each) => each.innerText.replace(/\s+/g, " ").trim()),
    selector,
  );
}

/** Replaces a field's text, key by key. */
export async function type(page, selector, text) {
  await page.click(selector);
  await page.run((query) => document.querySelector(query).select(), selector);
  await page.press("Backspace", ...[...text].map((key) => (key === "\n" ? "Enter" : key)));
}

/** Works a menu with the arrow keys, as its list would open in a window of its own. */
export async function choose(page, selector, label) {
  const steps = await until(
    () =>
      page.run(
        (query, wanted) => {
          const menu = document.querySelector(query);
          const options = [...menu.options].filter((option) => !option.disabled || option.selected);
          const index = options.findIndex((option) => option.text.trim() === wanted);
          menu.focus();
          return (
            index >= 0 && !menu.disabled && { count: index - options.findIndex((option) => option.selected) }
          );
        },
        selector,
        label,
      ),
    `${label} in ${selector}`,
  );
  await page.press(...Array(Math.abs(steps.count)).fill(steps.count > 0 ? "ArrowDown" : "ArrowUp"));
}

export async function confirm(page) {
  await page.click("dialog [type=submit]");
  await expect.poll(() => page.text("dialog")).toBeNull();
}

/** Writes a file that goes with the profile, and returns its path. */
export function save(thunderbird, name, content) {
  const path = join(thunderbird.profile, "files", name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

/** Waits for a file field, which may come with the page's data, and fills it. */
export async function upload(page, selector, paths) {
  await until(() => page.run((query) => !!document.querySelector(query), selector), selector);
  await page.chooseFiles(selector, paths);
}

/** Clicks a button that saves a file, and returns the file's path once it is whole. */
export async function download(thunderbird, page, selector) {
  const folder = join(thunderbird.profile, "downloads");
  const before = readdirSync(folder);
  await page.click(selector);
  return until(() => {
    const added = readdirSync(folder).filter((name) => !before.includes(name));
    const path = added.length === 1 && !added[0].endsWith(".part") && join(folder, added[0]);
    return path && statSync(path).size > 0 && path;
  }, "the download");
}

/** Controls without a name for screen readers, and content that is wider than the page. */
export function flaws(page) {
  return page.run(() => {
    const isNamed = (each) =>
      each.ariaLabel ||
      [...(each.labels ?? [])].some((label) => label.textContent.trim()) ||
      (each.matches("a, button, summary") && each.textContent.trim());
    const controls = [
      ...document.querySelectorAll(
        "a, button, input, select, textarea, summary, progress, meter, [role=listbox]",
      ),
    ];
    const { scrollWidth, clientWidth } = document.documentElement;
    return [
      ...controls
        .filter((each) => !each.hidden && each.checkVisibility() && !isNamed(each))
        .map((each) => each.outerHTML),
      ...(scrollWidth > clientWidth ? ["the page scrolls sideways"] : []),
    ];
  });
}
