// Each delivery of the command loads this, so it imports little.

import type { Topic } from "../../engine/data/said-times";
import type { DecisionContext } from "../../engine/decision/decide";
import type { Orders } from "../../engine/decision/orders";
import { labelOf } from "../../engine/decision/verdict";
import { correctionTopic } from "../../engine/kinds/corrections";
import type { KindFiling } from "../../engine/kinds/filing";
import type { ModelName } from "../../engine/lessons/lesson";
import { patternsOf, soleSender } from "../../engine/senders/sender-lists";
import type { AnalyseOptions, Analysis } from "../../engine/tokens/analysis";
import { addressesOf } from "../mail-host";
import type { Rater } from "../pipeline";
import type { RatingRecords } from "../records";

export function analyseOptions({ settings, filter }: RatingRecords, named = false): AnalyseOptions {
  return {
    ignoredWords: settings.ignoredWords,
    named,
    qsfKeys: filter.knowledge.sources.some(({ keys }) => keys === "qsfKeys"),
  };
}

/** Fetches all that `decide` needs for these messages, so that it can stay pure. */
export async function decisionContextFor(
  pipeline: Rater,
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
      const category = labels.get(identity);
      return {
        label: category === undefined ? undefined : labelOf(category),
        bucketId: buckets.get(identity),
      };
    },
  };
}

/** The categories that the user has given, by identity. */
async function userLessons(
  records: RatingRecords,
  model: ModelName,
  analyses: readonly Analysis[],
): Promise<Map<string, number>> {
  const lessons = await records.lessons.find(analyses.map(({ identity }) => ({ model, identity })));
  return new Map(
    lessons.flatMap((lesson) => (lesson?.origin === "user" ? [[lesson.identity, lesson.category]] : [])),
  );
}

/** Knows only the corrections that could bear on these messages. */
async function kindFilingFor(
  { buckets, said }: RatingRecords,
  analyses: readonly Analysis[],
): Promise<KindFiling> {
  const topics = buckets.some(({ kind }) => kind)
    ? analyses.flatMap((each) => correctionTopic(each) ?? [])
    : [];
  const times = topics.length > 0 ? await said.find(topics) : undefined;
  return { buckets, correctionFor: (topic: Topic) => times?.get(topic)?.goesTo };
}

/** Knows only those list entries that could match these messages. */
export async function ordersFor(pipeline: Rater, analyses: readonly Analysis[]): Promise<Orders> {
  const { mail, records } = pipeline;
  const [accounts, isListed] = await Promise.all([
    mail.accounts(),
    records.lists.lookUp(analyses.flatMap(({ facts }) => patternsOf(facts))),
  ]);
  const addresses = analyses.flatMap(({ facts }) => facts.from.concat(facts.returnPath ?? []));
  const isLearned = await records.lists.lookUpLearned(
    [...new Set(addresses)].filter((each) => isListed("allow", each)),
  );
  const { settings, rules, lessons } = records;
  return {
    settings,
    rules,
    ownAddresses: addressesOf(accounts),
    isListed,
    isLearned,
    senders: lessons.senders,
  };
}
