import { expect, test } from "vitest";
import { changeSettings, DEFAULT_SETTINGS } from "../../../src/engine/data/settings";
import { SETTING_RANGES } from "../../../src/ui/options/parts/setting-ranges";

test.each(Object.entries(SETTING_RANGES))(
  "the field for %s offers what the background accepts",
  (name, { min, max, step }) => {
    const set = (value: number) => () => changeSettings(DEFAULT_SETTINGS, { [name]: value });
    expect(set(min)).not.toThrow();
    expect(set(max)).not.toThrow();
    expect(set(max + step)).toThrow(name);
    // Zero days between backups means none, which the page offers as a checkbox.
    expect(set(name === "backupEveryDays" ? -1 : min - step)).toThrow(name);
  },
);
