// The pages' calls on a real store, with a small mailbox in the place of Thunderbird's. It sends no events.
import "../../../support/newer-built-ins";
import { beforeEach, vi } from "vitest";
import { handlers } from "../../../../src/background/calls/handlers";
import { createPipeline } from "../../../../src/pipeline/create-pipeline";
import { thunderbirdClock } from "../../../../src/thunderbird/clock";
import { thunderbirdMail } from "../../../../src/thunderbird/mail-host";
import { openStore } from "../../store/store-kit";

const host = vi.hoisted(() => ({ pipeline: null, session: {} }));

vi.mock("webextension-polyfill", () => {
  const session = {
    get: async () => host.session,
    set: async (values) => Object.assign(host.session, values),
  };
  return { default: { storage: { session }, runtime: { getPlatformInfo() {} } } };
});
vi.mock("../../../../src/texts/translate", () => ({ t: (key) => key }));
vi.mock("../../../../src/background/runtime/changes", () => ({ broadcastChange() {} }));
vi.mock("../../../../src/pipeline/common/upkeep", () => ({ scheduleUpkeep() {}, keepInBounds() {} }));
vi.mock("../../../../src/background/runtime/open-pipeline", () => ({
  isDamaged: () => false,
  onPipeline() {},
}));
vi.mock("../../../../src/thunderbird/reading/analyser", async () => {
  const { analyse } = await import("../../../../src/engine/analyse");
  return { startAnalyser() {}, analyseInWorker: analyse };
});
vi.mock("../../../../src/background/data/settings", async (original) => ({
  ...(await original()),
  afterSettingsChange() {},
}));
vi.mock("../../../../src/thunderbird/messages/tags", () => ({
  ensureTags() {},
  ensureOwnTags() {},
  hasTag: async () => false,
}));

const USES = { Inbox: ["inbox"], Junk: ["junk"], Kept: [], Locked: [] };
const mail = new Map();
let lastId = 0;

export const folder = (name) => `a://${name}`;
const messagesIn = (ids) => [...mail.values()].filter((each) => [ids].flat().includes(each.folder.id));
const get = async (id) => mail.get(id) ?? Promise.reject(new Error("No such message"));
const subFolders = Object.entries(USES).map(([name, specialUse]) => ({
  id: folder(name),
  path: name,
  specialUse,
}));

vi.stubGlobal("messenger", {
  accounts: {
    list: async () => [{ id: "a", name: "Home", type: "pop3", identities: [], rootFolder: { subFolders } }],
  },
  folders: {
    getFolderInfo: async (id) => ({ totalMessageCount: messagesIn(id).length }),
    getFolderCapabilities: async (id) => ({ canDeleteMessages: id !== folder("Locked") }),
  },
  messages: {
    get,
    getRaw: async (id) => (await get(id)).raw,
    query: async ({ folderId, fromDate = 0, toDate = Infinity }) => ({
      messages: messagesIn(folderId).filter(({ date }) => fromDate <= date && date <= toDate),
    }),
    async update(id, change) {
      const given = Object.entries(change).filter(([, value]) => value !== undefined);
      Object.assign(await get(id), Object.fromEntries(given));
    },
    async move(ids, folderId) {
      for (const id of ids) {
        mail.set(++lastId, { ...mail.get(id), id: lastId, folder: { id: folderId } });
        mail.delete(id);
      }
    },
  },
});

beforeEach(async () => {
  mail.clear();
  const notify = { changed() {}, jobProgressed() {}, async jobEnded() {}, async failed() {} };
  const pipeline = createPipeline({
    mail: thunderbirdMail,
    records: await openStore(),
    clock: thunderbirdClock,
    notify,
  });
  // Without events, no trail could end its wait.
  Object.assign(host, { pipeline: Object.assign(pipeline, { onPendingWork() {} }), session: {} });
});

export const store = () => host.pipeline.records;
export const call = async (name, args) => handlers[name](host.pipeline, args);

/** Starts a job, and gives its result. */
export async function job(name, args) {
  await call(name, args);
  await vi.waitUntil(() => host.pipeline.job.state !== "running", 60_000);
  const { result, failure } = host.pipeline.job;
  if (failure) throw new Error(`${failure.code}: ${failure.detail}`);
  return result;
}

export function put(name, letters) {
  for (const raw of letters) {
    const header = (field) => new RegExp(`^${field}: <?(.*?)>?\r$`, "m").exec(raw)[1];
    const named = {
      headerMessageId: header("Message-ID"),
      author: header("From"),
      subject: header("Subject"),
    };
    const unmarked = { read: false, junk: false, tags: [], recipients: [], ccList: [], bccList: [] };
    const date = new Date(header("Date"));
    mail.set(++lastId, {
      id: lastId,
      folder: { id: folder(name) },
      raw,
      size: raw.length,
      date,
      ...named,
      ...unmarked,
    });
  }
}

export const subjectsIn = (name) =>
  messagesIn(folder(name))
    .map(({ subject }) => subject)
    .sort();
export const messageAbout = (subject) => [...mail.values()].find((each) => each.subject === subject);

export function answer(label, ...subjects) {
  return call("teach", { target: { messageIds: subjects.map((each) => messageAbout(each).id) }, label });
}
