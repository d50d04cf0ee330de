// While the database is damaged, an empty one stands in for it, so that the data page can restore a backup.

import { ChaffError } from "../../engine/chaff-error";
import { deleteDatabase, mayBeDamage } from "../../store/damage";
import { Store } from "../../store/store";
import { keepAwake } from "../../thunderbird/clock";
import type { Calls } from "../api";
import type { AddOn } from "../runtime/add-on";
import { forgetLoss } from "../runtime/loss";
import {
  checkForDamage,
  discardDamagedStore,
  isDamaged,
  pipelineOn,
  withPipeline,
} from "../runtime/open-pipeline";

type Call = keyof Calls;
type Answer = (pipeline: AddOn) => Promise<unknown>;

const STAND_IN_NAME = "chaff-stand-in";
/** What the data page and the popup need to show. Other calls fail, as their changes would be lost. */
const ANSWERED: readonly Call[] = [
  "status",
  "settings",
  "accounts",
  "buckets",
  "database",
  "selection",
  "previewImport",
];
const REPLACING: readonly Call[] = ["confirmImport", "resetDatabase"];

let standIn: Promise<AddOn> | undefined;

/** Answers a page's call from the store or, if that is damaged, as far as can be without it. */
export async function answerFromStore(call: Call, answer: Answer): Promise<unknown> {
  try {
    return await withPipeline(async (pipeline) => {
      const result = await answer(pipeline);
      if (REPLACING.includes(call) || call === "dismissProblems") await forgetLoss();
      return result;
    });
  } catch (error) {
    if (!(error instanceof ChaffError && error.code === "storeDamaged")) throw error;
    return keepAwake(() => answerDespiteDamage(call, answer));
  }
}

async function answerDespiteDamage(call: Call, answer: Answer): Promise<unknown> {
  if (ANSWERED.includes(call)) return answer(await openStandIn());
  if (call === "exportBackup") return salvage(answer);
  if (REPLACING.includes(call)) return replaceDamagedStore(call, answer);
  if (call === "retryProblems" && !(await checkForDamage())) return withPipeline(answer);
  throw new ChaffError("storeDamaged");
}

async function replaceDamagedStore(call: Call, answer: Answer): Promise<unknown> {
  const { records } = await openStandIn();
  const previewed = await records.getMeta("previewedImport");
  if (call === "confirmImport" && !previewed) throw new ChaffError("importExpired");
  if (await isDamaged()) await discardDamagedStore();
  const result = await withPipeline(async (pipeline) => {
    if (previewed) await pipeline.records.putMeta("previewedImport", previewed);
    return answer(pipeline);
  });
  await forgetLoss();
  standIn = undefined;
  await deleteDatabase(STAND_IN_NAME);
  return result;
}

/** The damage may lie only in the history, which a backup does not need. */
async function salvage(answer: Answer): Promise<unknown> {
  let store: Store | undefined;
  try {
    store = await Store.open();
    return await answer(await pipelineOn(store));
  } catch (error) {
    throw mayBeDamage(error) ? new ChaffError("storeDamaged") : error;
  } finally {
    store?.database.close();
  }
}

function openStandIn(): Promise<AddOn> {
  standIn ??= Store.open(STAND_IN_NAME)
    .then(pipelineOn)
    .catch((error: unknown) => {
      standIn = undefined;
      throw error;
    });
  return standIn;
}
