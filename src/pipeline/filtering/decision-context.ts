import type { DecisionContext } from "../../engine/decision/decide";
import type { Orders } from "../../engine/decision/orders";
import { labelOf } from "../../engine/decision/verdict";
import type { Lesson, ModelName } from "../../engine/lessons/lesson";
import { patternsOf, soleSender } from "../../engine/senders/sender-lists";
import type { Analysis } from "../../engine/tokens/analysis";
import { loadFolderMap } from "../common/folder-map";
import type { Core } from "../pipeline";
import type { CoreRecords } from "../records";
import { kindFilingFor } from "./corrections";

/** Fetches all that `decide` needs for these messages, so that it can stay pure. */
export async function decisionContextFor(
  pipeline: Core,
  analyses: readonly Analysis[],
): Promise<DecisionContext> {
  const { mail, records } = pipeline;
  const senders = analyses.flatMap(({ facts }) => soleSender(facts) ?? []);
  const [orders, contacts, labels, buckets, kinds] = await Promise.all([
    ordersFor(pipeline, analyses),
    mail.contactsAmong(records.settings.allowContacts ? senders : []),
    userLessons(records, "junk", analyses),
    userLessons(records, "buckets", records.buckets.length > 0 ? analyses : []),
    kindFilingFor(records, analyses),
  ]);
  const { settings, bucketModels, bucketIds } = records;
  const { knowledge, ready } = records.filter;
  return {
    ...orders,
    ...{ settings, knowledge, ready, bucketModels, bucketIds, kinds },
    isContact: (address) => contacts.has(address),
    userAnswer: (identity) => {
      const lesson = labels.get(identity);
      return {
        label: lesson && labelOf(lesson.category),
        bucketId: buckets.get(identity)?.category,
      };
    },
  };
}

async function userLessons(
  records: CoreRecords,
  model: ModelName,
  analyses: readonly Analysis[],
): Promise<Map<string, Lesson>> {
  const lessons = await records.lessons.find(analyses.map(({ identity }) => ({ model, identity })));
  return new Map(lessons.flatMap((lesson) => (lesson?.origin === "user" ? [[lesson.identity, lesson]] : [])));
}

/** Knows only those list entries that could match these messages. */
export async function ordersFor(pipeline: Core, analyses: readonly Analysis[]): Promise<Orders> {
  const { records } = pipeline;
  const [{ ownAddresses }, isListed] = await Promise.all([
    loadFolderMap(pipeline),
    records.lists.lookUp(analyses.flatMap(({ facts }) => patternsOf(facts))),
  ]);
  const addresses = analyses.flatMap(({ facts }) => facts.from.concat(facts.returnPath ?? []));
  const isLearned = await records.lists.lookUpLearned(
    [...new Set(addresses)].filter((each) => isListed("allow", each)),
  );
  const { settings, rules, lessons } = records;
  return { settings, rules, ownAddresses, isListed, isLearned, senders: lessons.senders };
}
