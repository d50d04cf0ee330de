import * as v from "valibot";
import { BUCKET_DEFAULTS } from "../buckets/bucket";
import { ChaffError } from "../chaff-error";
import { JUNK_DEFAULTS } from "../junk/defaults";
import { toPattern } from "../senders/list-entry";

const whole = (min: number, max: number) => v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));

const actionsSchema = v.object({
  move: v.boolean(),
  tag: v.boolean(),
  markJunk: v.boolean(),
  markRead: v.boolean(),
});

/** Null stands for the account's own inbox, its own junk folder, and no unsure folder. */
const accountSchema = v.object({
  enabled: v.boolean(),
  watchedFolderIds: v.nullable(v.array(v.string())),
  junkFolderId: v.nullable(v.string()),
  unsureFolderId: v.nullable(v.string()),
});

const addressSchema = v.pipe(
  v.string(),
  v.trim(),
  v.toLowerCase(),
  v.check((text) => toPattern(text) !== null && !text.startsWith("@")),
);

const settingsSchema = v.object({
  paused: v.boolean(),
  junkThreshold: whole(1, 100),
  unsureThreshold: whole(1, 100),
  junkActions: actionsSchema,
  unsureActions: actionsSchema,
  accounts: v.record(v.string(), accountSchema),
  allowOnNotJunk: v.boolean(),
  allowContacts: v.boolean(),
  allowRecipients: v.boolean(),
  rescueAllowed: v.boolean(),
  showBar: v.boolean(),
  notifyGood: v.boolean(),
  learnFromActions: v.boolean(),
  learnQuietly: v.boolean(),
  trapAddresses: v.pipe(v.array(addressSchema), v.maxLength(1000)),
  correctionWeight: whole(1, 10),
  ignoredWords: v.pipe(
    v.array(v.pipe(v.string(), v.trim(), v.minLength(1), v.maxLength(100))),
    v.maxLength(5000),
  ),
  minimumTokens: whole(0, 1000),
  trainingRounds: whole(1, 20),
  historyDays: whole(1, 3650),
  sizeLimitMb: whole(1, 256),
  keepWords: v.boolean(),
  /** 0 is never. */
  backupEveryDays: whole(0, 365),
  bucketSmoothing: v.pipe(v.number(), v.minValue(0.01), v.maxValue(100)),
  bucketPriors: v.picklist(["equal", "proportional"]),
});

export type Settings = v.InferOutput<typeof settingsSchema>;
export type Actions = v.InferOutput<typeof actionsSchema>;
export type AccountSettings = v.InferOutput<typeof accountSchema>;

export const DEFAULT_ACCOUNT: AccountSettings = {
  enabled: true,
  watchedFolderIds: null,
  junkFolderId: null,
  unsureFolderId: null,
};

export const DEFAULT_SETTINGS: Settings = {
  ...JUNK_DEFAULTS,
  ...BUCKET_DEFAULTS,
  paused: false,
  junkActions: { move: true, tag: false, markJunk: true, markRead: false },
  unsureActions: { move: false, tag: true, markJunk: false, markRead: false },
  accounts: {},
  allowOnNotJunk: true,
  allowContacts: false,
  allowRecipients: false,
  rescueAllowed: false,
  showBar: true,
  notifyGood: false,
  learnFromActions: true,
  learnQuietly: true,
  trapAddresses: [],
  ignoredWords: [],
  minimumTokens: 0,
  trainingRounds: 3,
  historyDays: 90,
  sizeLimitMb: 32,
  keepWords: false,
  backupEveryDays: 0,
};

/** Reads stored settings field by field, so that one bad value costs only itself. */
export function readSettings(stored: unknown): Settings {
  const fields = v.is(v.record(v.string(), v.unknown()), stored) ? stored : {};
  const settings: Record<string, unknown> = { ...DEFAULT_SETTINGS };
  for (const [name, schema] of Object.entries(settingsSchema.entries)) {
    const field = v.safeParse(schema, fields[name]);
    if (field.success) settings[name] = field.output;
  }
  return settings as Settings;
}

/** Applies a user's change, or throws with the name of the setting that cannot take its value. */
export function changeSettings(current: Settings, change: Record<string, unknown>): Settings {
  const result = v.safeParse(v.strictObject(settingsSchema.entries), { ...current, ...change });
  if (!result.success) throw new ChaffError("invalidSetting", String(result.issues[0].path?.[0].key));
  if (result.output.unsureThreshold > result.output.junkThreshold) {
    throw new ChaffError("invalidSetting", "unsureThreshold");
  }
  return result.output;
}
