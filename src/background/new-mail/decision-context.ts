import type { DecisionContext } from "../../engine/decision/decide";
import { labelOf } from "../../engine/decision/verdict";
import type { Lesson, ModelName } from "../../engine/lessons/lesson";
import { soleSender } from "../../engine/senders/sender-lists";
import type { Analysis } from "../../engine/tokens/analysis";
import type { Store } from "../../store/store";
import { contactsAmong } from "../../thunderbird/contacts";
import { ordersFor } from "../reading/orders";

/** Fetches all that `decide` needs for these messages, so that it can stay pure. */
export async function decisionContextFor(
  store: Store,
  analyses: readonly Analysis[],
): Promise<DecisionContext> {
  const senders = analyses.flatMap(({ facts }) => soleSender(facts) ?? []);
  const [orders, contacts, labels, buckets] = await Promise.all([
    ordersFor(store, analyses),
    contactsAmong(store.settings.allowContacts ? senders : []),
    userLessons(store, "junk", analyses),
    userLessons(store, "buckets", store.buckets.length > 0 ? analyses : []),
  ]);
  const { settings, knowledge, ready, bucketModels, bucketIds } = store;
  return {
    ...orders,
    ...{ settings, knowledge, ready, bucketModels, bucketIds },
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
  store: Store,
  model: ModelName,
  analyses: readonly Analysis[],
): Promise<Map<string, Lesson>> {
  const lessons = await store.lessons.find(analyses.map(({ identity }) => ({ model, identity })));
  return new Map(lessons.flatMap((lesson) => (lesson?.origin === "user" ? [[lesson.identity, lesson]] : [])));
}
