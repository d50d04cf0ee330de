import { step } from "../../../../src/engine/trails/step";
import { emptyTrail } from "../../../../src/engine/trails/trail";

const among =
  (...ids) =>
  (id) =>
    ids.includes(id);

const BUCKETS = [
  { id: 1, tag: "bill" },
  { id: 2, tag: "trip" },
];

/** A folder's id says what it is for. Bills is the folder of bucket 1. */
const FOLDERS = {
  find: (name) => ({ name }),
  ...{ isEnabled: (id) => id !== "off", shareAccount: () => true, isIn: (id, use) => id === use },
  ...{ isWatched: among("inbox"), isJunk: among("junk", "junk2"), isUnsure: among("unsure") },
  ...{ isForKeeping: among("inbox", "archives"), bucketIn: (id) => (id === "bills" ? 1 : undefined) },
};

export function messageIn(folderId, more = {}) {
  const flags = { read: true, isNew: false, junk: false, tags: [] };
  return { id: 1, folderId, fingerprint: 1, headerMessageId: "one@test", size: 1, ...flags, ...more };
}

export function rowIn(folderId, more = {}) {
  const untaught = { taught: null, taughtBucketId: null, bucketId: null, deeds: [], discarded: false };
  const place = messageIn(folderId);
  return {
    id: 1,
    time: 0,
    identity: "one",
    verdict: "good",
    reason: { kind: "model" },
    place,
    originFolderId: folderId,
    ...untaught,
    ...more,
  };
}

/** Takes one trail through observations. */
export class Follower {
  now = 60_000;

  constructor(rows = [], trail = emptyTrail(1)) {
    Object.assign(this, { rows, trail });
  }

  /** Returns the commands. */
  observe(observation) {
    const { now, rows } = this;
    const settings = { learnFromActions: true, paused: false };
    const context = { now, rows, settings, folders: FOLDERS, buckets: BUCKETS };
    const [trail, commands] = step(this.trail, observation, context);
    this.trail = trail;
    return commands;
  }

  /** Ticks, and answers the probe with this message. */
  find(found, movedAtOnce = 1) {
    const [{ compare }] = this.observe({ kind: "tick", message: found, movedAtOnce });
    const compared = compare && { time: compare.time, identity: "one", oldCopy: null };
    return this.observe({ kind: "probed", message: found, found, compared });
  }
}

/** What the commands teach or ask, in a word. */
export function lessonIn(commands) {
  if (commands.some(({ kind }) => kind === "ask")) return "a question";
  const { label, bucketId } = commands.find(({ kind }) => kind === "teach")?.answer ?? {};
  const bucket = { null: "no bucket", 1: "the bucket", 2: "the other bucket" }[bucketId];
  const retraction = commands.some(({ kind }) => kind === "retract") && "a retraction";
  return [retraction, label, bucket].filter(Boolean).join(" and ") || "nothing";
}
